"""A culvert's calculation, from its row alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

from ..hydraulics.barrel_profiles import Run
from ..hydraulics.culverts import Culvert, CulvertFlow, analyse
from ..hydraulics.inlets import UNITS, EquationInlet, PolynomialInlet
from ..hydrology.sources import MTC
from .rebuilt import culvert_of
from .sheets import HDS5, Line, Values, figure, filled

_INLET, _OUTLET = "Headwater depth, inlet control", "Headwater depth, outlet control"
_APPENDIX, _HY8 = f"{HDS5}, appendix A", "The polynomial of FHWA's HY-8"


def culvert_lines(values: Values) -> Iterator[Line]:
    """``q_m3s`` includes the sediment."""
    culvert, flow = culvert_of(values), values["q_m3s"]
    result, each = analyse(culvert, flow, values["z_tail"]), flow / culvert.barrels
    working = filled("B = {span_m} m, D = {rise_m} m, L = {barrel_m} m, n = {manning_n}", values)
    source = "Span, rise, length, roughness and entrance loss"
    yield Line("Barrel", f"{working}, ke = {culvert.entrance_loss:.4g}", "", source)
    working = filled("zi = {z_inlet} m, zo = {z_outlet} m, zt = {z_tail} m", values)
    yield Line("Levels", working, "", "The inlet's and the outlet's inverts, and the tailwater")
    working = filled("({z_inlet} − {z_outlet})/{barrel_m}", values)
    yield Line("Barrel's slope", working, f"{culvert.slope:.6f}", "Geometry", "S = (zi − zo)/L")
    working, source = f"{flow:.4f}/{culvert.barrels}", f"Flow of type {result.flow_type}"
    yield Line("Flow in one barrel", working, f"{each:.4f} m³/s", source, "q = Q/N")
    if result.critical_depth:
        yield from _depth_lines(culvert, each, result)
        yield from _inlet_lines(culvert, each / (1 - culvert.blocked), result.inlet_depth)
        yield from _outlet_lines(culvert, each, result)
    depths = ", ".join(f"{d:.3f}" for d in (result.inlet_depth, result.outlet_depth or 0))
    working, formula = f"{figure(culvert.z_inlet)} + max({depths})", "z = zi + max(HWi, HWo)"
    source = "Inlet control" if result.control == "inlet" else "Outlet control"
    if abs(result.z_head - values["z_head"]) > 0.005:
        yield Line("Headwater", working, f"{result.z_head:.3f} m", source, formula)
        working = "As it is in the layer, which is not what the barrel gives"
        yield Line("Headwater adopted", working, f"{values['z_head']:.3f} m", "")
    else:
        yield Line("Headwater", working, f"{values['z_head']:.3f} m", source, formula)
    if result.critical_depth:
        working = f"{each:.4f} / {float(culvert.shape.area_at(result.exit_depth)):.4f}"
        source = f"Flow over area, {result.exit_depth:.3f} m deep"
        speed = f"{result.outlet_velocity:.3f} m/s"
        yield Line("Outlet velocity", working, speed, source, "V = q/A")
    if values.get("d50_m") is not None and values.get("v_out_ms") is not None:
        yield _stone(values)


def _stone(values: Values) -> Line:
    stone, speed = values["d50_m"], values["v_out_ms"]
    fall = max(values["z_outlet"] - values["z_tail"], 0)
    what, result, source = "Stone at the outlet", f"{stone:.3f} m", f"Laushey; {MTC}, eq 49"
    if abs(speed**2 / (3.1 * 9.81) - stone) < 0.002:
        return Line(what, f"{figure(speed)}^2 / (3.1 × 9.81)", result, source, "d₅₀ = V²/(3.1 g)")
    if abs((speed**2 + 19.62 * fall) / (3.1 * 9.81) - stone) < 0.002:
        working = f"({figure(speed)}^2 + 19.62 × {fall:.3f}) / (3.1 × 9.81)"
        return Line(what, working, result, source, "d₅₀ = (V² + 2g (zo − zt))/(3.1 g)")
    return Line(what, figure(stone), result, "Given")


def _depth_lines(culvert: Culvert, flow: float, result: CulvertFlow) -> Iterator[Line]:
    """The depths are found by trial, so their lines show that each carries the flow."""
    shape, carried = culvert.shape, f"{flow:.3f} m³/s"
    area, _, top = shape.wetted(result.critical_depth)
    if result.critical_depth < 0.995 * shape.rise:
        what = f"Flow at the critical depth, {result.critical_depth:.3f} m"
        working = f"(9.81 × {area:.5f}^3/{top:.4f})^0.5"
        yield Line(what, working, carried, "Froude number of 1", "q = √(g A³/T)")
    if result.normal_depth < shape.rise:
        area, perimeter, _ = shape.wetted(result.normal_depth)
        what = f"Flow at the uniform depth, {result.normal_depth:.3f} m"
        working = (
            f"{area:.5f} × ({area:.5f}/{perimeter:.4f})^(2/3) × {culvert.slope:.6f}^0.5"
            f"/{culvert.manning_n:g}"
        )
        yield Line(what, working, carried, f"Manning; {MTC}, eq 47", "q = A R^(2/3) √S/n")


def _inlet_lines(culvert: Culvert, flow: float, depth: float) -> Iterator[Line]:
    shape, inlet, result = culvert.shape, culvert.inlet, f"{depth:.3f} m"
    if culvert.blocked:
        working = f"{flow * (1 - culvert.blocked):.4f}/(1 − {culvert.blocked:g})"
        what = "Equivalent flow at the blocked inlet"
        yield Line(what, working, f"{flow:.4f} m³/s", "Cauce's own", "q/(1 − b)")
    if isinstance(inlet, EquationInlet):
        yield from _equation_lines(culvert, inlet, flow, result)
        return
    inlet = cast(PolynomialInlet, inlet)
    intensity = UNITS * flow / (shape.span * shape.rise**1.5)
    working = f"1.811 × {flow:.4f} / ({shape.span:g} × {shape.rise:g}^1.5)"
    formula = "X = 1.811 q/(B D^1.5)"
    yield Line("Discharge intensity X", working, f"{intensity:.4f}", _HY8, formula)
    if depth < 0.5 * shape.rise:
        working = "The critical energy, scaled to meet the polynomial at half the rise"
        yield Line(_INLET, working, result, _HY8)
    elif depth > 3 * shape.rise:
        working = "An orifice that meets the polynomial at three times the rise"
        yield Line(_INLET, working, result, _HY8)
    else:
        powers = ("", " × X", *(f" × X^{power}" for power in range(2, 6)))
        pairs = zip(inlet.terms, powers, strict=True)
        terms = " + ".join(f"{term:.10f}".rstrip("0") + power for term, power in pairs)
        shift = f"{inlet.slope_factor:g} × {min(max(culvert.slope, -0.3), 0.3):.6f}"
        working = f"{shape.rise:g} × ({terms} + {shift})".replace("+ -", "− ")
        formula = "HWi = D (a + b X + c X² + d X³ + e X⁴ + f X⁵ + Ks S)"
        yield Line(_INLET, working, result, _HY8, formula)


def _equation_lines(
    culvert: Culvert, inlet: EquationInlet, flow: float, result: str
) -> Iterator[Line]:
    shape, rise = culvert.shape, f"{culvert.shape.rise:g}"
    x = UNITS * flow / (shape.area * shape.rise**0.5)
    working = f"1.811 × {flow:.4f} / ({shape.area:.4f} × {rise}^0.5)"
    yield Line("Discharge intensity X", working, f"{x:.4f}", _APPENDIX, "X = 1.811 q/(A √D)")
    shift, low, high = f"{inlet.slope_factor:g} × {culvert.slope:.6f}", min(x, 3.5), max(x, 4)
    free, formula = f"{inlet.k:g} × {low:.4f}^{inlet.m:g}", "HWi = D K X^M"
    if inlet.form != 2:
        critical = shape.critical_depth(flow * low / x)
        energy = float(shape.energy_at(critical, flow * low / x))
        free = f"max({energy:.4f}/{rise} + {free} + {shift}, {critical:.4f}/{rise})"
        formula = "HWi = D max(Hc/D + K X^M + Ks S, yc/D)"
    drowned = f"{inlet.c:g} × {high:.4f}^2 + {inlet.y:g} + {shift}"
    if x <= 3.5:
        ratio = free
    elif x >= 4:
        ratio, formula = drowned, "HWi = D (c X² + Y + Ks S)"
    else:
        ratio = f"{8 - 2 * x:.4f} × ({free}) + {2 * x - 7:.4f} × ({drowned})"
        formula = "HWi = (8 − 2 X) HWi(3.5) + (2 X − 7) HWi(4)"
    yield Line(_INLET, f"{rise} × ({ratio})".replace("+ -", "− "), result, _APPENDIX, formula)


def _outlet_lines(culvert: Culvert, flow: float, result: CulvertFlow) -> Iterator[Line]:
    shape, entry, depth = culvert.shape, result.entry_head, result.outlet_depth
    step, formula = "Direct step along the barrel", "Δx = ΔE/(S − Sf)"
    if entry is None:
        working = f"Supercritical, from {result.critical_depth:.3f} m at the inlet"
        if "J" in result.flow_type:
            working = "That of the tailwater, which holds a jump in the barrel"
        yield Line("Depth at the outlet", working, f"{result.exit_depth:.3f} m", step, formula)
        if depth is None:
            working = "Supercritical flow keeps the outlet from acting on the inlet"
            yield Line(_OUTLET, working, "Does not control", HDS5)
        else:
            working = "Held from where the flow turned supercritical"
            yield Line(_OUTLET, working, f"{depth:.3f} m", "Cauce's own")
        return
    working = "The greater of the critical depth and the tailwater's, up to the rise"
    yield Line("Depth at the outlet", working, f"{result.exit_depth:.3f} m", HDS5)
    working = f"Upstream from {result.exit_depth:.3f} m at the outlet"
    if min(entry, result.exit_depth) >= shape.rise:
        friction = Run(shape, flow, culvert.manning_n, culvert.slope, culvert.length).full_friction
        working = (
            f"({flow:.4f} × {culvert.manning_n:g}/"
            f"({shape.area:.4f} × {shape.full_radius:.4f}^(2/3)))^2"
        )
        source, law = f"Manning; {MTC}, eq 47", "Sf = (q n/(A R^(2/3)))²"
        yield Line("Friction slope, flowing full", working, f"{friction:.6f}", source, law)
        start = entry - (friction - culvert.slope) * culvert.length
        working = f"{start:.3f} + ({friction:.6f} − {culvert.slope:.6f}) × {culvert.length:g}"
        step, formula = HDS5, "y = ho + (Sf − S) L"
    yield Line("Head inside the inlet", working, f"{entry:.3f} m", step, formula)
    area, loss = float(shape.area_at(entry)), culvert.entrance_loss
    working = f"{entry:.3f} + (1 + {loss:.4g}) × ({flow:.4f}/{area:.4f})^2/19.62"
    if depth and depth > entry + (1 + loss) * (flow / area) ** 2 / 19.62 + 1e-3:
        working = f"max({working}, {depth:.3f})"
    yield Line(_OUTLET, working, f"{depth:.3f} m", HDS5, "HWo = y + (1 + ke) V²/2g")
