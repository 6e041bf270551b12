"""Storm sewers and roof drains."""

from ..parameters import Tool

TOOLS: tuple[Tool, ...] = ()
