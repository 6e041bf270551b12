"""The study that a project remembers: its parameters and its layers."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qgis import core

from ..algorithms.language import tr
from ..engine.errors import CauceError
from ..engine.steps.parameters import LAYER_KINDS
from ..engine.steps.tools import TOOLS

FORMAT = 1
PARAMETERS = {p.name: p for p in TOOLS["study"].parameters if p.name != "OUTLETS"}
MAP_KINDS = (*LAYER_KINDS, "raster", "map")
_ENTRY = ("cauce", "study")


@dataclass
class Study:
    #: Plain values; a choice's key; {"layer": id, "features": [...]}; or {"file": path}.
    parameters: dict[str, Any] = field(default_factory=dict)
    layers: dict[str, str] = field(default_factory=dict)  # ids, by output
    folder: str = ""

    def layer(self, output: str) -> core.QgsVectorLayer | None:
        layer = core.QgsProject.instance().mapLayer(self.layers.get(output, ""))
        return layer if layer is not None and layer.isValid() else None

    def store(self) -> None:
        project = core.QgsProject.instance()
        parameters = {
            name: {**value, "relative": project.writePath(value["file"])}
            if isinstance(value, dict) and "file" in value
            else value
            for name, value in self.parameters.items()
        }
        entry = {"format": FORMAT, "parameters": parameters, "layers": self.layers}
        project.writeEntry(*_ENTRY, json.dumps(entry | {"folder": self.folder}))


def restore() -> Study | None:
    project = core.QgsProject.instance()
    text, _ = project.readEntry(*_ENTRY)
    if not text:
        return None
    try:
        entry = json.loads(text)
        if entry["format"] > FORMAT:
            raise CauceError("This project's study was made by a newer Cauce: update the plugin.")
        parameters = {n: value for n, value in entry["parameters"].items() if n in PARAMETERS}
        for value in parameters.values():
            # A project that was copied with its data uses the copies, as it does for layers.
            if isinstance(value, dict) and "relative" in value:
                beside = project.readPath(value.pop("relative"))
                value["file"] = beside if Path(beside).exists() else value["file"]
        return Study(parameters, dict(entry["layers"]), entry["folder"])
    except (ValueError, KeyError, TypeError, AttributeError):
        raise CauceError("This project's record of its study is damaged: run it again.") from None


def for_processing(parameters: dict[str, Any]) -> dict[str, Any]:
    return {name: _resolved(name, value) for name, value in parameters.items()}


def _resolved(name: str, value: Any) -> Any:
    parameter = PARAMETERS[name]
    if parameter.kind == "choice":
        keys = [key for key, _ in parameter.options]
        return keys.index(parameter.checked(value))
    if not isinstance(value, dict):
        return value
    if "file" in value:
        return value["file"]
    layer = core.QgsProject.instance().mapLayer(value["layer"])
    if layer is None or not layer.isValid():
        raise CauceError(
            f"The layer given as “{tr(parameter.label)}” is no longer in the project: choose it "
            "again under Inputs, and run the study."
        )
    if "features" in value:
        return layer.materialize(core.QgsFeatureRequest().setFilterFids(value["features"]))
    return layer
