"""A ditch's section on its row, for every tool that sizes one."""

from __future__ import annotations

from dataclasses import replace

from ..design.ditches import ASSUMED_RAIN_MM, Ditch, Fixed, Setting, size_ditch
from ..design.standard import DitchRules
from ..errors import CauceError
from ..fields import names
from ..fields.gutters import DITCH_KINDS, DITCH_SHAPES, GROUNDS, LININGS
from .parameters import Inputs
from .records import Record

#: Those that ``put_ditch`` writes, and that its caller's Edit must own.
DITCH_FIELDS = names("Ditch section")
LEAST_FLOW = 0.0001  # the last place of q_m3s
#: Beyond these a figure is a slip of units, and no ditch's.
_MOST = {
    **{"q_m3s": 100.0, "length_m": 50_000.0, "slope": 2.0, "slope_krb": 0.5, "krb_share": 1.0},
    **dict.fromkeys(("dit_n", "krb_n", "chu_n", "manning_n"), 0.5),
    **dict.fromkeys(("rough_m", "rough_mx_m", "krb_drop_m", "krb_h_m", "krb_y_m"), 1.0),
    **dict.fromkeys(("dit_h_m", "chu_wall_m"), 10.0),
    **dict.fromkeys(("dit_b_m", "chu_b_m", "chu_v_ms"), 20.0),
}


def ditch_setting(inputs: Inputs, kind: str = "roadside") -> Setting:
    """From the parameters of DITCH."""
    return Setting(
        kind,
        None if inputs["GROUND"] == "unknown" else inputs["GROUND"],
        None if inputs["DITCH_LINING"] == "auto" else inputs["DITCH_LINING"],
        inputs["YEARLY_RAIN"],
        inputs["DESIGN_SPEED"],
        inputs["TRAFFIC"],
        inputs["CUT_SLOPE"],
    )


def measure(record: Record, name: str, may_be_zero: bool = False) -> float:
    value = 0.0 if may_be_zero and record.number(name) == 0 else record.positive(name)
    if value > (most := _MOST.get(name, 1e6)):
        raise CauceError(f"{name} is {value:g}: give at most {most:g}, and check its unit.")
    return value


def locked(record: Record, name: str, may_be_zero: bool = False) -> float | None:
    return measure(record, name, may_be_zero) if record.is_locked(name) else None


def own_roughness(record: Record, name: str) -> float | None:
    """The n that is locked in ``name``, or else typed in manning_n."""
    typed = None if record.number("manning_n") is None else measure(record, "manning_n")
    return locked(record, name) or typed


def held(record: Record, name: str, value: float | None, may_be_zero: bool = False) -> float | None:
    """Write a setting on the row, and return it as stored; or the row's own, if that is locked."""
    record.put(name, value)
    return None if record.number(name) is None else measure(record, name, may_be_zero)


def put_ditch(record: Record, rules: DitchRules, setting: Setting) -> Ditch:
    """Size the ditch for the row's q_m3s, slope and length_m, and warn of each broken rule.

    The row's dit_kind, dit_ground, q_head_m3s and locked fields outrank ``setting``.
    """
    flow = max(measure(record, "q_m3s", True), LEAST_FLOW)
    slope, length = measure(record, "slope", True), measure(record, "length_m")
    head_flow = record.number("q_head_m3s") or 0.0
    if not 0 <= head_flow <= flow:
        raise CauceError(f"q_head_m3s is {head_flow:g}: give a value from zero to q_m3s.")
    setting, fixed = _row_setting(record, setting), _fixed(record)
    ditch = size_ditch(flow, slope, length, rules, setting, fixed, head_flow)
    gutter = ditch.gutter
    if fixed.shape and fixed.shape != gutter.shape:
        raise CauceError(
            f"dit_shape is {fixed.shape}, but the locked bottom and sides are not: correct one."
        )
    record.put_all(
        dit_shape=gutter.shape,
        dit_lining=ditch.lining,
        dit_h_m=ditch.depth,
        dit_b_m=gutter.bottom,
        dit_in_hv=gutter.inner,
        dit_out_hv=gutter.outer,
        dit_top_m=gutter.top(ditch.depth),
        dit_t_m=rules.lining_m if ditch.lining == "concrete" else None,
        berm_m=rules.berm_m if setting.kind == "roadside" else None,
        dit_surf=ditch.surface.key,
        dit_n=ditch.surface.manning_n,
        dit_yn_m=ditch.uniform_depth,
        dit_ysv_m=ditch.varied_depth,
        dit_fb_m=ditch.depth - round(ditch.water_depth, 3),
        dit_v_ms=ditch.velocity,
        dit_vp_ms=ditch.surface.max_velocity,
        dit_froude=ditch.froude,
        dit_q_m3s=ditch.capacity,
    )
    record.warn(*(f"{check}." for check in ditch.checks if not check.passes))
    if ditch.water_depth > ditch.depth:
        record.warn("The ditch overflows: give it another outlet, or a larger section.")
    if ditch.velocity > ditch.surface.max_velocity and ditch.lining in ("concrete", "masonry"):
        record.warn("The flow is too fast for the lining: step the ditch, or add an outlet.")
    if setting.yearly_rain_mm is None and setting.kind in ("roadside", "bench"):
        record.warn(
            f"The yearly rain is not given, so the least size is that for {ASSUMED_RAIN_MM:g} mm "
            "and the longest run that of a very wet region: give YEARLY_RAIN."
        )
    return ditch


def _row_setting(record: Record, setting: Setting) -> Setting:
    return replace(
        setting,
        kind=record.choice("dit_kind", DITCH_KINDS) or setting.kind,
        ground=record.choice("dit_ground", GROUNDS) or setting.ground,
        lining=locked_word(record, "dit_lining", tuple(LININGS)) or setting.lining,
        yearly_rain_mm=held(record, "rain_yr_mm", setting.yearly_rain_mm, True),
        speed_kmh=held(record, "speed_kmh", setting.speed_kmh, True) or 0.0,
        traffic=held(record, "traffic_vd", setting.traffic, True) or 0.0,
    )


def locked_word(record: Record, name: str, options: tuple[str, ...]) -> str | None:
    return record.choice(name, options) if record.is_locked(name) else None


def _fixed(record: Record) -> Fixed:
    return Fixed(
        locked_word(record, "dit_shape", DITCH_SHAPES),
        locked(record, "dit_h_m"),
        locked(record, "dit_b_m", True),
        locked(record, "dit_in_hv", True),
        locked(record, "dit_out_hv", True),
        own_roughness(record, "dit_n"),
        locked(record, "dit_vp_ms"),
    )
