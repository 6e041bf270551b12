"""The one table of attributes. It feeds layer aliases, help, the report and the manual."""

from . import (
    alignments,
    bridges,
    channels,
    classical,
    ditches,
    documents,
    floods,
    flows,
    fords,
    gutters,
    inventory,
    pipes,
    profiles,
    protection,
    rainfall,
    records,
    rivers,
    runoff,
    scour,
    sewers,
    structures,
    subdrains,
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
    ditches,
    gutters,
    subdrains,
    channels,
    sewers,
    pipes,
    alignments,
    documents,
)
GROUPS: Groups = {name: group for topic in _TOPICS for name, group in topic.GROUPS.items()}
FIELDS = {field.name: field for group in GROUPS.values() for field in group}


def names(*groups: str) -> tuple[str, ...]:
    return tuple(field.name for group in groups for field in GROUPS[group])
