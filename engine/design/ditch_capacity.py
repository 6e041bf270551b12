"""What the largest ditch carries, quickly enough to try every place for a relief culvert."""

from __future__ import annotations

import math
from functools import lru_cache

from .ditches import Setting, largest_flow
from .standard import DitchRules

# Between the grades, and the lengths, at which it is computed.
_GRADE_RATIO, _LENGTH_RATIO = 1.1, 1.5
_LEVEL = 1e-4


def safe_flow(slope: float, length: float, rules: DitchRules, setting: Setting) -> float:
    """A little less than ``largest_flow``.

    Either neighbouring grade may govern, since the velocity limit makes a steeper ditch carry less.
    """
    grade = math.floor(math.log(slope / _LEVEL, _GRADE_RATIO)) if slope >= _LEVEL else -1
    part, reach = math.modf(math.log(max(length, 1.0), _LENGTH_RATIO))
    shorter, longer = (
        min(_at(g, r, rules, setting) for g in (grade, grade + 1)) for r in (reach, reach + 1)
    )
    return 0.985 * (shorter + part * (longer - shorter))  # room for the curve, and for rounding


@lru_cache(maxsize=8192)
def _at(grade: int, reach: float, rules: DitchRules, setting: Setting) -> float:
    slope = 0.0 if grade < 0 else _LEVEL * _GRADE_RATIO**grade
    return largest_flow(slope, _LENGTH_RATIO**reach, rules, setting)
