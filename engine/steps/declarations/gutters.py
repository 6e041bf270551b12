"""Ditch sections, kerbs and chutes."""

from ...fields.gutters import GROUNDS, LININGS
from ..parameters import Parameter, Tool


def _number(
    name: str, label: str, text: str, default: float | None, unit: str, low: float, high: float
) -> Parameter:
    return Parameter(name, "number", label, text, default, unit, minimum=low, maximum=high)


#: For every tool that sizes a ditch.
DITCH = (
    _number(
        "YEARLY_RAIN",
        "Yearly rain",
        "The mean. It sets a ditch's least size and longest run.",
        None,
        "mm",
        0,
        15_000,
    ),
    Parameter(
        "GROUND",
        "choice",
        "Ground under the ditches",
        "For rows without their own dit_ground. On unknown ground every ditch is lined.",
        "unknown",
        options=(("unknown", "Unknown"), *GROUNDS.items()),
    ),
    Parameter(
        "DITCH_LINING",
        "choice",
        "Lining of the ditches",
        "Choose a lining if seepage from a bare ditch could reach the pavement.",
        "auto",
        advanced=True,
        options=(("auto", "Concrete where the ground would erode"), *LININGS.items()),
    ),
    _number("DESIGN_SPEED", "Design speed", "It sets a ditch's inner side.", 60, "km/h", 10, 200),
    _number("TRAFFIC", "Traffic", "It sets a ditch's inner side.", 400, "vehicles/day", 0, 1e6),
    _number("CUT_SLOPE", "Cut slope", "Also a ditch's outer side.", 0.5, "H:V", 0, 10),
)

TOOLS: tuple[Tool, ...] = ()
