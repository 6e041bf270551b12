"""A built channel's calculation, from its row alone."""

from __future__ import annotations

from collections.abc import Iterator

from ..formats.channel_rows import label, size_text
from ..hydraulics.constants import GRAVITY
from ..hydraulics.prismatic import WATER_WEIGHT
from ..hydrology.sources import TEXTBOOK
from .document import Verbatim
from .sheets import Line, Values, figure

_GEOMETRY_SOURCE = "Elementos básicos de la hidráulica, Table 3"
_SLOPES = {
    "slope": "Given by the engineer",
    "parameter": "Given by the engineer",
    "levels": "The levels given for its ends",
    "z": "The Z values of its ends",
    "dem": "The DEM at its ends",
}
_METHODS = {
    "given": ("Given by the engineer", ""),
    "best": ("Best hydraulic section", "Least wetted perimeter, rounded up"),
    "ratio": ("Fixed ratio of width to depth", f"{TEXTBOOK}, eq 4.14b"),
    "direct": ("Direct solution for a triangle", f"{TEXTBOOK}, eq 4.13a"),
    "equations": ("Permissible velocity, by simultaneous equations", f"{TEXTBOOK}, eq 4.16"),
    "widths": ("Permissible velocity, by trial widths", f"{TEXTBOOK}, eq 4.23"),
    "height": ("Widened to suit the height given", ""),
    "diameters": ("Least diameter that keeps the freeboard", ""),
}
#: The area, the perimeter and the top width: in symbols, and with the row's fields.
_TRAPEZOID = (
    ("A = b y + (m₁ + m₂) y²/2", "{b} × {y} + ({m1} + {m2}) × {y}^2/2"),
    ("P = b + y (√(1 + m₁²) + √(1 + m₂²))", "{b} + {y} × ((1 + {m1}^2)^0.5 + (1 + {m2}^2)^0.5)"),
    ("T = b + (m₁ + m₂) y", "{b} + ({m1} + {m2}) × {y}"),
)
_GEOMETRY = {
    "trapezoidal": _TRAPEZOID,
    "triangular": _TRAPEZOID,
    "rectangular": (("A = b y", "{b} × {y}"), ("P = b + 2 y", "{b} + 2 × {y}"), ("T = b", "{b}")),
    "circular": (
        ("A = (θ − sin θ) D²/8; θ = 2 acos(1 − 2y/D)", "D = {diam_m}, y = {y}"),
        ("P = θ D/2", "D = {diam_m}, y = {y}"),
        ("T = 2 √(y (D − y))", "2 × ({y} × ({diam_m} − {y}))^0.5"),
    ),
    "parabolic": (
        ("A = 2/3 T y", "2/3 × {wet_top_m} × {y}"),
        ("P = T/2 (√(1 + x²) + asinh(x)/x); x = 4y/T", "T = {wet_top_m}, y = {y}"),
        ("T = B √(y/H)", "{top_m} × ({y}/{height_m})^0.5"),
    ),
}


def channel_lines(values: Values) -> Iterator[Line]:
    shape = values["ch_shape"].strip().lower()
    known = {name: figure(value) for name, value in values.items()}
    known |= {"y": known["depth_m"], "b": "0" if shape == "triangular" else known["base_m"]}
    known |= {"m1": known["side_hv"], "m2": known["side_r_hv"] or known["side_hv"]}
    known["height_m"] = known["height_m"] or known["diam_m"]
    known["fb_min_m"] = known["fb_min_m"] or "0"
    known |= {"g": f"{GRAVITY:g}", "gamma": f"{WATER_WEIGHT:g}"}

    def line(what: str, formula: str, working: str, name: str, unit: str, place: str) -> Line:
        result = Verbatim(f"{known[name]} {unit}".strip())
        return Line(what, Verbatim(working.format_map(known)), result, place, formula)

    def eq(number: str) -> str:
        return f"{TEXTBOOK}, eq {number}"

    yield line("Design flow", "Q", "", "q_m3s", "m³/s", "Given by the engineer")
    yield line("Slope", "S", "", "slope_used", "m/m", _SLOPES[values["slope_from"]])
    yield line("Manning's n", "n", "", "manning_n", "", values["n_source"])
    method, source = _METHODS[values["ch_method"]]
    yield Line("Size (m)", method, Verbatim(size_text(values)), source)
    if values["depth_m"] is not None:
        needed = "{q_m3s} × {manning_n}/{slope_used}^0.5 = {wet_m2} × {wet_r_m}^(2/3)"
        yield line("Normal depth", "Q n/√S = A R^⅔", needed, "depth_m", "m", eq("4.11"))
        measures = (
            ("Flow area", "wet_m2", "m²"),
            ("Wetted perimeter", "wet_per_m", "m"),
            ("Top width", "wet_top_m", "m"),
        )
        for (what, name, unit), (formula, working) in zip(measures, _GEOMETRY[shape], strict=True):
            yield line(what, formula, working, name, unit, _GEOMETRY_SOURCE)
        yield line("Hydraulic radius", "R = A/P", "{wet_m2}/{wet_per_m}", "wet_r_m", "m", eq("4.3"))
        manning = "{wet_r_m}^(2/3) × {slope_used}^0.5/{manning_n}"
        yield line("Velocity", "V = R^⅔ √S/n", manning, "v_wet_ms", "m/s", eq("4.5"))
        shear = "{gamma} × {wet_r_m} × {slope_used}/(1 + {slope_used}^2)^0.5"
        yield line("Boundary shear", "τ = γ R S cos α", shear, "shear_pa", "Pa", eq("4.2a"))
        froude = "{v_wet_ms}/({g} × {wet_m2}/{wet_top_m})^0.5"
        yield line("Froude number", "F = V/√(g A/T)", froude, "ch_froude", "", "")
        board = "max({fb_pct}/100 × {y}, {fb_min_m})"
        yield line("Freeboard needed", "max(k y, f₀)", board, "fb_need_m", "m", eq("4.21"))
        yield line("Freeboard", "H − y", "{height_m} − {y}", "fb_m", "m", eq("4.22"))
    yield line("Critical depth", "Q² T = g A³", "Q = {q_m3s}", "y_crit_m", "m", "")
    slope = "S = (Q n)²/(A² R^(4/3))"
    yield line("Critical slope", slope, "y = {y_crit_m}", "slope_crit", "m/m", eq("4.15a"))
    if values["slope_min"] is not None:
        yield line("Least slope", slope, "", "slope_min", "m/m", eq("4.15"))
    yield line("Capacity with freeboard", "Q = A R^⅔ √S/n", "", "q_safe_m3s", "m³/s", eq("4.6"))
    if values["depth_m"] is not None:
        yield Line("Flow regime", "", Verbatim(label(values, "ch_regime")), f"{TEXTBOOK}, 4.2.7")
        yield Line("Size class", "", Verbatim(label(values, "ch_class")), f"{TEXTBOOK}, 4.2")
