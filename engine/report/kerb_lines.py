"""The calculation of a kerb or a chute, from its row alone."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from ..design.chutes import Chute, ChuteSetting, size_chute
from ..design.ditch_surfaces import surface
from ..design.kerbs import IZZARD, MOST_OPENINGS, Kerb, KerbSetting, sag_offset, size_kerb
from ..design.standard import Standard
from ..errors import CauceError
from ..fields.gutters import CHUTE_KINDS
from ..hydraulics.constants import GRAVITY
from ..hydraulics.gutters import Gutter
from ..hydraulics.rough_chutes import PARABOLA_MEAN, AeratedFlow, Stones
from ..hydrology.sources import MEXICO, MTC
from .ditch_lines import agree, inflow_lines, standard_rules
from .document import Block
from .row_sheets import GIVEN, OUTDATED, working_table
from .sheets import Line, Values, figure, filled, has, is_locked

_IZZARD, _OUTLETS = f"Izzard; {MEXICO}, eq 3.28", f"{MEXICO}, 3.5.5"


def _run(values: Values, *names: str) -> tuple[float, float, float] | None:
    """Flow, slope and length, if they and the fields named are usable."""
    if all((values.get(name) or 0) > 0 for name in ("slope", "length_m", *names)):
        return max(values["q_m3s"] or 0.0, 0.0001), values["slope"], values["length_m"]
    return None


def _own(values: Values, name: str) -> float | None:
    return values[name] if is_locked(values, name) and (values[name] or 0) > 0 else None


def kerb_workings(values: Values, standard: Standard) -> Iterator[Block]:
    if not has(values, "krb_q_m3s"):
        return
    run = _run(values, "slope_krb", "krb_n", "krb_h_m", "krb_count", "krb_open_m")
    if not run or not has(values, "q_m3s", "krb_drop_m") or values["krb_drop_m"] < 0:
        yield OUTDATED
        return
    setting = KerbSetting(
        *(values[name] for name in ("slope_krb", "krb_n", "krb_tmx_m", "krb_h_m", "krb_drop_m")),
    )
    setting = replace(
        setting,
        count=min(math.ceil(values["krb_count"]), MOST_OPENINGS),
        opening=values["krb_open_m"],
        depth=_own(values, "krb_y_m"),
        share=_own(values, "krb_share"),
    )
    kerb = size_kerb(*run, standard.ditch, setting)
    results = {"krb_q_m3s": kerb.flow, "krb_y_m": kerb.depth, "krb_share": kerb.share}
    if agree(values, **results, krb_gap_m=kerb.spacing, krb_full_m=kerb.full_opening):
        yield working_table([*inflow_lines(values), *kerb_lines(values, kerb, standard)])
        yield standard_rules(kerb.checks, standard, {"given": GIVEN})
    else:
        yield OUTDATED


def kerb_lines(values: Values, kerb: Kerb, standard: Standard) -> Iterator[Line]:
    def line(what: str, working: str, name: str, unit: str, source: str, formula: str) -> Line:
        result = f"{figure(values[name])} {unit}".strip()
        if is_locked(values, name):
            return Line(what, GIVEN, result, "")
        return Line(what, filled(working, values), result, source, formula)

    yield line("Spacing", "{length_m} / {krb_count}", "krb_gap_m", "m", f"{MTC}, 4.1.2.5", "L/N")
    above = max(kerb.flow - values["q_m3s"] / kerb.count, 0.0)
    working = f"{{q_m3s}} / {{krb_count}} + {above:.4f}"
    what = "Flow at the last opening, with what passes the one above"
    yield line(what, working, "krb_q_m3s", "m³/s", "Continuity", "Q = Qt/N + Qb")
    gutter = Gutter(0.0, 1 / values["slope_krb"], 0.0)
    shape = gutter.manning_flow(1.0, 1.0, 1.0)
    working = f"({{krb_q_m3s}} × {{krb_n}} / ({shape:.3f} × {{slope}}^0.5))^(3/8)"
    formula = "y = (Q n / (k √S))^⅜; k = A R^⅔ / y^(8/3)"
    yield line("Depth at the kerb", working, "krb_y_m", "m", f"{MTC}, eq 117", formula)
    if agree(values, krb_t_m=kerb.spread):
        yield line("Spread", "{krb_y_m} / {slope_krb}", "krb_t_m", "m", "Geometry", "T = y/Sx")
    working = f"{{krb_q_m3s}} / ({IZZARD} × ({{krb_drop_m}} + {{krb_y_m}})^1.5)"
    formula = "La = Q / (0.386 (a + y)^1.5)"
    yield line("Opening for all the flow", working, "krb_full_m", "m", _IZZARD, formula)
    working = "min({krb_open_m} / {krb_full_m}, 1)"
    yield line("Share caught", working, "krb_share", "", _IZZARD, "min(L/La, 1)")
    rise, curve = standard.ditch.sag_rise_m, values.get("sag_k_m")
    if curve is not None and curve >= 0:
        offset = sag_offset(rise, values["slope"], curve)
        if agree(values, krb_sag_m=offset):
            if offset <= 100 * curve * values["slope"]:
                working, formula = f"(200 × {{sag_k_m}} × {rise:g})^0.5", "x = √(200 K h)"
            else:
                working = f"{rise:g} / {{slope}} + 50 × {{sag_k_m}} × {{slope}}"
                formula = "x = h/S + 50 K S"
            what = "From the sag to the inlet beside it"
            yield line(what, working, "krb_sag_m", "m", _OUTLETS, formula)


def chute_workings(values: Values, standard: Standard) -> Iterator[Block]:
    if not has(values, "chu_yc_m"):
        return
    if chute := _rebuilt_chute(values, standard):
        yield working_table([*inflow_lines(values), *chute_lines(values, chute)])
        source = GIVEN
        if not chute.aerated:
            lining = surface(values["chu_kind"].lower(), standard.ditch.velocity_table)
            source = lining.velocity_source if lining.max_velocity == chute.max_velocity else GIVEN
        yield standard_rules(chute.checks, standard, {"ditch.velocity_table": source})
    else:
        yield OUTDATED


def _rebuilt_chute(values: Values, standard: Standard) -> Chute | None:
    run, kind = _run(values, "chu_b_m", "chu_wall_m", "chu_v_ms"), str(values["chu_kind"]).lower()
    stones = ("stones_m2", "rough_m", "rough_mx_m")
    if not run or kind not in CHUTE_KINDS or not has(values, "q_m3s"):
        return None
    setting = ChuteSetting(
        kind,
        values["chu_b_m"],
        max(values["chu_hv"] or 0.0, 0.0),
        Stones(*(values[name] for name in stones)) if _run(values, *stones) else None,
        values["chu_v_ms"],
        values["chu_wall_m"],
        values["chu_n"],
        values["chu_vp_ms"],
    )
    try:
        chute = size_chute(*run, standard.ditch, setting)
    except CauceError:
        return None
    results = {"chu_b_m": chute.width, "chu_y_m": chute.depth, "chu_v_ms": chute.velocity}
    holds = agree(values, **results, chu_yc_m=chute.critical_depth, chu_e_m=chute.sill_energy)
    return chute if holds else None


def chute_lines(values: Values, chute: Chute) -> Iterator[Line]:
    yc, flow, kind = (
        f"{chute.critical_depth:.3f}",
        figure(values["q_m3s"]),
        values["chu_kind"].lower(),
    )
    if chute.aerated:
        yield from _aerated_lines(values, chute.aerated, kind == "rough_parabola")
    what = "Critical depth at the sill"
    if kind == "rough_parabola":
        curvature = f"4 × {chute.depth:.3f} / {chute.width:.3f}^2"
        working = f"(27/32 × {curvature} × {flow}^2 / {GRAVITY})^0.25"
        yield Line(what, working, f"{yc} m", _OUTLETS, "yc = (27/32 (4 y/B²) Q²/g)^¼")
    elif values["chu_hv"]:
        yield Line(what, "By trial", f"{yc} m", _OUTLETS, "Q² T = g A³")
    else:
        working = f"(({flow} / {figure(chute.width)})^2 / {GRAVITY})^(1/3)"
        yield Line(what, working, f"{yc} m", f"{MEXICO}, eq 3.33", "yc = ((Q/b)²/g)^⅓")
    speed = math.sqrt(2 * GRAVITY * (chute.sill_energy - chute.critical_depth))
    working, energy = f"{yc} + {speed:.3f}^2 / (2 × {GRAVITY})", f"{chute.sill_energy:.3f} m"
    yield Line("Least wall at the sill", working, energy, _OUTLETS, "E = yc + Vc²/2g")
    if not chute.aerated:
        working = f"By steps along {chute.sloping_length:.2f} m, with n = {chute.manning_n:g}"
        yield Line(
            "Depth at the foot", working, f"{chute.depth:.3f} m", f"{MEXICO}, eq 3.20 to 3.27"
        )
        area = max(values["q_m3s"], 0.0001) / chute.velocity
        working, result = f"{flow} / {area:.5f}", f"{chute.velocity:.3f} m/s"
        yield Line("Velocity at the foot", working, result, "Continuity", "V = Q/A")
    highest = round(max(chute.sill_energy, chute.depth), 3)
    working = f"{figure(chute.wall)} − max({chute.sill_energy:.3f}, {chute.depth:.3f})"
    result = f"{chute.wall - highest:.3f} m"
    yield Line("Freeboard", working, result, "Cauce's own", "f = H − max(E, y)")


def _aerated_lines(values: Values, flow: AeratedFlow, is_parabola: bool) -> Iterator[Line]:
    """The depth is found by trial, so these show that it gives the velocity and the flow."""
    slope, y, share = values["slope"], f"{flow.depth:.4f}", f"{flow.water_share:.3f}"
    sine, c = f"{slope / math.hypot(1, slope):.4f}", f"{flow.packing:.3f}"
    count, mean, most = (figure(values[n]) for n in ("stones_m2", "rough_m", "rough_mx_m"))
    if is_parabola:
        added, term, number = f"0.08 × {y} / {mean}", "0.08 y/εm", "3.34"
    else:
        added = f"0.19 × {count} × {mean} × {flow.critical_depth:.3f}"
        term, number = "0.19 N εm yc", "3.32"
    working, formula = f"min(1 − 1.3 × {sine} + {added}, 1)", f"σ = 1 − 1.3 sin φ + {term}"
    yield Line("Share of water in the mixture", working, share, f"{MEXICO}, eq {number}", formula)
    working = f"{share} × (1.7 + 8.1 × {most} × {count}^0.5 × {sine})"
    formula = "c = σ (1.7 + 8.1 εmax √N sin φ)"
    yield Line("Coefficient of the stones", working, c, f"{MEXICO}, eq 3.31", formula)
    working, drag = f"(3.2 × ln(4 × {y} / ({c} × {mean})) / ln(10))^(−2)", f"{flow.resistance:.4f}"
    formula = "1/√λ = −3.2 log(c εm / 4y)"
    yield Line("Resistance", working, drag, f"{MEXICO}, eq 3.30", formula)
    working, speed = f"(8 × {GRAVITY} × {y} × {sine} / {drag})^0.5", f"{flow.velocity:.3f}"
    yield Line("Velocity", working, f"{speed} m/s", f"{MEXICO}, eq 3.29", "V = √(8 g y sin φ / λ)")
    working = f"{share} × {speed} × {flow.width:.3f} × {y}"
    working += f" × {PARABOLA_MEAN} × 2/3" * is_parabola
    formula = "Q = σ (¾ V)(⅔ B y)" if is_parabola else "Q = σ V b y"
    result = f"{values['q_m3s']:.4f} m³/s"
    yield Line("Flow at that depth", working, result, f"{MEXICO}, eq 3.35", formula)
