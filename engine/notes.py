"""The ``notes`` attribute: one line per note, as ``[tool] level: text``."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from .language import to_english, tr

STATUSES = ("ok", "warning", "error")
# The word for the level tells the language that the note was stored in.
_WORDS = {
    "en": {"note": "note", "warning": "warning", "error": "error"},
    "es": {"note": "nota", "warning": "aviso", "error": "fallo"},
}
_LEVELS = {word: (code, level) for code in _WORDS for level, word in _WORDS[code].items()}
_START = re.compile(rf"\[(\w+)\] ({'|'.join(_LEVELS)}): ")
_CUT_BYTES = (252, 253, 254)  # a shapefile's limit, less a last space or half a letter
CUT = "A shapefile cut these notes short, so warnings may be missing: use a GeoPackage."


class Note(NamedTuple):
    tool: str  # empty for the user's own text
    level: str  # note, warning or error
    text: str

    def __str__(self) -> str:
        return f"[{self.tool}] {self.level}: {self.text}" if self.tool else self.text


def parse(notes: object) -> list[Note]:
    """The notes, with Cauce's own in English.

    >>> [note.level for note in parse("Seen on site\\n[basins] warning: Cut by the edge.")]
    ['note', 'warning']
    """
    found = []
    for line in str(notes or "").splitlines():
        # Some formats and editors join the lines, so a note may start anywhere.
        own_text, *rest = _START.split(line)
        if own_text.strip():
            found.append(Note("", "note", own_text.strip()))
        found += [_note(*rest[i : i + 3]) for i in range(0, len(rest), 3)]
    return found


def _note(tool: str, word: str, text: str) -> Note:
    language, level = _LEVELS[word]
    text = text.strip()
    return Note(tool, level, text if language == "en" else to_english(text, language))


def translated(notes: object, language: str) -> str:
    """The attribute's text in ``language``. The user's own lines stay as they are."""
    return "\n".join(
        str(note._replace(level=_WORDS[language][note.level], text=tr(note.text, language)))
        if note.tool
        else note.text
        for note in parse(notes)
    )


def worst(notes: Iterable[Note]) -> str:
    levels = {note.level for note in notes}
    return next((status for status in ("error", "warning") if status in levels), "ok")


def mended(notes: str) -> str:
    """If a shapefile cut one of our notes, say so, lest half a number pass for a whole one.

    >>> [note.text[-8:] for note in parse(mended("[size] note: " + "x" * 235 + " is 12"))]
    ['xxx is …', 'Package.']
    """
    last = notes.rpartition("\n")[2]
    is_whole = re.search(r"[.…]$", last)
    if len(notes.encode(errors="replace")) not in _CUT_BYTES or is_whole or last[:1] != "[":
        return notes
    return re.sub(r"\S*\Z", "…", notes, count=1) + f"\n{Note('input', 'note', CUT)}"
