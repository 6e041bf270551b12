"""The calculation report."""

from ..parameters import Output, Parameter, Tool
from .general import REPORT

OPTIONS = (Parameter("TITLE", "text", "Title", "Of the report.", "Drainage study"),)
OUTPUTS: tuple[Output, ...] = (REPORT,)

TOOLS: tuple[Tool, ...] = ()
