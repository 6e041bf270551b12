"""Ditches and relief culverts along a road."""

from ..parameters import Tool

TOOLS: tuple[Tool, ...] = ()
