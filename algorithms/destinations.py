"""Where each output is to go, and the places that it must not take."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from qgis import core

from ..engine import sqlite_files
from ..engine.drafts import unwritable
from ..engine.errors import CauceError
from ..engine.places import same_file
from ..engine.steps.parameters import FILE_KINDS, Output
from ..engine.table import Table

#: An input, and the output that is that same layer with more fields, and so may take its place.
_UPDATES = {
    ("INPUT", "OUTPUT"),
    ("INPUT", "SUBDRAINS"),
    ("OUTLETS", "CROSSINGS"),
    ("CROSSINGS", "OUTPUT_CROSSINGS"),
}


class Place(NamedTuple):
    file: Path
    layer: str = ""  # empty: the whole file, or its first layer

    @staticmethod
    def of(layer: core.QgsMapLayer | None) -> Place | None:
        if layer is None:
            return None
        parts = core.QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        return (
            Place(Path(parts["path"]), parts.get("layerName") or "") if parts.get("path") else None
        )

    def layers(self) -> list[str]:
        try:
            return sqlite_files.layers(self.file)
        except sqlite3.Error as error:
            raise unwritable(self.file, str(error)) from None

    def covers(self, other: Place) -> bool:
        """Whether writing here replaces ``other``."""
        if not same_file(self.file, other.file):
            return False
        if not self.layer:
            return True
        names = [other.layer] if other.layer else other.layers()[:1] or [self.layer]
        return self.layer.lower() == names[0].lower()


@dataclass(frozen=True)
class Destination:
    output: Output
    definition: core.QgsProcessingOutputLayerDefinition
    text: str
    place: Place | None  # None: in memory, or in a database

    @property
    def appends(self) -> bool:
        return bool(self.definition.useRemapping())

    @property
    def in_memory(self) -> bool:
        temporary = self.text == core.QgsProcessing.TEMPORARY_OUTPUT
        return not self.appends and (temporary or self.text.startswith("memory:"))

    @property
    def keeps_file(self) -> bool:
        return self.appends or self.text.startswith("ogr:") or bool(self.place and self.place.layer)

    def at(self, file: Path | None) -> core.QgsProcessingOutputLayerDefinition:
        """The same, but in ``file`` if one is given, and not yet to be loaded."""
        text = self.text
        if file and self.place:
            text = str(file)
            if self.text.startswith("ogr:dbname="):
                uri = core.QgsDataSourceUri(self.text[4:])
                uri.setDatabase(text)
                text = f"ogr:{uri.uri()}"
            elif self.place.layer or self.text.startswith("ogr:"):
                uri = core.QgsDataSourceUri()
                uri.setDatabase(text)
                uri.setDataSource("", self.place.layer, "geom")
                text = f"ogr:{uri.uri()}"
        moved = core.QgsProcessingOutputLayerDefinition(text)
        moved.createOptions = self.definition.createOptions
        if self.appends:
            moved.setRemappingDefinition(self.definition.remappingDefinition())
        return moved


def destination(
    algorithm: core.QgsProcessingAlgorithm,
    output: Output,
    values: dict[str, Any],
    context: core.QgsProcessingContext,
) -> Destination:
    given = values.get(output.name, core.QgsProcessing.TEMPORARY_OUTPUT)
    if not isinstance(given, core.QgsProcessingOutputLayerDefinition):
        given = core.QgsProcessingOutputLayerDefinition(given)
    if output.kind in FILE_KINDS:
        path = algorithm.parameterAsFileOutput({output.name: given}, output.name, context)
        return Destination(output, given, path, Place(Path(path)))
    text = given.sink.valueAsString(context.expressionContext())[0]
    return Destination(output, given, text, _place(text))


def _place(text: str) -> Place | None:
    """As QgsProcessingUtils::parseDestinationString reads it, which Python cannot call."""
    if text.startswith("ogr:dbname="):
        uri = core.QgsDataSourceUri(text[4:])
        path, layer = uri.database(), uri.table()
    else:
        path, _, options = re.sub("^ogr:(//)?", "", text).partition("|")
        named = re.search(r"layername=([^|]*)", options)
        layer = named[1] if named else ""
    elsewhere = re.match(r"\w{2,}:|/vsi", path) or path == core.QgsProcessing.TEMPORARY_OUTPUT
    suffix = Path(path).suffix.lower()
    if elsewhere or suffix == ".gdb":  # a folder that only its driver can manage
        return None
    if not suffix or not core.QgsVectorFileWriter.driverForExtension(suffix):
        path += ".gpkg"
    return Place(Path(path), layer)


def check(
    destinations: Sequence[Destination],
    sources: Mapping[str, Place | None],
    inputs: Mapping[str, Any],
    edited: Mapping[Place, str],
) -> None:
    """No result may take the place of another, of an input, or of a layer that is being edited."""
    placed = [(d, d.place) for d in destinations if d.place]
    for one, place in placed:
        if any(other is not one and place.covers(there) for other, there in placed):
            raise CauceError(
                f"Two results would be written to {place.file}: give each its own name."
            )
        if one.appends:
            continue
        for name, source in sources.items():
            if source and place.covers(source) and not _updates(one, place, name, inputs[name]):
                raise CauceError(f"{place.file} is the input {name}: give the result another name.")
        for name in (name for there, name in edited.items() if place.covers(there)):
            raise CauceError(
                f"The layer {name} is being edited, and the result would replace it: stop editing "
                "it, or give the result another name."
            )


def _updates(one: Destination, place: Place, name: str, given: Any) -> bool:
    """Whether nothing is lost: not unselected rows, nor the file's other layers."""
    whole = isinstance(given, Table) and given.source and "|subset=" not in given.source
    if not whole or (name, one.output.name) not in _UPDATES:
        return False
    return bool(place.layer) or len(place.layers()) <= 1


def loaded(context: core.QgsProcessingContext) -> Iterator[tuple[core.QgsVectorLayer, Place]]:
    """The project's vector layers that are in files."""
    for layer in context.project().mapLayers().values() if context.project() else ():
        if isinstance(layer, core.QgsVectorLayer) and (place := Place.of(layer)):
            yield layer, place
