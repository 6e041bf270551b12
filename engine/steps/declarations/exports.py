"""The schedule, the drawing and the package."""

from ..parameters import Output, Tool

OUTPUTS: tuple[Output, ...] = ()

TOOLS: tuple[Tool, ...] = ()
