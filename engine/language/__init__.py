"""Cauce's words in other languages. The code speaks English; its finished texts are translated."""

from .current import LANGUAGES, current, to_english, tr, using

__all__ = ["LANGUAGES", "current", "to_english", "tr", "using"]
