"""``chutes``: the walls and the foot velocity of the user's own chutes."""

from __future__ import annotations

from ..design.chutes import Chute, ChuteSetting, size_chute
from ..design.standard import DitchRules
from ..errors import CauceError
from ..fields import names
from ..fields.gutters import CHUTE_KINDS
from ..hydraulics.rough_chutes import Stones
from ..progress import Progress
from .ditch_rows import LEAST_FLOW, held, locked, locked_word, measure, own_roughness
from .own_report import own_report
from .parameters import Inputs, Outputs
from .records import Record
from .roadside_rows import size_rows
from .standards import chosen_standard

CHUTE_FIELDS = names("Chute")
_STONES = {"stones_m2": "STONES", "rough_m": "MEAN_ROUGHNESS", "rough_mx_m": "MAX_ROUGHNESS"}


def run(inputs: Inputs, progress: Progress) -> Outputs:
    standard = chosen_standard(inputs)

    def size(record: Record) -> None:
        put_chute(record, standard.ditch, _row_setting(record, inputs))

    table = size_rows("chutes", CHUTE_FIELDS, "chu_yc_m", size, inputs, standard, progress)
    report = own_report(
        inputs, "Chutes", "roadside_chapters.chute_chapter", table, standard=standard
    )
    return {"OUTPUT": table, **report}


def _row_setting(record: Record, inputs: Inputs) -> ChuteSetting:
    kind = locked_word(record, "chu_kind", tuple(CHUTE_KINDS)) or inputs["KIND"]
    is_rough = kind.startswith("rough")
    count, mean, most = (
        held(record, n, inputs[p] if is_rough else None) for n, p in _STONES.items()
    )
    return ChuteSetting(
        kind,
        locked(record, "chu_b_m") or round(inputs["WIDTH"], 3),
        0.0 if is_rough else held(record, "chu_hv", inputs["SIDE_SLOPE"], True) or 0.0,
        Stones(count, mean, most) if count and mean and most else None,
        locked(record, "chu_v_ms") or round(inputs["VELOCITY"] or 0.0, 3),
        locked(record, "chu_wall_m"),
        own_roughness(record, "chu_n"),
        held(record, "chu_vp_ms", inputs["MAX_VELOCITY"]),
    )


def put_chute(record: Record, rules: DitchRules, setting: ChuteSetting) -> Chute:
    """For the row's q_m3s, slope and length_m."""
    flow = max(measure(record, "q_m3s", True), LEAST_FLOW)
    slope, length = measure(record, "slope"), measure(record, "length_m")
    if setting.kind == "rough_parabola" and record.is_locked("chu_b_m"):
        raise CauceError("A parabola's width follows from its velocity: clear chu_b_m.")
    chute = size_chute(flow, slope, length, rules, setting)
    record.put_all(
        chu_kind=setting.kind,
        chu_b_m=chute.width,
        chu_hv=None if chute.aerated else setting.side,
        chu_wall_m=chute.wall,
        chu_len_m=chute.sloping_length,
        chu_n=chute.manning_n,
        chu_yc_m=chute.critical_depth,
        chu_e_m=chute.sill_energy,
        chu_y_m=chute.depth,
        chu_v_ms=chute.velocity,
        chu_vp_ms=chute.max_velocity,
        chu_sigma=chute.aerated.water_share if chute.aerated else None,
    )
    record.warn(*(f"{check}." for check in chute.checks if not check.passes))
    if not chute.aerated:
        record.note(f"The water leaves at {chute.velocity:.1f} m/s: protect the foot of the chute.")
    elif chute.max_velocity is None:
        record.warn("The velocity that the stones stand is not checked: give MAX_VELOCITY.")
    if chute.aerated and setting.stones and chute.depth < setting.stones.mean_roughness:
        record.warn("The water does not cover the stones, so the formulas are doubtful.")
    return chute
