"""Every tool, declared once."""

from .declarations import (
    alignments,
    classical,
    documents,
    exports,
    floods,
    flows,
    fords,
    inventory,
    profiles,
    protection,
    rainfall,
    records,
    rivers,
    runoff,
    scour,
    structures,
    terrain,
)
from .declarations.dialogs import arranged

_TOPICS = (
    terrain,
    runoff,
    rainfall,
    flows,
    floods,
    records,
    structures,
    fords,
    inventory,
    classical,
    rivers,
    profiles,
    scour,
    protection,
    alignments,
    documents,
    exports,
)
TOOLS = {tool.name: arranged(tool) for topic in _TOPICS for tool in topic.TOOLS}
