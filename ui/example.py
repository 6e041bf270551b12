"""The example's inputs, as layers over a hillshade."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis import core, gui

from ..algorithms import settings
from ..algorithms.language import tr
from ..engine.errors import CancelledError
from ..engine.progress import Progress
from ..engine.worker import environment
from .jobs import Work

_METRES_PER_DEGREE = 111_120


def writing(folder: Path, confirm: Callable[[Path], bool]) -> Work:
    setting = settings.interpreter()

    def work(progress: Progress, cancelled: Callable[[], bool]) -> None:
        python = environment.existing(setting)
        if python is None:
            if not confirm(environment.folder()):
                raise CancelledError
            python = environment.build(progress.part(0.0, 0.9), cancelled, source=settings.source())
        progress.at(0.9, "Writing the example's terrain, road and rainfall.")
        environment.write_example(python, folder, progress.part(0.9, 1.0), cancelled)

    return work


def add_inputs(folder: Path, bridge: gui.QgsLayerTreeMapCanvasBridge) -> dict[str, Any]:
    """Returns the parameters of the example's study."""
    project = core.QgsProject.instance()
    was_empty = not project.mapLayers()
    dem = core.QgsRasterLayer(str(folder / "dem.tif"), tr("Terrain of Jacksboro"))
    provider = dem.dataProvider()
    shade = core.QgsHillshadeRenderer(provider, 1, 315, 45)
    shade.setZFactor(1 / _METRES_PER_DEGREE)
    shade.setOpacity(0.45)
    dem.setRenderer(shade)
    # The heights are smoothed before they are shaded, or each cell would show its edges.
    provider.enableProviderResampling(True)
    provider.setZoomedInResamplingMethod(provider.ResamplingMethod.Cubic)
    dem.setResamplingStage(core.Qgis.RasterResamplingStage.Provider)
    road = core.QgsVectorLayer(str(folder / "road.gpkg"), tr("Invented road"), "ogr")
    road.renderer().setSymbol(core.QgsLineSymbol.createSimple({"color": "black", "width": "0.6"}))
    group = project.layerTreeRoot().insertGroup(0, tr("Inputs of the example"))
    for layer in (road, dem):
        project.addMapLayer(layer, False)
        group.addLayer(layer).setExpanded(False)
    if was_empty:
        bridge.setCanvasLayers()  # now, or it would later give the project the first layer's CRS
        project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:32616"))
    return {
        "DEM": {"layer": dem.id()},
        "ROADS": {"layer": road.id()},
        "RAINFALL": {"file": str(folder / "rainfall.csv")},
        "MIN_AREA": 0.2,
        "CN": 70.0,
        "RUNOFF_C": 0.4,
        "TITLE": tr(
            "Illustration only: Jacksboro terrain, an invented road, and rain from Acayucan"
        ),
    }
