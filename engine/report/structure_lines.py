"""A culvert's or a bridge's calculation, and its checks, from its attributes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..design.culverts import room_checks, size_checks
from ..design.site import Check
from ..design.standard import Option, Standard
from ..hydraulics.culverts import CulvertFlow
from .bridge_lines import bridge_checks, bridge_lines
from .culvert_lines import culvert_lines
from .ford_lines import ford_checks, ford_lines
from .sheets import Line, Values, figure, filled, has
from .study import BridgeViews


def option_of(values: Values, standard: Standard) -> Option:
    """A locked material that the catalogue lacks has the limits of its shape's usual one."""
    shape, material = values["shape"], values["material"]
    span, rise, barrels = values["span_m"], values["rise_m"], int(values["barrels"])

    def unlike(o: Option) -> tuple[bool, ...]:
        return (
            o.shape != shape,
            o.material != material,
            o.on_request,
            (o.span, o.rise) != (span, rise),
        )

    listed = min(standard.catalogue, key=unlike)
    return replace(listed, shape=shape, material=material, span=span, rise=rise, barrels=barrels)


def describe(values: Values, standard: Standard) -> str:
    if values["structure"] == "culvert":
        return str(option_of(values, standard))
    if values["structure"]:
        span = values.get("span_m")
        if values["structure"] == "ford":
            return f"Ford of {span:g} m" if span else "Ford"
        return f"Bridge of {span:g} m" if span else "Bridge"
    return "Not sized"


def structure_lines(
    values: Values, standard: Standard, views: BridgeViews | None = None
) -> Iterator[Line]:
    """Without its ``views``, a bridge that was sized on sections has no steps of its profile."""
    if not has(values, "z_head", "q_m3s"):
        return
    if (values.get("bulking") or 1) > 1:
        flow = values["q_m3s"] * values["bulking"]
        working, source = filled("{bulking} × {q_m3s}", values), "The engineer's bulking factor"
        yield Line("With sediment", working, f"{flow:.3f} m³/s", source, "Qs = k Q")
        values = values | {"q_m3s": flow}
    if values["structure"] == "culvert":
        yield from culvert_lines(values)
    elif values["structure"] == "ford":
        yield from ford_lines(values)
    else:
        yield from bridge_lines(values, standard, views.valley if views else None)


def comparisons(values: Values) -> list[str]:
    """From a row of ``compareculverts`` with its default settings."""
    names = ("talbot_m2", "open_m2", "q_mann_m3s", "bod_type", "z_bod")
    asked, given, flow, kind, level = (figure(values.get(name)) for name in names)
    sentences = (
        asked
        and f"Talbot's formula, for moderate mountain slopes, asks for {asked} m² "
        f"against {given} m² given",
        flow and f"Manning's formula, which ignores the inlet, passes {flow} m³/s",
        level and f"Bodhaine's method gives type {kind} and a headwater of {level} m",
    )
    return [sentence for sentence in sentences if sentence]


def checks(values: Values, standard: Standard) -> tuple[Check, ...]:
    if values["structure"] == "ford":
        return ford_checks(values, standard.ford)
    if values["structure"] == "bridge":
        return bridge_checks(values, standard)
    if values["structure"] != "culvert":
        return ()
    names = ("hw_in_m", "hw_out_m", "z_head", "depth_m", "v_out_ms")
    result, rules = CulvertFlow(*(values[name] for name in names)), standard.culvert
    found = size_checks(
        rules, option_of(values, standard), result, values["z_inlet"], values["barrel_m"]
    )
    # The inverts are rounded, which must not fail a barrel that was laid on the least slope.
    slope = (values["z_inlet"] - values["z_outlet"]) / values["barrel_m"]
    if abs(slope - rules.min_slope) * values["barrel_m"] <= 0.001:
        slope = rules.min_slope
    speed, key = values["v_out_ms"], "culvert.min_velocity_ms"
    least = (
        Check("Velocity against silting (m/s)", speed, rules.min_velocity_ms, False, key),
        Check("Barrel's slope (%)", 100 * slope, 100 * rules.min_slope, False, "culvert.min_slope"),
    )
    found += tuple(check for check in least if check.limit)
    if values.get("z_road") is None:
        return found
    inverts = (values["z_inlet"], values["z_outlet"])
    return found + room_checks(rules, values["rise_m"], inverts, values["z_head"], values["z_road"])
