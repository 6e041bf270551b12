"""The one table of attributes. It feeds layer aliases, help, the report and the manual."""

from . import (
    alignments,
    bridges,
    classical,
    documents,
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
from .field import Groups

_TOPICS = (
    terrain,
    rainfall,
    runoff,
    flows,
    floods,
    records,
    structures,
    fords,
    inventory,
    classical,
    rivers,
    profiles,
    bridges,
    scour,
    protection,
    alignments,
    documents,
)
GROUPS: Groups = {name: group for topic in _TOPICS for name, group in topic.GROUPS.items()}
FIELDS = {field.name: field for group in GROUPS.values() for field in group}


def names(*groups: str) -> tuple[str, ...]:
    return tuple(field.name for group in groups for field in GROUPS[group])
