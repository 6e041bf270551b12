"""Subdrains."""

from ..parameters import Tool

TOOLS: tuple[Tool, ...] = ()
