"""Built channels."""

from ..parameters import Tool

TOOLS: tuple[Tool, ...] = ()
