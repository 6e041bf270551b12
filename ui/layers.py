"""A study's layers in the project: adding, reading and renewing them."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from qgis import core

from ..algorithms import attributes
from ..algorithms.language import tr
from ..algorithms.styles import apply_style
from ..engine.errors import CauceError
from ..engine.steps.tools import TOOLS
from .rows import Row

#: From the top of the legend down.
USUAL = ("CROSSINGS", "ROAD_FLAGS", "PONDS", "CHANNELS", "STREAMS", "BASINS")
OF_BRIDGES = ("SECTIONS", "FLOOD_EXTENT")
OF_DITCHES = ("DITCHES", "DITCH_AREAS")
OF_THE_TERRAIN = ("ROAD_FLAGS", "STREAMS")


class Item(NamedTuple):
    row: Row
    geometry: core.QgsGeometry


def unused(folder: Path, stem: str, suffixes: Iterable[str]) -> Path:
    """A path, without its suffix, that overwrites nothing: an earlier study may hold edits."""
    stems = (stem if n == 1 else f"{stem}_{n}" for n in itertools.count(1))
    endings = list(suffixes)
    return folder / next(
        s for s in stems if not any((folder / f"{s}{e}").exists() for e in endings)
    )


def in_package(path: str, output: str) -> str:
    uri = core.QgsDataSourceUri()
    uri.setDatabase(path)
    uri.setDataSource("", output.lower(), "geom")
    return f"ogr:{uri.uri()}"


def add_group(title: str, made: dict[str, core.QgsVectorLayer | str]) -> dict[str, str]:
    """Returns the id of each output's layer."""
    project = core.QgsProject.instance()
    root = project.layerTreeRoot()
    taken = {group.name() for group in root.findGroups()}
    titles = (title if n == 1 else f"{title} ({n})" for n in itertools.count(1))
    group = root.insertGroup(0, next(name for name in titles if name not in taken))
    ids = add_layers(group, made)
    group.setExpanded(False)  # the legend hears only of a change
    group.setExpanded(True)
    return ids


def group_of(layer: core.QgsVectorLayer) -> core.QgsLayerTreeGroup:
    root = core.QgsProject.instance().layerTreeRoot()
    node = root.findLayer(layer.id())
    return root if node is None else node.parent()


def add_layers(
    group: core.QgsLayerTreeGroup, made: dict[str, core.QgsVectorLayer | str]
) -> dict[str, str]:
    project, ids = core.QgsProject.instance(), {}
    labels = {output.name: output.label for output in TOOLS["study"].outputs}
    order = (USUAL[0], *OF_BRIDGES, OF_DITCHES[0], *USUAL[1:], OF_DITCHES[1])
    for output in (name for name in order if name in made):
        given = made[output]
        layer = core.QgsVectorLayer(given, "", "ogr") if isinstance(given, str) else given
        layer.setName(tr(labels[output]))
        apply_style(layer, output)
        project.addMapLayer(layer, False)
        group.addLayer(layer).setExpanded(output == "CROSSINGS")
        ids[output] = layer.id()
    return ids


def _stored(layer: core.QgsVectorLayer) -> list[core.QgsField]:
    """Without the key, joined fields and virtual ones."""
    fields, origins = layer.fields(), core.QgsFields.FieldOrigin
    own = (origins.OriginProvider, origins.OriginEdit)
    return [f for i, f in enumerate(fields) if fields.fieldOrigin(i) in own and f.name() != "fid"]


def read(layer: core.QgsVectorLayer) -> dict[int, Item]:
    """By feature id, with any unsaved edits."""
    where = {field.name(): layer.fields().indexOf(field.name()) for field in _stored(layer)}
    items = {}
    for feature in layer.getFeatures():
        values = feature.attributes()
        row = {name: attributes.to_plain(values[index]) for name, index in where.items()}
        items[feature.id()] = Item(row, feature.geometry())
    return items


def read_whole(layer: core.QgsVectorLayer) -> dict[int, Item]:
    """For a redesign, which would take a row that it did not get for one that was deleted."""
    _require_unfiltered(layer)
    reconnect(layer)
    return _counted(layer, read(layer))


def _counted(layer: core.QgsVectorLayer, items: dict[int, Item]) -> dict[int, Item]:
    if len(items) < layer.featureCount():
        raise CauceError(f"The layer {layer.name()} could not be read whole: reopen the project.")
    return items


