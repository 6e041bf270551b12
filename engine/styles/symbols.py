"""Symbols, and the rules that give them to features. Sizes are in millimetres."""

from __future__ import annotations

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..language import tr
from .markup import element, option

_CLASSES = {"marker": "SimpleMarker", "line": "SimpleLine", "fill": "SimpleFill"}
_WARNING, _ERROR = "#ff8c00", "#e00018"


@dataclass(frozen=True)
class Symbol:
    kind: str  # marker, line or fill
    settings: Mapping[str, str]
    expressions: Mapping[str, str] = field(default_factory=dict)  # settings that vary by feature


@dataclass(frozen=True)
class Rule:
    """One line of the legend. Without a ``condition`` it draws every feature."""

    symbol: Symbol
    label: str = ""
    condition: str = ""


def _rgba(colour: str) -> str:
    """From #rrggbb or #rrggbbaa."""
    return ",".join(map(str, bytes.fromhex(colour[1:].ljust(8, "f"))))


def marker(
    shape: str, colour: str, size: float, outline: str = "#1a1a1a", width: float = 0.25
) -> Symbol:
    settings = {"name": shape, "color": _rgba(colour), "size": str(size)}
    return Symbol(
        "marker", settings | {"outline_color": _rgba(outline), "outline_width": str(width)}
    )


def line(colour: str, width: float, style: str = "solid", varying_width: str = "") -> Symbol:
    settings = {"line_color": _rgba(colour), "line_width": str(width), "line_style": style}
    varying = {"outlineWidth": varying_width} if varying_width else {}
    return Symbol("line", settings | {"capstyle": "round", "joinstyle": "round"}, varying)


def fill(colour: str, outline: str, width: float, style: str = "solid") -> Symbol:
    settings = {"color": _rgba(colour), "outline_color": _rgba(outline), "style": style}
    return Symbol("fill", settings | {"outline_width": str(width)})


def alerts(kind: str) -> list[Rule]:
    """What goes under a feature with a warning or an error: they differ in shape as in colour."""
    warning, error = {
        "marker": (
            marker("circle", "#ff8c0050", 5.0, _WARNING, 0.45),
            marker("square", _ERROR, 5.2, "#5c000a", 0.4),
        ),
        "line": (line("#ff8c0090", 1.2), line("#e0001890", 2.0, "dot")),
        "fill": (fill("#00000000", _WARNING, 0.8), fill(_ERROR, _ERROR, 0.8, "b_diagonal")),
    }[kind]
    return [
        Rule(warning, "With warnings", "\"status\" = 'warning'"),
        Rule(error, "With errors", "\"status\" = 'error'"),
    ]


def renderer(rules: Sequence[Rule], beneath: Sequence[Rule] = ()) -> str:
    """The legend lists ``rules`` and then ``beneath``, which the map draws under them all."""
    every = [*rules, *beneath]
    symbols = element(
        "symbols", *(_symbol(r.symbol, n, int(n < len(rules))) for n, r in enumerate(every))
    )
    if len(every) == 1 and not every[0].condition:
        return element("renderer-v2", symbols, type="singleSymbol")
    entries = (
        element("rule", key=_key(n), symbol=n, label=tr(rule.label), filter=rule.condition)
        for n, rule in enumerate(every)
    )
    tree = element("rules", *entries, key=_key(len(every)))
    return element("renderer-v2", tree, symbols, type="RuleRenderer")


def _key(number: int) -> str:
    return "{" + str(uuid.UUID(int=number + 1)) + "}"


def _symbol(symbol: Symbol, name: int, level: int) -> str:
    parts = [option(symbol.settings)]
    if symbol.expressions:
        varying = {
            setting: {"active": True, "type": 3, "expression": expression}
            for setting, expression in symbol.expressions.items()
        }
        collection = option({"type": "collection", "properties": varying})
        parts.append(element("data_defined_properties", collection))
    layer = element("layer", *parts, **{"class": _CLASSES[symbol.kind], "pass": level}, enabled=1)
    return element("symbol", layer, type=symbol.kind, name=name, alpha=1, clip_to_extent=1)
