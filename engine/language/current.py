"""The language in use, and translation into it."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterator
from contextvars import ContextVar
from functools import cache

from ..places import RESOURCES
from .phrasebook import Phrasebook

LANGUAGES = {"en": "English", "es": "Español"}
TRANSLATIONS = RESOURCES / "translations"
# How the code puts its texts together.
_JOINED = {"es": (("{0} and {1}", "{0!t} y {1!t}"), ("{0} or {1}", "{0!t} o {1!t}"))}
_WITH_UNIT = ("{0} ({1})", "{0!t} ({1!t})")
_language = ContextVar("language", default="en")


def current() -> str:
    return _language.get()


@contextlib.contextmanager
def using(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def catalogue(language: str) -> dict[str, str | None]:
    """Each English text and its translation; None for one that stays as it is."""
    files = sorted((TRANSLATIONS / language).glob("*.json"))
    return {k: v for file in files for k, v in json.loads(file.read_text("utf-8")).items()}


@cache
def _phrasebook(language: str, backwards: bool = False) -> Phrasebook:
    entries = catalogue(language).items()
    pairs = [
        (english, other or english) for english, other in entries if other or "{" not in english
    ]
    pairs += [*_JOINED[language], _WITH_UNIT]
    return Phrasebook((pair[::-1] for pair in pairs) if backwards else pairs)


def tr(text: str, language: str | None = None) -> str:
    """One of Cauce's texts, with its values filled in, in ``language`` or the one in use."""
    language = language or current()
    return text if language == "en" else _phrasebook(language).translate(text)


def to_english(text: str, language: str) -> str:
    """The text that ``tr`` made this from; unchanged if that is not certain."""
    english = _phrasebook(language, backwards=True).translate(text)
    return english if tr(english, language) == text else text
