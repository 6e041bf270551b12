"""A tool's labels and help, in the interface's language."""

from __future__ import annotations

import math
from html import escape

from ..engine.steps.parameters import FILE_KINDS, Output, Parameter, Tool
from .language import tr

_LAYERS = {
    "points": "A layer of points.",
    "lines": "A layer of lines.",
    "polygons": "A layer of polygons.",
    "vectors": "A vector layer.",
    "table": "A table, or a layer if its rows have a geometry.",
}
_CONTENTS = {
    "CROSSINGS": "One point for each crossing, with all that is known of it and its notes.",
    "BASINS": "The whole basin upstream of each crossing, joined to it by id.",
    "CHANNELS": "The longest flow path of each basin, joined to its crossing by id.",
    "STREAMS": "The drainage network, with the area that each reach drains.",
    "ROAD_FLAGS": "The road's sags, and the stretches where a stream runs beside it.",
    "PONDS": "The ground under the headwater of each culvert or ford.",
    "SECTIONS": "Lines across the stream, with their ground and roughness.",
    "FLOOD_EXTENT": "The ground under the computed water levels.",
}


def title(parameter: Parameter) -> str:
    label = tr(parameter.label)
    return f"{label} ({tr(parameter.unit)})" if parameter.unit else label


def _figure(value: float) -> str:
    """Without an exponent or trailing zeros."""
    return f"{value:.9f}".rstrip("0").rstrip(".")


def _range(parameter: Parameter) -> str:
    low, high = (_figure(limit) for limit in (parameter.minimum, parameter.maximum))
    if math.isinf(parameter.maximum):
        return "" if math.isinf(parameter.minimum) else f"≥ {low}"
    return f"≤ {high}" if math.isinf(parameter.minimum) else f"{low} … {high}"


def _default(parameter: Parameter) -> str:
    if parameter.kind == "choice":
        return tr(dict(parameter.options)[parameter.default])
    if parameter.kind == "flag":
        return tr("Yes" if parameter.default else "No")
    if parameter.kind in ("number", "integer"):
        return f"{_figure(parameter.default)} {tr(parameter.unit)}".strip()
    return str(parameter.default)


def parameter_help(parameter: Parameter) -> str:
    """What it is for, then its range and its default with their unit; as HTML."""
    sentences = [tr(parameter.help)]
    if limits := _range(parameter):
        limits = f"{limits} {tr(parameter.unit)}".strip()
        sentences.append(tr(f"Range: {limits}."))
    if parameter.default not in (None, ""):
        sentences.append(tr(f"Default: {_default(parameter)}."))
    return escape(" ".join(sentences), quote=False)


def output_help(output: Output) -> str:
    if output.kind in FILE_KINDS:
        sentences = [f"A file in the {FILE_KINDS[output.kind]} format."]
    else:
        sentences = [_CONTENTS.get(output.name) or _LAYERS[output.kind]]
    sentences += [] if output.by_default else ["Made only if you ask for it."]
    return escape(" ".join(map(tr, sentences)), quote=False)


def tool_help(tool: Tool) -> str:
    parts = {
        "Parameters": [(title(p), parameter_help(p)) for p in tool.parameters if not p.advanced],
        "Outputs": [(tr(output.label), output_help(output)) for output in tool.outputs],
        "Advanced parameters": [
            (title(p), parameter_help(p)) for p in tool.parameters if p.advanced
        ],
    }
    lines = [escape(tr(tool.help), quote=False)]  # QGIS makes a paragraph of each
    for heading, entries in parts.items():
        lines += [f"<h3>{tr(heading)}</h3>"] if entries else []
        lines += [f"<b>{escape(name, quote=False)}</b>: {text}" for name, text in entries]
    return "\n".join(lines)
