"""The ``locked`` attribute."""

from __future__ import annotations

import re


def locked_names(locked: object) -> list[str]:
    """Each once, in the order typed.

    >>> locked_names("Span_m, q_m3s span_m"), locked_names(None)
    (['span_m', 'q_m3s'], [])
    """
    return list(dict.fromkeys(re.findall(r"\w+", str(locked or "").lower())))
