"""Pressure pipes and pumps."""

from ..parameters import Tool

TOOLS: tuple[Tool, ...] = ()
