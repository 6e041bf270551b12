"""The tools for fords."""

from ..parameters import Output, Parameter, Tool
from .general import STANDARD, coefficient, crossings_input
from .structures import STRUCTURE


def _length(name: str, label: str, text: str, least: float, most: float) -> Parameter:
    return coefficient(name, label, text, least, most, "m")


TOOLS: tuple[Tool, ...] = (
    Tool(
        "fords",
        "Design fords",
        "Structures",
        "Gives each crossing the shortest ford that keeps the standard's depth, freeboard, grade "
        "and velocity, with its protection. Lock span_m and rise_m to check a ford instead.",
        (
            crossings_input("With flows; at least q_m3s. A table without geometry will do."),
            Parameter(
                "SHAPE",
                "choice",
                "Shape",
                "Of the road's profile, where a row has no locked shape.",
                "trapezoidal",
                options=(
                    ("trapezoidal", "Trapezoidal"),
                    ("triangular", "Triangular"),
                    ("parabolic", "Parabolic"),
                    ("vented", "Vented: a trapezoid over pipes"),
                ),
            ),
            Parameter(
                "LOW_FLOW",
                "number",
                "Low flow",
                "What a vented ford passes with the road dry, where q_dry_m3s is empty.",
                unit="m³/s",
                minimum=0,
                maximum=1000,
            ),
            *STANDARD,
            *STRUCTURE,
            _length("VENT_SIZE", "Vent diameter", "By default the standard's least.", 0.1, 5),
            _length("VENT_COVER", "Cover over the vents", "By default the standard's.", 0, 10),
            _length("APRON", "Downstream apron", "By default Cauce's first figure.", 0.1, 200),
            _length("CUTOFF", "Cut-off depth", "By default Cauce's first figure.", 0.1, 20),
        ),
        (Output("OUTPUT", "table", "Fords"),),
    ),
)
