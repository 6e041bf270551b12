"""The tools for the classical culvert methods."""

from ..parameters import Output, Parameter, Tool
from .general import coefficient


def _number(
    name: str,
    label: str,
    text: str,
    limits: tuple[float, float],
    default: float | None = None,
    unit: str = "",
) -> Parameter:
    text = f"{text} A row's own {name.lower()} overrides it."
    return coefficient(name, label, text, *limits, unit, default)


COMPARISON = (
    _number(
        "TALBOT_C",
        "Talbot's coefficient",
        "1.0 for steep rocky ground, 0.6 for moderate mountain slopes, 0.2 for level ground.",
        (0.2, 1),
        0.6,
    ),
    _number(
        "MAN_FILL",
        "Share of the rise filled",
        "For sizing by Manning. Peru's manual leaves a quarter free.",
        (0.1, 1),
        0.75,
    ),
    _number("ENTRY_KE", "Entrance loss coefficient", "Empty: that of the row's inlet.", (0, 2)),
    _number(
        "EDGE_RATIO",
        "Rounding or bevel",
        "Over the diameter or span. Bodhaine's method needs it for bevelled inlets.",
        (0, 0.5),
    ),
    _number(
        "WING_DEG",
        "Wingwall angle",
        "For boxes with wingwalls, from the line of the headwall: 90 prolongs the sides. "
        "Empty: the least favourable angle of the row's inlet.",
        (30, 90),
        unit="°",
    ),
    _number(
        "PROJ_RATIO",
        "Projection",
        "Length over diameter. Empty: 1 for a projecting inlet, 0 for a mitered one.",
        (0, 20),
    ),
    _number(
        "CD_BASE",
        "Base coefficient, types 1 to 3",
        "From Bodhaine's figures. Empty: part-full flow is computed only for boxes of type 1 or 2.",
        (0.39, 0.98),
    ),
    _number(
        "CD_FACTOR",
        "Factor for edges and wingwalls",
        "The product of Bodhaine's factors for rounding, bevel and wingwalls, from his figures.",
        (0.5, 1.5),
    ),
    _number("CD_ORIFICE", "Coefficient, type 5", "Empty: from Bodhaine's tables.", (0.3, 0.98)),
    _number("CD_FULL", "Coefficient, types 4 and 6", "Empty: from Bodhaine's tables.", (0.3, 0.98)),
    Parameter(
        "HIGH_TYPE",
        "integer",
        "Type under a high head",
        "5 for a hydraulically short barrel, 6 for a long one. Empty: both are given. "
        "A row's own high_type overrides it.",
        advanced=True,
        minimum=5,
        maximum=6,
    ),
    _number(
        "EXIT_RATIO",
        "Pressure line at the outlet",
        "Over the rise, for type 6. Empty: halfway between critical depth and the crown.",
        (0, 1),
    ),
    _number(
        "SOLID_M2",
        "Section of the solids",
        "The cross-section of the deposits, for the solid discharge.",
        (0, 10_000),
        unit="m²",
    ),
    _number(
        "SOLID_MS", "Speed of the solids", "Peru's manual gives 2 to 10.", (0.1, 20), 2.0, "m/s"
    ),
    Parameter(
        "HIGH_JUNGLE",
        "flag",
        "Mud flows of the high jungle",
        "Reports a solid flow of at least twice the water. It changes no size.",
        False,
        advanced=True,
    ),
)

TOOLS: tuple[Tool, ...] = (
    Tool(
        "compareculverts",
        "Compare culverts with the classical methods",
        "Structures",
        "Adds the results of Manning, Talbot, Bodhaine and the hand method of outlet control, and "
        "details of inlets, wingwalls, racks and spacing. They are comparisons: no size or "
        "headwater of another tool is changed.",
        (
            Parameter(
                "INPUT",
                "table",
                "Culverts",
                "Sized crossings, or an inventory with shape, material, inlet, span_m, rise_m, "
                "barrels, barrel_m, z_inlet, z_outlet, manning_n, q_m3s and z_tail. area_km2 and "
                "z_head are used if present.",
                required=True,
            ),
            *COMPARISON,
        ),
        (
            Output("OUTPUT", "table", "Compared culverts"),
            Output("COEFFICIENTS", "table", "Roughness and loss coefficients", by_default=False),
        ),
    ),
)
