"""Which field a column's heading names, and which it only resembles."""

from __future__ import annotations

import difflib
import re
import unicodedata
from functools import cache, lru_cache

from .fields import FIELDS

#: Units as people write them, without punctuation, each with its usual spelling.
_UNITS = {
    spelling: line.split()[0]
    for line in (
        *("m msnm masl mts metros metres meters mca", "mm", "cm", "km", "ft pies feet"),
        *("in pulg plg pulgadas inches", "m2", "km2", "ha has", "m3", "hm3", "mm3", "ft2", "ft3"),
        *("m3s m3seg", "ls lps lseg", "m3h", "lmin lpm", "gpm", "cfs", "ms mseg", "fts", "cms"),
        *("mmh mmhr", "inh", "min minutos minutes", "h hr hrs horas hours", "s seg", "kmh"),
        *("yr years anos", "pct", "permil", "deg grados degrees", "g gr", "kg", "kw", "hp", "kpa"),
    )
    for spelling in line.split()
}
_RATIO = "m/m"  # which would otherwise pass for millimetres
#: What people call the fields that have a default, so that a miss would not show.
_OTHER_NAMES = {
    "manning_n": ("n", "manning", "mannings n", "n de manning", "roughness", "rugosidad"),
    "barrels": ("cells", "celdas", "ojos", "conductos"),
    "runoff_c": ("c", "coeficiente de escorrentia", "runoff coefficient"),
    "cn": ("nc", "curve number", "numero de curva"),
    "return_yr": ("tr", "return period", "periodo de retorno"),
    "skew_deg": ("esviaje",),
    "slope_bar": ("pendiente",),
    "barrel_m": ("length", "longitud"),
    "demand_ls": ("demanda",),
}
_ALIKE = 0.87  # one letter wrong in eight, or missing in five


@lru_cache(maxsize=4096)
def plain(heading: str) -> str:
    """Its words, without accents, case or punctuation.

    >>> plain(" Caudal (m³/s) "), plain("% que pasa"), plain("Slope (m/m)")
    ('caudal m3 s', 'pct que pasa', 'slope')
    """
    text = re.sub(rf"(?<![a-z]){_RATIO}(?![a-z])", " ", heading.casefold())
    for sign, word in (("%", " pct "), ("‰", " permil "), ("η", "eta"), ("(°)", " deg ")):
        text = text.replace(sign, word)
    text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return " ".join(re.findall("[a-z0-9]+", text))


def unit_of(text: str) -> str | None:
    """The unit that is the whole of this text; empty for a pure number, None for anything else.

    >>> unit_of("(m³/s)"), unit_of("m.s.n.m."), unit_of("m/m"), unit_of("pipe")
    ('m3s', 'm', '', None)
    """
    letters = plain(text).replace(" ", "")
    return _UNITS.get(letters) if letters or (not text.isascii() and text.isalnum()) else ""


def split_unit(heading: str) -> tuple[str, str]:
    """
    >>> split_unit("Q (l/s)"), split_unit("span_m"), split_unit("barrels")
    (('q', 'ls'), ('span', 'm'), ('barrels', ''))
    """
    words = plain(heading).split()
    for cut in range(max(1, len(words) - 4), len(words)):
        if unit := _UNITS.get("".join(words[cut:])):
            return " ".join(words[:cut]), unit
    return " ".join(words), ""


def _stem(name: str) -> str:
    """A field's name without its unit."""
    stem, unit = split_unit(name)
    return stem if name in FIELDS and unit == unit_of(FIELDS[name].unit) else plain(name)


@cache
def _spellings() -> dict[tuple[str, str], str]:
    found = {}
    for name, field in FIELDS.items():
        if unit := unit_of(field.unit):
            found[_stem(name), unit] = found[plain(name), unit] = name
    return found | {(plain(name), ""): name for name in FIELDS}


def field_of(heading: str) -> str | None:
    """The field that it names, with the field's own unit or with none added.

    >>> [field_of(h) for h in ("Q (m³/s)", "Z bed (msnm)", "Manning n", "span (cm)", "z_bed (ft)")]
    ['q_m3s', 'z_bed', 'manning_n', None, None]
    """
    return _spellings().get((plain(heading), "")) or _spellings().get(split_unit(heading))


@lru_cache(maxsize=65536)
def resembles(heading: str, name: str) -> bool:
    """Whether it may be meant as ``name``: misspelt, or with another unit or none.

    >>> [resembles(h, "span_m") for h in ("Span (cm)", "span", "spann_m", "rise_m")]
    [True, True, True, False]
    """
    words, stem = plain(heading), split_unit(heading)[0]
    bare = plain(re.split(r"[(\[]", heading)[0])
    if {words, stem, bare} & {plain(name), _stem(name), *_OTHER_NAMES.get(name, ())}:
        return True
    if sorted(words.split()) == sorted(plain(name).split()):
        return True
    one, other = words.replace(" ", ""), name.replace("_", "")
    if re.sub("[^0-9]", "", one) != re.sub("[^0-9]", "", other):  # q20_m3s is not q200_m3s
        return False
    swapped = len(one) > 4 and sorted(one) == sorted(other) and one[0] == other[0]
    return swapped or difflib.SequenceMatcher(None, one, other).ratio() >= _ALIKE
