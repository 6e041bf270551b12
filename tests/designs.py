"""Small design files. Points are given as easting and northing from a corner in UTM 18S."""

import numpy as np
import shapely
from synthetic import rows, run

EAST, NORTH, UTM = 500_000, 8_600_000, "EPSG:32718"


def point(tag, x, y):
    return f"<{tag}>{NORTH + y:.6f} {EAST + x:.6f}</{tag}>"


def line(start, end, more=""):
    return f"<Line {more}>{point('Start', *start)}{point('End', *end)}</Line>"


def curve(start, centre, end, more):
    middle = point("Center", *centre) if centre else ""
    return f"<Curve {more}>{point('Start', *start)}{middle}{point('End', *end)}</Curve>"


def profile(points, name="Rasante", more=""):
    return f'<Profile><ProfAlign name="{name}" {more}>{points}</ProfAlign></Profile>'


def pvis(*points):
    return "".join(f"<PVI>{station} {z}</PVI>" for station, z in points)


def alignment(plan, rest="", more='staStart="0"', name="Eje"):
    return f'<Alignment name="{name}" {more}><CoordGeom>{plan}</CoordGeom>{rest}</Alignment>'


def landxml(alignments, units='<Metric linearUnit="meter"/>', head="", epsg=32718):
    return (
        '<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2">'
        f'<Units>{units}</Units><CoordinateSystem epsgCode="{epsg}"/>{head}'
        f"<Alignments>{alignments}</Alignments></LandXML>"
    )


def imported(path, **inputs):
    """The rows, each with its vertices as x, y from the corner, z and station."""
    found = rows(run("alignment", FILE=str(path), **inputs)["OUTPUT"])
    for row in found:
        xyzm = shapely.get_coordinates(row["shape_"], include_z=True, include_m=True)
        row["xyzm"] = xyzm - np.array([EAST, NORTH, 0, 0])
    return found
