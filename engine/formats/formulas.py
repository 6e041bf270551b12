"""Text in a CSV file that a spreadsheet would run as a formula."""

from __future__ import annotations

import re
from typing import Any

# Apostrophes already there count, so that taking one off always gives the original.
_FORMULA = re.compile(r"'*[\s\x00-\x1f]*[=+\-@]")
_NEGATIVE = re.compile(r"-[0-9]*[.,]?[0-9]+([eE][+-]?[0-9]+)?")


def guarded(value: Any) -> Any:
    """
    >>> guarded("=1+1"), guarded("-2.5"), guarded(-2.5)
    ("'=1+1", '-2.5', -2.5)
    """
    if isinstance(value, str) and _FORMULA.match(value) and not _NEGATIVE.fullmatch(value):
        return f"'{value}"
    return value


def unguarded(value: Any) -> Any:
    """
    >>> unguarded("'=1+1"), unguarded("'t Zand")
    ('=1+1', "'t Zand")
    """
    if isinstance(value, str) and value.startswith("'") and _FORMULA.match(value):
        return value[1:]
    return value
