"""Text files in whatever encoding people's programs saved them."""

from __future__ import annotations

import codecs
import re
import unicodedata
from pathlib import Path

from .. import limits
from ..errors import CauceError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: str | Path, most: int = limits.FILE_BYTES) -> bytes:
    path = Path(path)
    try:
        limits.check_bytes(path.name, path.stat().st_size, most)
        return path.read_bytes()
    except OSError as error:
        raise CauceError(
            f"The file {path} cannot be read ({error.strerror}): check its path."
        ) from None


def decode(data: bytes) -> str:
    """By the byte-order mark; else UTF-16 if half the bytes are zero; else UTF-8 or a code page.

    >>> decode("Año".encode("utf-16")), decode("Año".encode("cp1252"))
    ('Año', 'Año')
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    if encoding:
        text = data.decode(encoding, errors="replace")
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.decode(_code_page(data), errors="replace")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    return unicodedata.normalize("NFC", text.rstrip("\x1a\0"))


def _code_page(data: bytes) -> str:
    """Windows-1252, unless only Excel's CSV for MS-DOS or Macintosh puts accents within words.

    >>> [decode("Sección".encode(page)) for page in ("cp850", "mac_roman")]
    ['Sección', 'Sección']
    """
    for page, letters in (("cp1252", "áéíóúñÁÉÍÓÚÑ"), ("cp850", "éíóúñ"), ("mac_roman", "áéóúñ")):
        after = b"[A-Za-z]" if page == "cp1252" else b"[a-z]"
        if re.search(b"[A-Za-z][" + letters.encode(page) + b"]+" + after, data):
            return page
    return "cp1252"


def fold(text: object) -> str:
    """A heading without accents, case or punctuation, for matching.

    >>> fold(" Precipitación (mm) ")
    'precipitacion mm'
    """
    letters = unicodedata.normalize("NFKD", "" if text is None else str(text)).casefold()
    plain = (c if c.isalnum() else " " for c in letters if not unicodedata.combining(c))
    return " ".join("".join(plain).split())


def road_order(name: str) -> tuple[bool, str, str]:
    """A sort key that puts route 2 before route 10, and a road without a name last."""
    return not name, re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), fold(name)), name
