"""From a step's outputs to Processing's destinations, all or none."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from osgeo import ogr
from qgis import core
from qgis.PyQt import sip

from ..engine.drafts import Draft, put_in_place, unwritable
from ..engine.errors import CancelledError, CauceError
from ..engine.steps.parameters import Outputs, file_content
from ..engine.table import Table
from . import sinks, styles
from .destinations import Destination, Place
from .language import tr
from .reading import Reader

#: Formats that give back one feature for each row.
_COUNTABLE = (".gpkg", ".sqlite", ".shp", ".geojson", ".xlsx", ".ods")


class Writer:
    """Entering checks that the destinations can be written, ahead of the long computation."""

    def __init__(self, reader: Reader, destinations: Sequence[Destination]) -> None:
        self._reader, self._destinations = reader, destinations
        self._drafts: dict[str, Draft] = {}  # by file, which several layers may share
        self._begun: set[Draft] = set()
        self._stack = contextlib.ExitStack()

    def __enter__(self) -> Writer:
        with contextlib.ExitStack() as stack:
            for place in (d.place for d in self._destinations if d.place):
                if _key(place) not in self._drafts:
                    _make_folder(place.file, stack)
                    self._drafts[_key(place)] = stack.enter_context(Draft(place.file))
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def write(self, outputs: Outputs) -> dict[str, Any]:
        made = [d for d in self._destinations if d.output.name in outputs]
        # A database has no draft, so it is not touched until all else has been written.
        direct = [d for d in made if not (d.place or d.in_memory)]
        drafted = [d for d in made if d.place or d.in_memory]
        results: dict[str, Any] = {}
        for done, one in enumerate(drafted):
            self._reader.feedback.setProgress(97 + 2 * done / len(drafted))
            results[one.output.name] = self._draft(one, outputs[one.output.name])
        self._reader.feedback.setProgress(99)
        self._check_cancel()
        for one in direct:
            results[one.output.name] = self._direct(one, outputs[one.output.name])
        put_in_place(list(self._drafts.values()))
        for one in made:
            if isinstance(table := outputs[one.output.name], Table):
                self._load_on_completion(one, results[one.output.name], table)
        return results

    def _check_cancel(self) -> None:
        if self._reader.feedback.isCanceled():
            raise CancelledError

    def _draft(self, one: Destination, made: Any) -> str:
        self._check_cancel()
        if one.place is None:
            return self._fill(one, None, made, self._reader.context)
        draft = self._drafts[_key(one.place)]
        with draft.writing():
            if not isinstance(made, Table):
                draft.path.write_bytes(file_content(made, one.output.kind))
                return one.text
            if one.keeps_file and draft not in self._begun:
                draft.start_from_earlier(self._check_cancel)
            self._begun.add(draft)
            return self._draft_layer(one, one.place, draft, made)

    def _draft_layer(self, one: Destination, place: Place, draft: Draft, table: Table) -> str:
        layer = place.layer or (draft.path.stem if one.appends else "")
        before = _count(draft.path, layer) if one.appends else 0
        # A context of its own, which takes with it any layer that QGIS opens on the draft.
        context = core.QgsProcessingContext()
        context.copyThreadSafeSettings(self._reader.context)
        try:
            layer_id = self._fill(one, draft.path, table, context)
        finally:
            sip.delete(context)
        draft.require_room()
        layer = layer_id.partition("|layername=")[2] or layer  # a driver may change the name
        countable = draft.path.suffix.lower() in _COUNTABLE
        if countable and _count(draft.path, layer) < before + len(table.features):
            raise unwritable(place.file, "some rows were not saved")
        return f"{place.file}|layername={layer}" if place.layer else str(place.file)

    def _direct(self, one: Destination, table: Any) -> str:
        try:
            return self._fill(one, None, table, self._reader.context)
        except CauceError:
            self._reader.feedback.pushWarning(
                tr(f"The table of the output {one.output.name} may be incomplete: check it.")
            )
            raise

    def _fill(
        self, one: Destination, file: Path | None, table: Table, context: core.QgsProcessingContext
    ) -> str:
        parameter = self._reader.algorithm.parameterDefinition(one.output.name)
        # To stop halfway through a database's table would leave half a result.
        check = self._check_cancel if one.place or one.in_memory else lambda: None
        named = str(one.place.file) if one.place else one.output.name
        return sinks.fill(
            parameter, one.at(file), table, self._reader.fields, context, check, named
        )

    def _load_on_completion(self, one: Destination, layer_id: str, table: Table) -> None:
        name, context = one.output.name, self._reader.context
        if project := one.definition.destinationProject:
            title = one.definition.destinationName or tr(one.output.label)
            hint = core.QgsProcessingUtils.LayerHint.Vector
            details = core.QgsProcessingContext.LayerDetails(title, project, name, hint)
            context.addLayerToLoadOnCompletion(layer_id, details)
        styles.style_when_loaded(context, layer_id, name, table)


def _key(place: Place) -> str:
    return os.path.normcase(os.path.realpath(place.file))


def _make_folder(file: Path, stack: contextlib.ExitStack) -> None:
    """It goes again if the run leaves it empty."""
    try:
        for folder in reversed([folder for folder in file.parents if not folder.exists()]):
            folder.mkdir(exist_ok=True)
            stack.callback(_remove_if_empty, folder)
    except OSError as error:
        raise unwritable(file, error.strerror or "") from None


def _remove_if_empty(folder: Path) -> None:
    with contextlib.suppress(OSError):
        folder.rmdir()


def _count(file: Path, name: str) -> int:
    """By reading the rows: a header can promise some that a full disk never took."""
    # Not as a layer of QGIS, which would keep the draft open after the layer had gone.
    with contextlib.suppress(RuntimeError):  # how GDAL fails, if anyone has asked it to raise
        if (source := ogr.Open(str(file))) is not None:
            layer = source.GetLayerByName(name) if name else None
            if layer is None and (not name or source.GetLayerCount() == 1):
                layer = source.GetLayer(0)
            return 0 if layer is None else sum(1 for _ in layer)
    return 0
