"""A ditch's calculation and rules, from its row alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..design.ditch_surfaces import surface
from ..design.ditches import Ditch, Fixed, Setting, size_ditch
from ..design.site import Check
from ..design.standard import Standard
from ..errors import CauceError
from ..fields import FIELDS
from ..fields.gutters import DITCH_KINDS, GROUNDS, LININGS
from ..hydrology.sources import MEXICO, MTC
from .document import Block, Tabular
from .row_sheets import GIVEN, OUTDATED, rule_table, working_table
from .sheets import Line, Values, figure, has, is_locked

_SECTION = ("dit_h_m", "dit_b_m", "dit_in_hv", "dit_out_hv", "dit_n", "dit_vp_ms")
_MANNING = f"{MTC}, eq 117"


def ditch_workings(values: Values, standard: Standard) -> Iterator[Block]:
    """The tables of the working and of the rules; or a warning, if the row has been edited."""
    if not has(values, "dit_h_m", "dit_v_ms"):
        return
    if ditch := rebuilt_ditch(values, standard):
        yield working_table([*inflow_lines(values), *ditch_lines(values, ditch, standard)])
        sources = {"ditch.velocity_table": _limit_source(values, ditch)}
        yield standard_rules(ditch.checks, standard, sources)
    else:
        yield OUTDATED


def standard_rules(checks: Sequence[Check], standard: Standard, sources: dict[str, str]) -> Tabular:
    return rule_table(
        checks, lambda key: sources.get(key) or standard.source(key) or "Cauce's default"
    )


def agree(values: Values, **results: float | None) -> bool:
    """Whether the stored fields hold these results, to their last place."""

    def same(name: str, result: float | None) -> bool:
        if result is None or values.get(name) is None:
            return result is None and values.get(name) is None
        return bool(abs(values[name] - result) <= 1.01 * 10 ** -FIELDS[name].decimals)

    return all(same(name, result) for name, result in results.items())


def rebuilt_ditch(values: Values, standard: Standard) -> Ditch | None:
    """The stored section under the stored flow. None unless it gives the stored results."""
    needed = ("q_m3s", "slope", "length_m", *_SECTION)
    if not has(values, *needed) or min(values[name] for name in needed) < 0:
        return None
    kind, lining = (str(values.get(n) or "").lower() for n in ("dit_kind", "dit_lining"))
    ground = values.get("dit_surf") if values.get("dit_surf") in GROUNDS else None
    flow, head_flow = max(values["q_m3s"], 0.0001), values.get("q_head_m3s") or 0.0
    if lining not in LININGS or not 0 <= head_flow <= flow:
        return None
    setting = Setting(
        kind if kind in DITCH_KINDS else "roadside",
        ground,
        lining,
        values.get("rain_yr_mm"),
        values.get("speed_kmh") or 0.0,
        values.get("traffic_vd") or 0.0,
    )
    fixed = Fixed(None, *(values[name] for name in _SECTION))
    try:
        ditch = size_ditch(
            flow, values["slope"], values["length_m"], standard.ditch, setting, fixed, head_flow
        )
    except CauceError:
        return None
    holds = ditch.surface.key == values.get("dit_surf") and agree(
        values,
        dit_yn_m=ditch.uniform_depth,
        dit_ysv_m=ditch.varied_depth,
        dit_v_ms=ditch.velocity,
        dit_fb_m=ditch.depth - round(ditch.water_depth, 3),
        dit_q_m3s=ditch.capacity,
    )
    return ditch if holds else None


def inflow_lines(values: Values) -> Iterator[Line]:
    """The rational formula, if it gives the row's flow."""
    result, factors = f"{values['q_m3s']:.4f} m³/s", ("runoff_c", "i_mm_h", "area_km2")
    if has(values, *factors) and not is_locked(values, "q_m3s"):
        c, rate, area = (values[name] for name in factors)
        head = values.get("q_head_m3s") or 0.0
        if agree(values, q_m3s=c * rate * area / 3.6 + head):
            working = f"{figure(c)} × {figure(rate)} × {figure(area)} / 3.6"
            working += f" + {figure(head)}" * bool(head)
            formula = "Q = C I A / 3.6" + " + Q₀" * bool(head)
            yield Line("Design flow", working, result, f"{MTC}, eq 118", formula)
            return
    origin = GIVEN if is_locked(values, "q_m3s") else "As in the layer"
    yield Line("Design flow", origin, result, "")


def _limit_source(values: Values, ditch: Ditch) -> str:
    return GIVEN if is_locked(values, "dit_vp_ms") else ditch.surface.velocity_source


def ditch_lines(values: Values, ditch: Ditch, standard: Standard) -> Iterator[Line]:
    """The depth is found by trial, so its lines show that it carries the design flow."""
    gutter, wetted = ditch.gutter, ditch.surface
    b, inner, outer, n, slope, flow = (
        figure(values[name])
        for name in ("dit_b_m", "dit_in_hv", "dit_out_hv", "dit_n", "slope", "q_m3s")
    )
    if surface(wetted.key).manning_n == wetted.manning_n:
        strickler = f"1 / {1 / wetted.manning_n:.0f}"
        yield Line("Manning's n", strickler, n, wetted.roughness_source, "n = 1/K")
    else:
        yield Line("Manning's n", GIVEN, n, "")
    if depth := ditch.uniform_depth:
        y, area, length = (
            figure(float(f"{value:.4g}"))
            for value in (depth, gutter.area(depth), gutter.perimeter(depth))
        )
        yield Line(
            f"Area at the uniform depth, {y} m",
            f"{b} × {y} + ({inner} + {outer}) × {y}^2 / 2",
            f"{area} m²",
            "Geometry",
            "A = b y + (z₁ + z₂) y²/2",
        )
        yield Line(
            f"Wetted perimeter at the uniform depth, {y} m",
            f"{b} + {y} × ((1 + {inner}^2)^0.5 + (1 + {outer}^2)^0.5)",
            f"{length} m",
            "Geometry",
            "P = b + y (√(1 + z₁²) + √(1 + z₂²))",
        )
        working = f"{area} × ({area}/{length})^(2/3) × {slope}^0.5 / {n}"
        carried = f"{gutter.manning_flow(depth, wetted.manning_n, values['slope']):.4f} m³/s"
        yield Line("Flow at that depth", working, carried, _MANNING, "Q = A R^⅔ √S / n")
        if values["q_m3s"]:
            speed = f"{ditch.velocity:.3f} m/s"
            yield Line("Velocity", f"{flow} / {area}", speed, _MANNING, "V = Q/A")
    yield Line(
        "Greatest depth of the varied flow",
        f"By steps along {figure(values['length_m'])} m, to a free fall",
        f"{ditch.varied_depth:.3f} m",
        f"{MEXICO}, eq 3.20 to 3.27",
        "Δy' = (V₁ + V₂)(Q₂V₂ − Q₁V₁) / (g (Q₁ + Q₂)) + Sf Δx",
    )
    working = f"{figure(ditch.depth)} − {ditch.water_depth:.3f}"
    yield Line("Freeboard", working, f"{values['dit_fb_m']:.3f} m", f"{MEXICO}, 3.5.3", "f = H − y")
    if ditch.capacity is not None:
        deepest = max(ditch.depth - standard.ditch.freeboard_m, 0.0)
        yield Line(
            "Capacity",
            f"The lesser of the flows at {deepest:.2f} m deep and at {wetted.max_velocity:g} m/s",
            f"{ditch.capacity:.4f} m³/s",
            f"{MTC}, 4.1.2.1 a",
        )
