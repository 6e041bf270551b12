"""How a tool's parameters and outputs are declared, for every shell over the steps."""

from __future__ import annotations

import importlib
import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from .. import language as languages
from .. import notes
from ..errors import CauceError
from ..formats.tables import read_table
from ..progress import SILENT, Progress
from ..table import Table

Inputs = Mapping[str, Any]
Outputs = dict[str, Table | str | bytes]
LAYER_KINDS = ("points", "lines", "polygons", "vectors", "table")
#: Outputs that are files, by extension. A step returns their text, or their bytes.
FILE_KINDS = {
    "html": "HTML",
    "docx": "Word",
    "xlsx": "Excel",
    "csv": "CSV",
    "dxf": "DXF",
    "gpkg": "GeoPackage",
    "g01": "HEC-RAS geometry",
}


def file_content(output: str | bytes, kind: str) -> bytes:
    if isinstance(output, bytes):
        return output
    return (output.replace("\n", "\r\n") if kind == "g01" else output).encode("utf-8")


@dataclass(frozen=True)
class Parameter:
    """``kind``: a layer kind, raster, band, file, field, text, number, integer, flag or choice.

    Or map: a raster or polygons, which reach the step as a Raster or as a Table.
    Or crs, which reaches it as text that PROJ reads.
    """

    name: str
    kind: str
    label: str
    help: str
    default: Any = None
    unit: str = ""
    required: bool = False
    advanced: bool = False
    minimum: float = -math.inf
    maximum: float = math.inf
    options: tuple[tuple[str, str], ...] = ()  # key and label; only ever appended to
    parent: str = ""  # the layer of a field or a band

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def checked(self, value: Any) -> Any:
        if value is None:
            if self.required:
                raise CauceError(f"{self.name} is missing: give the {self.label}.")
            return self.default
        if self.kind == "table" and isinstance(value, str):  # a workbook, which QGIS cannot read
            path, _, sheet = value.partition("|layername=")
            return read_table(path, sheet)
        keys = [key for key, _ in self.options]
        if keys and value not in keys:
            raise CauceError(f"{self.name} is “{value}”: choose one of {', '.join(keys)}.")
        if self.kind in ("number", "integer") and not (
            math.isfinite(value) and self.minimum <= value <= self.maximum
        ):
            raise CauceError(
                f"{self.name} is {value:g}: give a value from {self.minimum:g} to {self.maximum:g}."
            )
        return value


@dataclass(frozen=True)
class Output:
    """``kind`` is a file kind or a layer kind."""

    name: str
    kind: str
    label: str
    by_default: bool = True
    on_request: bool = False  # a layer that even the command line writes only if asked to


@dataclass(frozen=True)
class Tool:
    """A step: ``run(inputs, progress)`` in the module of this name."""

    name: str
    label: str
    group: str
    help: str
    parameters: tuple[Parameter, ...]
    outputs: tuple[Output, ...]

    def run(
        self,
        given: Inputs,
        progress: Progress = SILENT,
        wanted: Collection[str] | None = None,
        language: str = "en",
    ) -> Outputs:
        """``wanted`` names the outputs to be written, by default the usual ones. The step finds
        them in ``inputs["WANTED"]``, and may skip the others. ``language`` is the user's.
        """
        if unknown := given.keys() - {parameter.name for parameter in self.parameters}:
            raise CauceError(f"{self.name} has no parameter {min(unknown)}: see its help.")
        inputs = {p.name: p.checked(given.get(p.name)) for p in self.parameters}
        usual = (output.name for output in self.outputs if output.by_default)
        inputs["WANTED"] = frozenset(usual if wanted is None else wanted)
        chosen = inputs.get("LANGUAGE")
        # Imported only now, so that QGIS can list the tools without their libraries.
        step = importlib.import_module(f".{self.name}", __package__)
        with languages.using(chosen if chosen in languages.LANGUAGES else language):
            outputs: Outputs = step.run(inputs, progress)
        _count_statuses(outputs.get(self.outputs[0].name), progress)
        if language != "en":
            _translate_notes(outputs, language)
        progress.at(1.0)
        return outputs


def _translate_notes(outputs: Outputs, language: str) -> None:
    tables = (output for output in outputs.values() if isinstance(output, Table))
    for values in (feature.values for table in tables for feature in table.features):
        if values.get("notes"):
            values["notes"] = notes.translated(values["notes"], language)


def _count_statuses(output: object, progress: Progress) -> None:
    if isinstance(output, Table):
        counts = Counter(feature.values.get("status") for feature in output.features)
        if counts["warning"] or counts["error"]:
            progress.warn(
                f"Of {len(output.features)} rows, {counts['warning']} have warnings and "
                f"{counts['error']} have errors: see their notes."
            )
