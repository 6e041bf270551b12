"""A ford's calculation, from its row alone, and the advice that cannot be computed."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..design.ford_layout import VENT_SPACING
from ..design.fords import APRON_FALLS, CUTOFF_STONES, LEAST_APRON, LEAST_CUTOFF, dip_checks
from ..design.site import Check
from ..design.standard import FordRules
from ..hydraulics.fords import Dip
from ..hydrology.sources import MEXICO, MTC, TEXTBOOK
from .rebuilt import dip_of, ford_skew
from .sheets import HDS5, Line, Values, figure, has

_GENERAL, _DETAILS, _VADOS = f"{MTC}, 4.1.1.4", f"{MTC}, 4.1.1.4.1", f"{MEXICO}, 3.2.7"
_GEOMETRY, _LAUSHEY = f"{TEXTBOOK}, table 3", f"Laushey; {MTC}, eq 49"
_OURS = "Cauce's own first figure"
_SECTION = {
    False: ("A = b y + m y²", "P = b + 2 y √(1 + m²)", "T = b + 2 m y"),
    True: ("A = 2/3 T y", "P = T + 8/3 y²/T", "T = L √(y/H)"),
}

#: For the report's checklist: the advice and its source.
FORD_ADVICE: tuple[tuple[str, str], ...] = (
    ("Use a ford where the road meets the stream at the level of its bed.", _GENERAL),
    ("A ford suits a road with little traffic and a stream that runs seldom and briefly.", _VADOS),
    ("Keep it off fine soils that may scour or settle.", _GENERAL),
    ("Pave with stone and concrete, or on a main road with concrete slabs.", _GENERAL),
    ("Set the upstream edge flush with the bed, and follow the stream's own section.", _VADOS),
    ("Build an approach slab at each end.", _GENERAL),
    ("Found a cut-off wall under each edge, if possible on ground that resists erosion.", _DETAILS),
    ("Choose riprap, gabions or concrete walls to suit what the stream carries.", _DETAILS),
    ("Add an energy dissipator only where it cannot dam the stream.", _DETAILS),
    ("Judge mud and timber from past floods: they too must stay within the dip.", _DETAILS),
    ("Check that vehicles take the changes of grade in comfort and without damage.", _DETAILS),
    ("Study the basin's debris before adding vents: a blocked ford is a dam.", _GENERAL),
    ("Mark the road's edges, and put up signs that warn against crossing in a flood.", _VADOS),
    ("Clear the floor and the vents, and inspect the aprons, after each flood.", "Cauce's own"),
)


def ford_checks(values: Values, rules: FordRules) -> tuple[Check, ...]:
    head = values["z_head"] - values["z_floor"]
    found = dip_checks(rules, dip_of(values), values["depth_m"], head, values["v_out_ms"])
    if not has(values, "vent_m", "barrels", "z_low", "v_vent_ms"):
        return found
    vents = VENT_SPACING * values["barrels"] * values["vent_m"]
    vents /= math.cos(math.radians(ford_skew(values)))
    jet, key = values["v_vent_ms"], "ford.max_velocity_ms"
    return (
        *found,
        Check("Floor over the vents (m)", values["floor_m"], vents, False),
        Check("Level of the low flow (m)", values["z_low"], values["z_floor"], True),
        Check("Velocity in the vents (m/s)", jet, rules.max_velocity_ms, True, key),
    )


def ford_lines(values: Values) -> Iterator[Line]:
    """The depths are found by trial, so their lines show that each carries the design flow."""
    shown = {name: figure(value) for name, value in values.items()}
    dip = dip_of(values)
    working = "{ends} × {rise_m} / ({span_m} − {floor_m})".format(
        ends=4 if dip.parabolic else 2, **shown
    )
    formula = f"i = {4 if dip.parabolic else 2} H/(L − b)"
    yield Line("Steepest grade", working, f"{dip.grade:.4f}", "Geometry", formula)
    skew = ford_skew(values)
    square = dip.skewed(skew)
    if skew:
        share = f"{math.cos(math.radians(skew)):.5f}"
        what = f"Length square to the flow, at a skew of {skew:g}°"
        yield Line(
            what, f"{shown['span_m']} × {share}", f"{square.length:.3f} m", "Geometry", "L cos θ"
        )
    if min(values["y_unif_m"], values["y_weir_m"], values["depth_m"]) > 0:
        yield from _flow_lines(values, shown, square)
    working = "{rise_m} − {depth_m}".format_map(shown)
    yield Line(
        "Freeboard", working, f"{dip.rise - values['depth_m']:.3f} m", f"{_DETAILS} e", "f = H − y"
    )
    yield from _protection_lines(values, shown)


def _section(dip: Dip, depth: float) -> tuple[str, str, str]:
    """The workings of area, perimeter and top width."""
    y = figure(depth)
    if dip.parabolic:
        top = f"{figure(dip.length)} × ({y}/{figure(dip.rise)})^0.5"
        return f"2/3 × {top} × {y}", f"{top} + 8/3 × {y}^2 / ({top})", top
    side, floor = figure(round(dip.side, 6)), figure(round(dip.floor, 4))
    area = f"{floor} × {y} + " * bool(dip.floor) + f"{side} × {y}^2"
    start = f"{floor} + " * bool(dip.floor)
    return area, f"{start}2 × {y} × (1 + {side}^2)^0.5", f"{start}2 × {side} × {y}"


def _measure(dip: Dip, depth: float, part: int, name: str) -> tuple[float, Line]:
    """A measure of the section as it is printed, and its line."""
    unit, y = "m" if part else "m²", figure(depth)
    value = float(f"{dip.wetted(depth)[part]:.5g}")
    what = {
        (0, "uniform depth"): f"Area at the uniform depth, {y} m",
        (1, "uniform depth"): f"Wetted perimeter at the uniform depth, {y} m",
        (0, "critical depth"): f"Area at the critical depth, {y} m",
        (2, "critical depth"): f"Top width at the critical depth, {y} m",
        (0, "flow depth"): f"Area at the flow depth, {y} m",
        (0, "downstream edge"): f"Area at the downstream edge, {y} m",
    }[part, name]
    working, formula = _section(dip, depth)[part], _SECTION[dip.parabolic][part]
    return value, Line(what, working, f"{value:g} {unit}", _GEOMETRY, formula)


def _flow_lines(values: Values, shown: dict[str, str], dip: Dip) -> Iterator[Line]:
    flow, normal, critical = values["q_m3s"], values["y_unif_m"], values["y_weir_m"]
    area, area_line = _measure(dip, normal, 0, "uniform depth")
    perimeter, perimeter_line = _measure(dip, normal, 1, "uniform depth")
    speed = (area / perimeter) ** (2 / 3) * values["slope_ford"] ** 0.5 / values["manning_n"]
    working = f"({area:g}/{perimeter:g})^(2/3) × {shown['slope_ford']}^0.5 / {shown['manning_n']}"
    yield from (area_line, perimeter_line)
    yield Line(
        "Uniform velocity",
        working,
        f"{speed:.3f} m/s",
        f"Manning; {MTC}, eq 50",
        "V = R^(2/3) √S/n",
    )
    carried = f"{round(speed, 3) * area:.2f} m³/s"
    yield Line(
        "Flow at the uniform depth", f"{speed:.3f} × {area:g}", carried, f"{MTC}, eq 51", "Q = V A"
    )

    area, area_line = _measure(dip, critical, 0, "critical depth")
    top, top_line = _measure(dip, critical, 2, "critical depth")
    carried = f"{area * (9.81 * area / top) ** 0.5:.2f} m³/s"
    yield from (area_line, top_line)
    working = f"{area:g} × (9.81 × {area:g}/{top:g})^0.5"
    yield Line(
        "Flow at the critical depth", working, carried, "Froude number of 1", "Q = A √(g A/T)"
    )

    working = "max({y_unif_m}, {y_weir_m}, {y_stream_m})".format_map(shown)
    depth = max(normal, critical, values["y_stream_m"])
    source = "The greatest of the uniform, the critical and the stream's own depth"
    yield Line("Flow depth", working, f"{values['depth_m']:.3f} m", source, "y = max(yn, yc, yt)")
    if depth != critical:
        area, area_line = _measure(dip, depth, 0, "flow depth")
        yield area_line
    entering = f"({figure(flow)}/{area:g})^2"
    head = f"{figure(depth)} + {entering} / (2 × 9.81)"
    if values.get("hw_weir_m"):
        yield from _vent_lines(values, shown, dip)
        head = f"max({head}, {shown['hw_weir_m']})"
    yield Line(
        "Headwater",
        f"{shown['z_floor']} + {head}",
        f"{values['z_head']:.3f} m",
        "Energy",
        "z = zf + y + V²/2g",
    )
    stone = (flow / area) ** 2 / (3.1 * 9.81)
    yield _sized("Stone upstream", f"{entering} / (3.1 × 9.81)", stone, values["d50_up_m"], 3)

    leaving = min(normal, max(critical, values["y_stream_m"]))
    area, area_line = _measure(dip, leaving, 0, "downstream edge")
    if leaving not in (normal, critical, depth):
        yield area_line
    working = f"{figure(flow)}/{area:g}"
    if values.get("v_vent_ms"):
        working = f"max({working}, {shown['v_vent_ms']})"
    yield Line(
        "Outlet velocity", working, f"{values['v_out_ms']:.2f} m/s", f"{MTC}, eq 51", "V = Q/A"
    )


def _vent_lines(values: Values, shown: dict[str, str], dip: Dip) -> Iterator[Line]:
    head, floor, side = values["hw_weir_m"], round(dip.floor, 4), round(dip.side, 6)
    working = f"{shown['ford_kc']} × ({floor:g} + 0.8 × {side:g} × {head:g}) × {head:g}^1.5"
    over = values["ford_kc"] * (floor + 0.8 * side * head) * head**1.5
    yield Line(
        "Flow over the road, vents blocked",
        working,
        f"{over:.2f} m³/s",
        HDS5,
        "Q = C (b + 0.8 m h) h^1.5",
    )
    count, size = shown["barrels"], shown["vent_m"]
    what = f"Through {count} × Ø{size} m and over the road, at {shown['z_open']} m"
    total = values["q_vent_m3s"] + values["q_over_m3s"]
    yield Line(what, "{q_vent_m3s} + {q_over_m3s}".format_map(shown), f"{total:.2f} m³/s", HDS5)
    dry = f"{values['z_floor'] - values['z_low']:.3f} m"
    yield Line("Floor above the low flow", "{z_floor} − {z_low}".format_map(shown), dry, HDS5)


def _protection_lines(values: Values, shown: dict[str, str]) -> Iterator[Line]:
    stone = values["v_out_ms"] ** 2 / (3.1 * 9.81)
    working = f"{shown['v_out_ms']}^2 / (3.1 × 9.81)"
    yield _sized("Stone downstream", working, stone, values["d50_m"], 3)
    apron = max(LEAST_APRON, APRON_FALLS * (values["z_head"] - values["z_ford_toe"]))
    fall = "{z_head} − {z_ford_toe}".format_map(shown).replace("− -", "+ ")
    working = f"max({LEAST_APRON:g}, {APRON_FALLS:g} × ({fall}))"
    yield _sized("Apron downstream", working, apron, values["apron_m"], 1, _OURS)
    yield _sized("Apron upstream", f"{LEAST_APRON:g}", LEAST_APRON, values["apron_up_m"], 1, _OURS)
    cutoff = max(LEAST_CUTOFF, CUTOFF_STONES * values["d50_m"])
    working = f"max({LEAST_CUTOFF:g}, {CUTOFF_STONES:g} × {shown['d50_m']})"
    yield _sized("Cut-off walls", working, cutoff, values["cutoff_m"], 2, _OURS)


def _sized(
    what: str, working: str, computed: float, held: float, decimals: int, source: str = _LAUSHEY
) -> Line:
    """A size that is not the formula's, rounding apart, is the engineer's."""
    if not math.isclose(computed, held, rel_tol=0.005, abs_tol=10**-decimals):
        working, source = figure(held), "Given"
    formula = "d₅₀ = V²/(3.1 g)" if source == _LAUSHEY else ""
    return Line(what, working, f"{held:.{decimals}f} m", source, formula)
