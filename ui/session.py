"""The project's study, and all that the panel can do to it. There is no widget here."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..algorithms.language import tr
from ..engine import notes
from ..engine.errors import CauceError
from . import layers, rows, saved
from .jobs import TEMPORARY, Jobs
from .layers import Item

_EDITS = ("attributeValueChanged", "geometryChanged", "featureAdded", "featureDeleted")
_RELOADS = ("afterCommitChanges", "afterRollBack", "subsetStringChanged", "dataSourceChanged")


class Session(QObject):
    opened = pyqtSignal()  # another study, or none
    found = pyqtSignal()  # a new study has been run
    changed = pyqtSignal()
    selected = pyqtSignal()
    told = pyqtSignal(str, str)  # a status, and its text

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.study: saved.Study | None = None
        self.items: dict[int, Item] = {}
        #: Whether the crossings were edited by other means since they were last designed.
        self.stale = False
        self._revision = 0
        self._layer: core.QgsVectorLayer | None = None
        self._soon = QTimer(self, singleShot=True, timeout=self._reload)
        for signal, slot in self._project_signals():
            signal.connect(slot)

    def _project_signals(self) -> list[tuple[Any, Callable[..., None]]]:
        project = core.QgsProject.instance()
        return [
            (project.readProject, self.reopen),
            (project.cleared, self.reopen),
            (project.writeProject, self._store),
            (project.layersRemoved, self._reload),
        ]

    def close(self) -> None:
        for signal, slot in self._project_signals():
            signal.disconnect(slot)
        self._soon.stop()
        self._watch(None)
        self.jobs.stop()

    @property
    def crossings(self) -> core.QgsVectorLayer | None:
        return self.study.layer("CROSSINGS") if self.study else None

    @property
    def current(self) -> int | None:
        """The feature id of the selected crossing, if exactly one is selected."""
        layer = self.crossings
        keys = [] if layer is None else layer.selectedFeatureIds()
        return keys[0] if len(keys) == 1 and keys[0] in self.items else None

    def reopen(self, *_: object) -> None:
        self.jobs.cancel()
        try:
            self._open(saved.restore())
        except CauceError as error:
            self._open(None)
            self.told.emit("error", tr(str(error)))

    def run(self, parameters: dict[str, Any], folder: str) -> None:
        """A new study, in a new group and a new file."""
        values = saved.for_processing(parameters)
        package, places = _destinations(layers.USUAL + _optional(parameters), folder, "study")
        values |= places

        def load(made: dict[str, Any]) -> None:
            made = _sources(made, package)
            title = parameters.get("TITLE") or tr("Drainage study")
            study = saved.Study(parameters, layers.add_group(title, made), folder)
            study.store()
            self._open(study)
            self.found.emit()
            self.tell_done(tr(f"Crossings found: {len(self.items)}."))

        self.jobs.run_tool("study", values, load)

    def redesign_all(self, parameters: dict[str, Any] | None = None) -> None:
        self._redesign(self._items(), None, parameters)

    def edit(self, changes: rows.Row) -> None:
        items, key = self._items(), self._current()
        items[key] = items[key]._replace(row=rows.edited(items[key].row, changes))
        self._redesign(items, key)

    def move(self, point: core.QgsGeometry) -> None:
        items, key = self._items(), self._current()
        items[key] = items[key]._replace(geometry=point)
        self._redesign(items, key)

    def add(self, point: core.QgsGeometry) -> None:
        items = self._items()
        ids = [item.row.get("id") for item in items.values()]
        key = max(items, default=0) + 1
        items[key] = Item({"id": max((i for i in ids if isinstance(i, int)), default=0) + 1}, point)
        self._redesign(items, key)

    def delete(self) -> None:
        items = self._items()
        del items[self._current()]
        self._redesign(items, None)

    def inputs(self) -> dict[str, Any]:
        """The study's parameters and layers, for the tools that make documents of them."""
        study, _ = self._required()
        self._reconnect()
        found = {name: layer for name in study.layers if (layer := study.layer(name)) is not None}
        return saved.for_processing(study.parameters) | found

    def _required(self) -> tuple[saved.Study, core.QgsVectorLayer]:
        if self.study is None or self.crossings is None:
            raise CauceError("The project has no layer of crossings: run a study.")
        return self.study, self.crossings

    def _items(self) -> dict[int, Item]:
        return layers.read_whole(self._required()[1])

    def _current(self) -> int:
        if self.current is None:
            raise CauceError("No single crossing is selected: click one in the list.")
        return self.current

    def _redesign(
        self, items: dict[int, Item], key: int | None, parameters: dict[str, Any] | None = None
    ) -> None:
        """All the rows, since a point that moves changes the own area of those around it."""
        (study, crossings), revision = self._required(), self._revision
        skipped = () if parameters else layers.OF_THE_TERRAIN
        outputs = [n for n in study.layers if n not in skipped and study.layer(n) is not None]
        values = saved.for_processing(parameters or study.parameters)
        values |= {"OUTLETS": layers.draft(crossings, items.values())}
        # Those of an option that has only now been turned on.
        new = tuple(n for n in _optional(parameters or {}) if n not in study.layers)
        package, places = _destinations(new, study.folder if new else "", "study_added")
        values |= places

        def apply(made: dict[str, Any]) -> None:
            if self.study is not study or self.crossings is None or self._revision != revision:
                raise CauceError("The crossings changed meanwhile, so nothing was kept: try again.")
            # Any new relief culverts come after the given rows.
            after = dict(zip(items, layers.read(made["CROSSINGS"]).values(), strict=False))
            if key is not None:
                _refuse_new_error(items[key].row, after[key].row)
            pairs = [(layer, made[n]) for n in made if (layer := study.layer(n)) is not None]
            layers.renew(pairs)
            self.stale = False
            added = _sources({name: made[name] for name in new}, package)
            study.layers |= layers.add_layers(layers.group_of(crossings), added)
            if parameters:
                study.parameters = parameters
                study.store()
            self._reload()
            if key is None:
                self.tell_done(tr("All the crossings were redesigned."))
                return
            row = after[key].row
            crossings.selectByIds([k for k, i in self.items.items() if i.row["id"] == row["id"]])
            self.told.emit(
                row["status"], tr(f"Redesigned: {rows.place(row)}, {rows.structure(row)}.")
            )

        self.jobs.run_tool("study", values | dict.fromkeys(outputs, TEMPORARY), apply)

    def tell_done(self, text: str) -> None:
        """With the warnings of the job that has just ended."""
        warnings = self.jobs.warnings
        self.told.emit("warning" if warnings else "ok", " ".join((text, *warnings)))

    def _open(self, study: saved.Study | None) -> None:
        self.study, self.stale = study, False
        self._reload()
        self.opened.emit()

    def _store(self, *_: object) -> None:
        """Again as the project is saved, because relative paths depend on where."""
        if self.study:
            self.study.store()

    def _reload(self, *_: object) -> None:
        self._soon.stop()
        self._watch(self.crossings)
        self.items = {} if self._layer is None else layers.read(self._layer)
        self.changed.emit()

    def _watch(self, layer: core.QgsVectorLayer | None) -> None:
        if layer is self._layer:
            return
        slots = dict.fromkeys(_EDITS, self._edited) | dict.fromkeys(_RELOADS, self._reload_soon)
        slots |= {"selectionChanged": self._selected, "editingStarted": self._reconnect}
        for name, slot in slots.items():
            if self._layer is not None and not sip.isdeleted(self._layer):
                getattr(self._layer, name).disconnect(slot)
            if layer is not None:
                getattr(layer, name).connect(slot)
        self._layer = layer

    def _edited(self, *_: object) -> None:
        self._revision += 1
        self.stale = True
        self._soon.start()

    def _reconnect(self, *_: object) -> None:
        for name in self.study.layers if self.study else ():
            if self.study and (layer := self.study.layer(name)) is not None:
                layers.reconnect(layer)

    def _reload_soon(self, *_: object) -> None:
        self._soon.start()

    def _selected(self, *_: object) -> None:
        self.selected.emit()


