"""Numbers that people typed, alone and in lists."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

from .errors import CauceError

_PLAIN = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+([eE][+-]?[0-9]+)?")
#: By decimal mark, a number with the other mark between its thousands.
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?"),
}
_SPACED = re.compile(r"[+-]?[1-9][0-9]{0,2}(\s[0-9]{3})+([.,][0-9]+)?")
_DOUBTFUL = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_TIDY = str.maketrans("−–", "--", "\u200b\ufeff")
#: The marks of values that prove both a decimal point and a decimal comma.
MIXED = "mixed"


def _tidy(text: str) -> str:
    return text.translate(_TIDY).strip()


def is_doubtful(value: object) -> bool:
    """Whether it is written as 1.250 or 1,250, which only other numbers can settle."""
    return isinstance(value, str) and bool(_DOUBTFUL.fullmatch(_tidy(value)))


def decimal_mark(values: Iterable[object]) -> str | None:
    """The marks that these values prove: that of thousands, if any, then the decimal one.

    >>> decimal_mark(["1,234", "56,7"]), decimal_mark(["1.234,5"]), decimal_mark(["1,234", "56"])
    (',', '.,', None)
    """
    proven = set()
    for text in {_tidy(value) for value in values if isinstance(value, str)}:
        if ("." not in text and "," not in text) or _DOUBTFUL.fullmatch(text):
            continue
        text = "".join(text.split()) if _SPACED.fullmatch(text) else text
        forms = ((".", _PLAIN), (",", _COMMA), (",.", _GROUPED["."]), (".,", _GROUPED[","]))
        proven |= {mark for mark, form in forms if form.fullmatch(text)}
    return MIXED if len({mark[-1] for mark in proven}) > 1 else max(proven, key=len, default=None)


def column_mark(values: Sequence[object], around: str | None = None) -> str | None:
    """The marks of one column or list. ``around`` are those of its whole table.

    Beside 800, and with no decimal point anywhere, 1.200 is in doubt:

    >>> column_mark(["800", "1.200"]), column_mark(["800", "1.200"], "."), column_mark(["1.200"])
    ('mixed', '.', None)
    """
    own = decimal_mark(values)
    if own and around and around != MIXED and around.endswith(own):
        return around
    hundreds = any(isinstance(v, str) and re.fullmatch("[1-9][0-9]{2}", v) for v in values)
    return own or around or (MIXED if hundreds else None)


def parse_number(value: object, mark: str | None = None) -> float | None:
    """A finite number, or None for an empty value. ``mark`` is from :func:`decimal_mark`.

    >>> parse_number(" 12,5 "), parse_number("1.234,5"), parse_number("1 250"), parse_number("")
    (12.5, 1234.5, 1250.0, None)
    """
    if value is None:
        return None
    if isinstance(value, float | bool):
        number = float(value)
    elif text := _tidy(str(value)):
        number = _from_text(text, mark)
    else:
        return None
    if math.isinf(number):
        raise CauceError(f"“{value}” is too large: write a finite number.")
    return None if math.isnan(number) else number


def _from_text(text: str, mark: str | None) -> float:
    if _DOUBTFUL.fullmatch(text):
        return _settled(text, mark)
    if _SPACED.fullmatch(text):
        text = "".join(text.split())
    if _PLAIN.fullmatch(text) or _COMMA.fullmatch(text):
        return float(text.replace(",", "."))
    for decimal, thousands in (".,", ",."):
        if _GROUPED[decimal].fullmatch(text):
            return float(text.replace(thousands, "").replace(decimal, "."))
    raise CauceError(f"“{text}” is not a number: correct it or leave it empty.")


def _settled(text: str, mark: str | None) -> float:
    """Decimals of one kind do not make thousands of the other: two hands may have typed them."""
    sign = text[-4]
    if (mark or ".").endswith(sign):
        return float(text.replace(",", "."))
    if mark and mark.startswith(sign):
        return float(text.replace(sign, ""))
    if sign == ",":
        raise CauceError(
            f"the comma in “{text}” may mark decimals or thousands: write the number "
            "with a decimal point and no other separator."
        )
    raise CauceError(
        f"the point in “{text}” may mark decimals or thousands: write the number with no "
        "separator of thousands, or add a zero to its decimals."
    )


def parse_list(text: str, name: str) -> list[float]:
    """The numbers typed in ``name``, between spaces, semicolons, or commas with a space.

    >>> parse_list("0,30 0,375", "DIAMETERS"), parse_list("80, 120.5; 200", "FLOWS")
    ([0.3, 0.375], [80.0, 120.5, 200.0])
    """
    parts = [part.strip() for part in text.split(";") if part.strip()]
    for part in parts:
        if _SPACED.fullmatch(part) and len(parts) > 1:
            raise CauceError(
                f"In {name}, “{part}” may be one number or several: write thousands with no "
                "space, and a semicolon after each value."
            )
    typed = " ".join(parts).split()
    words = [word for word in (word.rstrip(",") for word in typed) if word]
    commas_part = ";" not in text and (len(words) == 1 or words != typed)
    if any(w.count(",") > 1 or (commas_part and re.match("[1-9][0-9.]*,", w)) for w in words):
        raise CauceError(
            f"In {name}, a comma may mark decimals or part two values: put a semicolon after "
            "each value."
        )
    return _numbers(words, column_mark(words), name)


def parse_groups(text: str, size: int, name: str) -> list[tuple[float, ...]] | None:
    """Entries of ``size`` numbers joined by colons; None if the text has another form.

    >>> parse_groups("-4:3, 0 : 0; 4:3,5", 2, "xsection"), parse_groups("1:2 3", 2, "xsection")
    ([(-4.0, 3.0), (0.0, 0.0), (4.0, 3.5)], None)
    """
    joined = ":".join(part.strip() for part in text.replace(";", " ").split(":"))
    entries = (entry.rstrip(",") for entry in joined.split())
    groups = [entry.split(":") for entry in entries if entry]
    if any(len(group) != size or not all(group) for group in groups):
        return None
    words = [word for group in groups for word in group]
    numbers = _numbers(words, decimal_mark(words) if "," in text else None, name)
    return [tuple(numbers[start : start + size]) for start in range(0, len(numbers), size)]


def _numbers(words: Sequence[str], mark: str | None, name: str) -> list[float]:
    try:
        numbers = [_from_text(_tidy(word), mark) for word in words]
        return [parse_number(number) or 0.0 for number in numbers]
    except CauceError as error:
        raise CauceError(f"In {name}, {error}") from None


def station_label(metres: float) -> str:
    """
    >>> station_label(12345.64), station_label(999.96), station_label(-8.25)
    ('12+345.6', '1+000.0', '-0+008.2')
    """
    tenths = round(abs(metres) * 10)
    sign = "-" if metres < 0 and tenths else ""
    return f"{sign}{tenths // 10_000}+{tenths % 10_000 / 10:05.1f}"
