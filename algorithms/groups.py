"""The groups of the toolbox."""

from __future__ import annotations

from ..engine.places import RESOURCES
from .language import tr

#: A tool's group, in the order of the work, and its id, which is also the name of its icon.
GROUP_IDS = {
    "Study": "study",
    "Terrain": "terrain",
    "Hydrology": "hydrology",
    "Structures": "structures",
    "Rivers and bridges": "rivers",
    "Roadside drainage": "roadside",
    "Channels and pipes": "pipes",
}


def group_id(group: str) -> str:
    return GROUP_IDS.get(group) or group.lower().replace(" ", "_")


def group_name(group: str) -> str:
    """Numbered, because the toolbox sorts its groups by name."""
    return f"{list(GROUP_IDS).index(group) + 1}. {tr(group)}" if group in GROUP_IDS else tr(group)


def icon_path(group: str = "") -> str:
    """The group's own icon, or else Cauce's."""
    own = RESOURCES / "icons" / f"{group_id(group)}.svg"
    return str(own if own.is_file() else own.with_name("cauce.svg"))
