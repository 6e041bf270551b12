"""Alignments from road design software."""

from ..parameters import Output, Parameter, Tool

TOOLS: tuple[Tool, ...] = (
    Tool(
        "alignment",
        "Import a road alignment",
        "Terrain",
        "Reads centrelines from LandXML or DXF. Give the result as the roads of the other tools: "
        "crossings then have the design's stations, equations included, and its profile's levels.",
        (
            Parameter(
                "FILE", "file", "Design file", "A LandXML file, or a DXF drawing.", required=True
            ),
            Parameter(
                "NAMES",
                "text",
                "Alignments or layers",
                "Names separated by commas. Empty: every alignment of a LandXML file, or the "
                "evident centreline of a drawing.",
            ),
            Parameter(
                "CRS",
                "crs",
                "CRS of the design",
                "A projected one, such as EPSG:32718. Needed for a drawing, and for a LandXML "
                "file that states none. It outranks the file's.",
            ),
            Parameter(
                "PROFILE",
                "text",
                "Design profile",
                "Its name, where a LandXML alignment has several; one for each alignment, "
                "separated by commas.",
            ),
            Parameter(
                "START_STATION",
                "number",
                "Start station of a drawing",
                "The station of the centreline's first point. LandXML states its own.",
                0.0,
                "m",
                minimum=-1e7,
                maximum=1e7,
            ),
            Parameter(
                "REVERSE",
                "flag",
                "Station a drawing from its other end",
                "For a centreline that was drawn against its stations.",
                False,
            ),
            Parameter(
                "DXF_UNIT",
                "choice",
                "Unit of a drawing",
                "Automatic takes the unit that the drawing states if its coordinates then fit the "
                "CRS, and otherwise the unit of the CRS.",
                "auto",
                advanced=True,
                options=(
                    ("auto", "Automatic"),
                    ("m", "Metres"),
                    ("mm", "Millimetres"),
                    ("ft", "Feet"),
                    ("us_ft", "US survey feet"),
                ),
            ),
        ),
        (Output("OUTPUT", "lines", "Alignments"),),
    ),
)