def _reload(layer: core.QgsVectorLayer) -> None:
    """Unnoticed, and with its selection, which QGIS would clear."""
    selection, was_blocked = layer.selectedFeatureIds(), layer.blockSignals(True)
    layer.reload()
    layer.selectByIds(selection)
    layer.blockSignals(was_blocked)


def reconnect(layer: core.QgsVectorLayer) -> None:
    """Editing one layer of a GeoPackage changes its journal, and the others then read as empty."""
    if not layer.isEditable():
        _reload(layer)


def draft(like: core.QgsVectorLayer, items: Iterable[Item]) -> core.QgsVectorLayer:
    """A layer to try an edit on, so that the real one changes only if the design succeeds."""
    fields = core.QgsFields()
    for field in _stored(like):
        fields.append(field)
    layer = core.QgsMemoryProviderUtils.createMemoryLayer(
        like.name(), fields, like.wkbType(), like.crs()
    )
    kinds = _kinds(layer)
    if not layer.dataProvider().addFeatures([_feature(layer, kinds, item) for item in items])[0]:
        raise CauceError(f"A value does not fit its field in the layer {like.name()}: correct it.")
    return layer


def _value(plain: object, kind: str) -> object:
    return core.NULL if plain is None else attributes.from_plain(plain, kind)


def _kinds(layer: core.QgsVectorLayer) -> dict[str, str]:
    return {field.name(): attributes.kind_of(field) for field in layer.fields()}


def _feature(layer: core.QgsVectorLayer, kinds: dict[str, str], item: Item) -> core.QgsFeature:
    feature = core.QgsFeature(layer.fields())
    feature.setAttributes([attributes.from_plain(item.row.get(n), k) for n, k in kinds.items()])
    feature.setGeometry(item.geometry)
    return feature


def _require_unfiltered(layer: core.QgsVectorLayer) -> None:
    if layer.subsetString():
        raise CauceError(
            f"The layer {layer.name()} is filtered, and crossings depend on one another: clear "
            "its filter."
        )


def renew(pairs: list[tuple[core.QgsVectorLayer, core.QgsVectorLayer]]) -> None:
    """Make each first layer like the second. One in edit mode gets an edit that can be undone."""
    before = {layer.id(): read_whole(layer) for layer, _ in pairs}
    opened = []
    try:
        for layer, _ in pairs:
            if not layer.isEditable():
                if not layer.startEditing():
                    raise _unwritable(layer)
                opened.append(layer)
                _reload(layer)
            _counted(layer, before[layer.id()])  # again, since only now is the count sure
        for layer, new in pairs:
            layer.beginEditCommand(tr("Redesign"))
            _copy(layer, before[layer.id()], new)
            layer.endEditCommand()
            layer.triggerRepaint()
        for layer in opened:
            if not layer.commitChanges():
                raise _unwritable(layer)
    finally:
        for layer in opened:
            if layer.isEditable():
                layer.rollBack()
            _reload(layer)


def _unwritable(layer: core.QgsVectorLayer) -> CauceError:
    return CauceError(
        f"The layer {layer.name()} cannot be changed: make it writable, close it in other "
        "programs, and redesign all."
    )


def _copy(layer: core.QgsVectorLayer, old: dict[int, Item], new: core.QgsVectorLayer) -> None:
    """Row by row, by ``id``, so that what has not changed is not written."""
    for field in _stored(new):
        if layer.fields().indexOf(field.name()) < 0:
            layer.addAttribute(field)
    transform = core.QgsCoordinateTransform(new.crs(), layer.crs(), core.QgsProject.instance())
    kinds = _kinds(layer)
    by_id = {item.row.get("id"): key for key, item in old.items()}
    for item in read(new).values():
        if new.crs() != layer.crs():
            item.geometry.transform(transform)
        if (key := by_id.pop(item.row.get("id"), None)) is None:
            layer.addFeature(_feature(layer, kinds, item))
            continue
        before = old.pop(key)
        for name, value in item.row.items():
            if value != before.row.get(name):
                index = layer.fields().indexOf(name)
                plain = (value, before.row.get(name))
                layer.changeAttributeValue(key, index, *(_value(v, kinds[name]) for v in plain))
        if item.geometry.asWkb() != before.geometry.asWkb():
            layer.changeGeometry(key, item.geometry)
    layer.deleteFeatures(list(old))
