"""The XML of a QGIS style, and the quoting of its expressions."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from typing import Any

_TYPES = {bool: "bool", int: "int"}


def element(tag: str, /, *children: str, **attributes: object) -> str:
    """``children`` are XML already."""
    written = "".join(f' {key}="{_attribute(value)}"' for key, value in attributes.items())
    return f"<{tag}{written}>{''.join(children)}</{tag}>\n"


def _attribute(value: object) -> str:
    return escape(str(value)).replace("\n", "&#10;").replace("\t", "&#9;")


def option(value: Any, **name: str) -> str:
    """A value, or nested maps and lists of them, as QGIS stores settings."""
    if isinstance(value, Mapping):
        entries = (option(item, name=key) for key, item in value.items())
        return element("Option", *entries, type="Map", **name)
    if isinstance(value, list):
        return element("Option", *map(option, value), type="List", **name)
    text = str(value).lower() if isinstance(value, bool) else value
    return element("Option", type=_TYPES.get(type(value), "QString"), value=text, **name)


def literal(text: str) -> str:
    """``text`` as a string of an expression.

    >>> print(literal("Manning's n"))
    'Manning''s n'
    """
    return "'" + text.replace("\\", "\\\\").replace("'", "''") + "'"
