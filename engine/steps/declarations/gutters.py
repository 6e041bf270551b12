"""Ditch sections, kerbs and chutes."""

from ..parameters import Tool

TOOLS: tuple[Tool, ...] = ()
