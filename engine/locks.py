"""The ``locked`` attribute."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .fields import names

_OF_A_FORD = (*names("Structure"), *names("Ford"))
_GIVEN_TO_A_FORD = (
    *("structure", "shape", "span_m", "rise_m", "manning_n", "barrels", "z_tail", "vent_m"),
    *("d50_m", "d50_up_m", "apron_m", "apron_up_m", "cutoff_m"),
)


def locked_names(locked: object) -> list[str]:
    """Each once, in the order typed.

    >>> locked_names("Span_m, q_m3s span_m"), locked_names(None)
    (['span_m', 'q_m3s'], [])
    """
    return list(dict.fromkeys(re.findall(r"\w+", str(locked or "").lower())))


def idle_in_a_ford(locked: Iterable[str]) -> list[str]:
    """The locks that a ford is not computed from, so that its other figures do not follow them.

    >>> idle_in_a_ford(["q_m3s", "span_m", "slope_ford"])
    ['slope_ford']
    """
    return [name for name in locked if name in _OF_A_FORD and name not in _GIVEN_TO_A_FORD]
