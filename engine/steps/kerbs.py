"""``kerbs``: the outlets and openings of the user's own kerbs."""

from __future__ import annotations

from ..design.ditch_surfaces import surface
from ..design.ditches import needs_kerb
from ..design.kerbs import Kerb, KerbSetting, sag_offset, size_kerb
from ..design.standard import DitchRules
from ..errors import CauceError
from ..fields import names
from ..progress import Progress
from .ditch_rows import LEAST_FLOW, held, locked, measure, own_roughness
from .own_report import own_report
from .parameters import Inputs, Outputs
from .records import Record
from .roadside_rows import size_rows
from .standards import chosen_standard

KERB_FIELDS = names("Kerb")
_LANE_M = 3.0  # ours: a spread that no shoulder is likely to hold


def run(inputs: Inputs, progress: Progress) -> Outputs:
    standard = chosen_standard(inputs)
    manning_n = inputs["MANNING"] or surface("concrete").manning_n
    setting = KerbSetting(inputs["CROSS_SLOPE"], manning_n, inputs["MAX_SPREAD"])

    def size(record: Record) -> None:
        put_kerb(record, standard.ditch, setting)

    table = size_rows("kerbs", KERB_FIELDS, "krb_q_m3s", size, inputs, standard, progress)
    report = own_report(inputs, "Kerbs", "roadside_chapters.kerb_chapter", table, standard=standard)
    return {"OUTPUT": table, **report}


def put_kerb(record: Record, rules: DitchRules, setting: KerbSetting) -> Kerb:
    """For the row's q_m3s, slope and length_m. Its locked fields outrank ``setting``."""
    flow = max(measure(record, "q_m3s", True), LEAST_FLOW)
    slope, length = measure(record, "slope"), measure(record, "length_m")
    count, share = locked(record, "krb_count"), locked(record, "krb_share")
    if count and count != int(count):
        raise CauceError(f"krb_count is {count:g}: give a whole number.")
    if share and not record.is_locked("krb_open_m"):
        raise CauceError("krb_share is that of a given opening: fill in and lock krb_open_m too.")
    setting = KerbSetting(
        held(record, "slope_krb", setting.cross_slope) or setting.cross_slope,
        held(record, "krb_n", own_roughness(record, "krb_n") or setting.manning_n)
        or setting.manning_n,
        held(record, "krb_tmx_m", setting.max_spread),
        locked(record, "krb_h_m"),
        locked(record, "krb_drop_m", True),
        int(count) if count else None,
        locked(record, "krb_open_m"),
        locked(record, "krb_y_m"),
        share,
    )
    kerb = size_kerb(flow, slope, length, rules, setting)
    record.put_all(
        krb_h_m=kerb.height,
        krb_drop_m=kerb.drop,
        krb_count=kerb.count,
        krb_gap_m=kerb.spacing,
        krb_open_m=kerb.opening,
        krb_q_m3s=kerb.flow,
        krb_y_m=kerb.depth,
        krb_t_m=kerb.spread,
        krb_full_m=kerb.full_opening,
        krb_share=kerb.share,
        krb_in_m3s=kerb.flow - kerb.bypass,
        krb_by_m3s=kerb.bypass,
    )
    record.warn(*(f"{check}." for check in kerb.checks if not check.passes))
    if setting.max_spread is None and kerb.spread > _LANE_M:
        record.warn(
            f"The water spreads {kerb.spread:.1f} m over the pavement: give MAX_SPREAD, or lock "
            "more openings in krb_count."
        )
    if record.number("sag_k_m") is not None:
        offset = sag_offset(rules.sag_rise_m, slope, measure(record, "sag_k_m", True))
        record.put("krb_sag_m", offset)
        record.note(
            f"The sag takes three inlets: one at its lowest point, and one on each side where the "
            f"road is {rules.sag_rise_m:g} m higher."
        )
    elif round(kerb.bypass, 4):
        record.note(
            f"The last opening lets {kerb.bypass:.4f} m³/s by: lead it on, or make that opening "
            f"{kerb.full_opening:.2f} m long."
        )
    fill = record.number("krb_fill_m")
    if fill is not None and not needs_kerb(rules, fill):
        record.note(f"The standard asks for a kerb only on fills over {rules.kerb_fill_m:g} m.")
    return kerb
