"""Numbers that people typed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from .errors import CauceError

_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+([eE][+-]?[0-9]+)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?"),
}


def _tidy(text: str) -> str:
    return text.strip().replace("−", "-")


def decimal_mark(values: Iterable[object]) -> str | None:
    """The decimal mark that these values prove, if they prove exactly one.

    >>> decimal_mark(["1,234", "56,7"]), decimal_mark(["1,234", "56"])
    (',', None)
    """
    texts = {_tidy(value) for value in values if isinstance(value, str)}
    point = any("." in t and _PLAIN.fullmatch(t) and not _GROUPED[","].fullmatch(t) for t in texts)
    comma = any(_COMMA.fullmatch(t) and not _GROUPED["."].fullmatch(t) for t in texts)
    return None if point == comma else "." if point else ","


def parse_number(value: object, mark: str | None = None) -> float | None:
    """A finite number, or None for an empty value. ``mark`` is the decimal mark, if known.

    >>> parse_number(" 12,5 "), parse_number("1.234,5"), parse_number("")
    (12.5, 1234.5, None)
    """
    if value is None:
        return None
    if isinstance(value, int | float):
        number = float(value)
    elif text := _tidy(str(value)):
        number = _from_text(text, mark)
    else:
        return None
    if math.isinf(number):
        raise CauceError(f"“{value}” is too large: write a finite number.")
    return None if math.isnan(number) else number


def _from_text(text: str, mark: str | None) -> float:
    both = "." in text and "," in text
    for decimal, thousands in (".,", ",."):
        if (both or mark == decimal) and _GROUPED[decimal].fullmatch(text):
            return float(text.replace(thousands, "").replace(decimal, "."))
    if _PLAIN.fullmatch(text):
        return float(text)
    if mark is None and _GROUPED["."].fullmatch(text):
        raise CauceError(
            f"the comma in “{text}” may mark decimals or thousands: write the number "
            "with a decimal point and no other separator."
        )
    if _COMMA.fullmatch(text):
        return float(text.replace(",", "."))
    raise CauceError(f"“{text}” is not a number: correct it or leave it empty.")


def station_label(metres: float) -> str:
    """
    >>> station_label(12345.64), station_label(999.96), station_label(-8.25)
    ('12+345.6', '1+000.0', '-0+008.2')
    """
    tenths = round(abs(metres) * 10)
    sign = "-" if metres < 0 and tenths else ""
    return f"{sign}{tenths // 10_000}+{tenths % 10_000 / 10:05.1f}"
