"""The reaches of a HEC-RAS geometry file. A line that is not understood stops the reading."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ...errors import CauceError
from ...hydraulics.reach import Bridge, Reach, RiverSection
from . import bridges, sections
from .lines import Entry, entries

NODE = "Type RM Length L Ch R"
_NODE_TYPES = {
    2: "a culvert",
    4: "multiple openings",
    5: "an inline structure",
    6: "a lateral structure",
}
_REFUSED = {
    r"Junct ": "a junction",
    r"Storage Area": "a storage area or a 2D flow area",
    r"Conn(ection)?\b": "a storage area connection",
    r"Pump": "a pump station",
    r"Pipe ": "a pipe network",
    r"Culvert|Multiple Barrel": "a culvert",
    r".*\bLid\b": "a section with a lid",
    r".*Vertical (n|k)\b": "roughness that varies with depth or flow",
    r".*Rough": "roughness factors",
    r"Abutment": "a sloping abutment",
    r"BR [UD] ": "a bridge's own internal sections",
}
# Drawing, bookkeeping, and tables that only unsteady runs use.
_HARMLESS = re.compile(
    r"Geom |Program Version|Viewing Rectangle|Reach XY|Rch Text|Reverse River|XS GIS|Node |"
    r"XS HTab|BC (Design|HTab|Use User|User HTab)|WSPro|Chan Stop|Use User Spec|User Spec|GIS |"
    r"Composite Channel Slope|LCMann|Exp/Cntr ?\(USF\)|XS Interp|Background|Picture"
)


@dataclass
class _Node:
    head: Entry
    body: list[Entry] = field(default_factory=list)


def reach_name(entry: Entry) -> str:
    return f"{entry.word(0)}, {entry.word(1)}"


def read_geometry(text: str, file: str, metres: float = 1.0) -> tuple[Reach, ...]:
    """``metres`` is the length of the file's unit. Reaches are named “River, Reach”."""
    reaches: dict[str, list[_Node]] = {}
    nodes: list[_Node] | None = None
    for entry in entries(text, file):
        if what := next((v for k, v in _REFUSED.items() if re.match(k, entry.key)), None):
            raise entry.refused(what)
        if entry.key.startswith("Ice "):
            _require_no_ice(entry)
        elif entry.key == "River Reach":
            if reach_name(entry) in reaches:
                raise entry.damaged("two reaches have this name")
            nodes = reaches[reach_name(entry)] = []
        elif entry.key == NODE and nodes is not None:
            if (kind := entry.count(0)) not in (1, 3):
                raise entry.refused(_NODE_TYPES.get(kind, f"a structure of type {kind}"))
            nodes.append(_Node(entry))
        elif nodes and _belongs(entry, nodes[-1]):
            nodes[-1].body.append(entry)
        elif not _HARMLESS.match(entry.key):
            raise entry.refused(f"“{entry.key[:40]}”")
    if not reaches or not all(reaches.values()):
        raise CauceError(f"{file} has a reach without sections, or no reach: check the plan.")
    return tuple(_reach(name, nodes, metres) for name, nodes in reaches.items())


def _require_no_ice(entry: Entry) -> None:
    """Without a thickness or a jam, the other properties of ice do nothing."""
    given = map(entry.optional, range(entry.value.count(",") + 1))
    if re.match("Ice (Thick|Is )", entry.key) and any(given):
        raise entry.refused("ice")


def _belongs(entry: Entry, node: _Node) -> bool:
    if node.head.count(0) == 1:
        return entry.key in sections.KEYS
    return entry.key in bridges.KEYS or entry.key.startswith("Deck Dist")


def _reach(name: str, nodes: list[_Node], metres: float) -> Reach:
    cut: list[RiverSection] = []
    spans: list[Bridge] = []
    for node in nodes:
        head = node.head
        if not head.word(1) or any(section.name == head.word(1) for section in cut):
            raise head.damaged("the river station is blank or repeated")
        if head.count(0) == 1:
            if node is not nodes[-1] and None in map(head.optional, (2, 3, 4)):
                raise head.damaged("a reach length is blank")
            cut.append(sections.read_section(head, node.body, metres))
        elif not cut or node is nodes[-1] or (spans and spans[-1].below == cut[-1].name):
            raise head.damaged("the bridge is not between two sections")
        else:
            spans.append(bridges.read_bridge(head, node.body, cut[-1], metres))
        for entry in (head, *node.body):
            entry.finish()
    return Reach(name, tuple(cut), tuple(spans))
