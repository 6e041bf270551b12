"""The section of a ditch that was laid out on the terrain, where its grade is seldom even."""

from __future__ import annotations

from dataclasses import replace

from ..design.ditches import Setting, size_ditch
from ..design.standard import DitchRules
from ..terrain.ditch_grades import Grades
from .ditch_rows import LEAST_FLOW, ditch_setting, put_ditch
from .parameters import Inputs
from .records import Record

_EVEN = 0.02  # grades that differ by less than this share are the same


def put_graded_ditch(record: Record, grades: Grades, rules: DitchRules, inputs: Inputs) -> None:
    """As deep as its flattest part needs, and lined as its steepest needs."""
    setting = ditch_setting(inputs, record.text("dit_kind"))
    if grades.sizing < (1 - _EVEN) * grades.mean:
        slope = record.put("slope", grades.sizing)
        record.note(
            f"Its mean grade is {100 * grades.mean:.2f} %, but its flattest part governs: it is "
            f"sized for {100 * slope:.2f} %."
        )
        if grades.is_dug and grades.mean >= rules.min_slope:
            record.warn(
                f"Part of it is nearly level: dig that to a grade of {100 * rules.min_slope:g} %."
            )
    if grades.steepest > (1 + _EVEN) * grades.sizing:
        setting = _for_the_steepest(record, grades, rules, setting)
    with record.acting_as("ditchsize"):
        put_ditch(record, rules, setting)


def _for_the_steepest(
    record: Record, grades: Grades, rules: DitchRules, setting: Setting
) -> Setting:
    flow = max(grades.share * (record.number("q_m3s") or 0.0), LEAST_FLOW)
    length = grades.share * record.positive("length_m")
    steep = size_ditch(flow, grades.steepest, length, rules, setting)
    is_bare = steep.lining in ("none", "grass")
    if steep.velocity > steep.surface.max_velocity or (
        is_bare and grades.steepest > rules.max_unlined_slope
    ):
        record.warn(
            f"Its steepest part, at {100 * grades.steepest:.1f} % and {steep.velocity:.1f} m/s, is "
            "too much for its surface: step it there, or give it a harder lining."
        )
    elif setting.ground and not setting.lining and not is_bare:
        record.note(f"It is lined for its steepest part, at {100 * grades.steepest:.1f} %.")
    return setting if is_bare else replace(setting, lining=steep.lining)