def _optional(parameters: dict[str, Any]) -> tuple[str, ...]:
    of_bridges = layers.OF_BRIDGES if parameters.get("BRIDGE_SECTIONS") else ()
    return of_bridges + (layers.OF_DITCHES if parameters.get("ROADSIDE") else ())


def _destinations(outputs: tuple[str, ...], folder: str, stem: str) -> tuple[str, dict[str, str]]:
    """A new GeoPackage, or none without a folder; and where each output goes."""
    package = f"{layers.unused(made_folder(folder), stem, ['.gpkg'])}.gpkg" if folder else ""
    return package, {n: layers.in_package(package, n) if package else TEMPORARY for n in outputs}


def _sources(made: dict[str, Any], package: str) -> dict[str, Any]:
    return {name: f"{package}|layername={name.lower()}" for name in made} if package else made


def made_folder(folder: str) -> Path:
    path = Path(folder).expanduser()
    if not path.is_absolute():
        raise CauceError(f"The folder {folder} is not a full path: choose it with the button.")
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CauceError(
            f"The folder {folder} cannot be made ({error.strerror}): choose another."
        ) from None
    return path


def _refuse_new_error(before: rows.Row, after: rows.Row) -> None:
    errors = [note.text for note in notes.parse(after.get("notes")) if note.level == "error"]
    if errors and before.get("status") != "error":
        raise CauceError(f"Nothing was changed. {tr(errors[0])}")
