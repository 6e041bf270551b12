"""Aliases, editors, the attribute form and the attribute table."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from ..fields import FIELDS, GROUPS
from ..language import tr
from .markup import element, option

#: Groups of fields that share a tab. Any other group gets a tab of its own.
_TABS = {
    "Status": ("Every row",),
    "Place": ("Place", "Site", "Road flags"),
    "Basin": ("Basin", "Main channel", "Runoff", "Land cover", "Concentration time"),
    "Flow": ("Flow", "Flow by return period", "Flow comparison", "Flow coefficients"),
    "Flood": ("Flood", "Flood settings"),
    "Structure": ("Structure", "Allowance", "Existing culvert", "Pond"),
    "Ford": ("Ford", "Ford, given"),
    "Bridge": ("Bridge", "Bridge options"),
    "Culvert check": ("Culvert check", "Blocked inlet", "Replacement"),
    "Scour": (
        *("Foundation", "Bed material", "Scour", "Scour, check flood", "Scour, given"),
        *("Scour hydraulics", "Scour hydraulics, check flood"),
    ),
    "Protection": ("Protection", "Protection, given"),
}
#: Tabs that are hidden while a row has one of these structures.
_NOT_FOR = {"Ford": "'culvert', 'bridge'", "Bridge": "'culvert', 'ford'"}

# A verdict, not a password.
_VERDICTS = {"pass": "Passes", "fail": "Fails"}  # nosec B105
#: Fields that take one of a few words. A value that is not listed is shown in brackets, and kept.
WORDS = {
    "status": {"ok": "OK", "warning": "Warning", "error": "Error"},
    "structure": {"culvert": "Culvert", "ford": "Ford", "bridge": "Bridge"},
    "shape": {
        **{"circular": "Circular", "box": "Box", "ellipse": "Ellipse", "pipe_arch": "Pipe-arch"},
        **{"trapezoidal": "Trapezoidal ford", "triangular": "Triangular ford"},
        **{"parabolic": "Parabolic ford", "vented": "Vented ford"},
    },
    "importance": {"minor": "Minor culvert", "major": "Major culvert", "bridge": "Bridge"},
    "control": {"inlet": "Inlet control", "outlet": "Outlet control"},
    "verdict": _VERDICTS,
    "verdict_b": _VERDICTS,
}
_NULL = "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"  # how a QGIS value map spells an empty value
#: Typed freely, with the layer's own values as suggestions: a standard may bring any of them.
_SUGGESTED = ("material", "inlet", "q_method", "tc_method")
_LONG = ("notes", "xsection", "ground", "brg_xs", "alternates", "fails")
_BULKY = (
    *("anchor", "hypsometry", "long_prof", "xsection", "izz_hydro", "hyd_setup", "ground"),
    *("brg_xs", "brg_n", "sized_for", "png"),
)


def alias(name: str) -> str:
    field = FIELDS[name]
    return f"{tr(field.label)} ({tr(field.unit)})" if field.unit else tr(field.label)


def attributes(columns: Collection[str]) -> str:
    ours = [name for name in columns if name in FIELDS]
    table = (
        element("column", type="field", name=name, hidden=int(name in _BULKY), width=-1)
        for name in columns
    )
    return "".join(
        (
            element("fieldConfiguration", *map(_editor, ours)),
            element("aliases", *(element("alias", field=n, name=alias(n)) for n in ours)),
            element("attributetableconfig", element("columns", *table)),
            element("editorlayout", "tablayout"),
            element("attributeEditorForm", *_tabs(columns)),
        )
    )


def _editor(name: str) -> str:
    # Numbers too are typed as text: a spin box would round them, and has no empty value to type.
    kind = "TextEdit"
    settings: dict[str, Any] = {"IsMultiline": name in _LONG}
    if name in WORDS:
        words = [{tr(label): word} for word, label in WORDS[name].items()]
        kind, settings = "ValueMap", {"map": [{"—": _NULL}, *words]}
    elif name in _SUGGESTED:
        kind, settings = "UniqueValues", {"Editable": True}
    widget = element("editWidget", element("config", option(settings)), type=kind)
    return element("field", widget, name=name)


def _tabs(columns: Collection[str]) -> list[str]:
    placed = {group for groups in _TABS.values() for group in groups}
    topics = {**_TABS, **{group: (group,) for group in GROUPS if group not in placed}}
    tabs = []
    for topic, groups in topics.items():
        found = {g: [f.name for f in GROUPS[g] if f.name in columns] for g in groups}
        if filled := {group: names for group, names in found.items() if names}:
            tabs.append(_tab(topic, filled, "structure" in columns))
    if own := [name for name in columns if name not in FIELDS]:
        tabs.append(_tab("Your fields", {"Your fields": own}, False))
    return tabs


def _tab(topic: str, groups: Mapping[str, list[str]], has_structure: bool) -> str:
    parts = []
    for group, names in groups.items():
        fields = [element("attributeEditorField", name=name, showLabel=1) for name in names]
        plain = len(groups) == 1 or group == topic
        parts += fields if plain else [_container(group, fields, groupBox=1)]
    if has_structure and topic in _NOT_FOR:
        shown = f"coalesce(\"structure\", '') NOT IN ({_NOT_FOR[topic]})"
        return _container(
            topic, parts, groupBox=0, visibilityExpressionEnabled=1, visibilityExpression=shown
        )
    return _container(topic, parts, groupBox=0)


def _container(name: str, parts: list[str], **settings: object) -> str:
    return element(
        "attributeEditorContainer", *parts, name=tr(name), columnCount=1, showLabel=1, **settings
    )
