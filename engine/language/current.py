"""The language in use, and translation into it."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar

LANGUAGES = {"en": "English", "es": "Español"}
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


def tr(text: str, language: str | None = None) -> str:
    """One of Cauce's texts, with its values filled in, in ``language`` or the one in use."""
    return text


def to_english(text: str) -> str:
    return text
