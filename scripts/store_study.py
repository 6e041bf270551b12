"""Stores a small edited study in tests/stored/<version>, which every later version must open.

Run it in QGIS's Python when a release changes what is stored. The inputs are synthetic.
"""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import Any

from headless import ROOT, import_plugin, start_qgis
from qgis import core

INPUTS = ROOT / "tests" / "stored" / "inputs"


def store(folder: Path) -> None:
    import processing
    from cauce.ui import layers, saved

    folder.mkdir()  # one that exists was released, and must not change
    shutil.copy(ROOT / "resources/example/acayucan.csv", folder / "rainfall.csv")
    shutil.copy(ROOT / "resources/standards/peru_mtc.toml", folder / "standard.toml")
    files = {"DEM": INPUTS / "dem.tif", "ROADS": INPUTS / "road.gpkg"}
    files |= {"RAINFALL": folder / "rainfall.csv", "STANDARD_FILE": folder / "standard.toml"}
    parameters: dict[str, Any] = {name: {"file": str(path)} for name, path in files.items()}
    parameters |= {"MIN_AREA": 0.1, "CN": 75.0, "RUNOFF_C": 0.45}
    values = saved.for_processing(parameters) | {"REPORT": None}
    crossings = processing.run("cauce:study", values)["CROSSINGS"]
    with core.edit(crossings):
        row = next(crossings.getFeatures())
        row["q_m3s"], row["locked"], row["notes"] = 2.5, "q_m3s", "Aforado en campo"
        crossings.updateFeature(row)

    package, outputs = folder / "study.gpkg", ("CROSSINGS", "BASINS", "CHANNELS")
    sinks = {name: layers.in_package(str(package), name) for name in outputs}
    processing.run("cauce:study", values | sinks | {"OUTLETS": crossings})
    project = core.QgsProject.instance()
    project.setFileName(str(folder / "study.qgz"))
    made = {name: f"{package}|layername={name.lower()}" for name in outputs}
    study = saved.Study(parameters, layers.add_group("Stored study", dict(made)))
    for value in (value for value in parameters.values() if isinstance(value, dict)):
        value["file"] = project.writePath(value["file"])  # no path of this computer is kept
    study.store()
    project.write()
    project.clear()
    (INPUTS / "dem.tif.aux.xml").unlink(missing_ok=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as profile:
        application = start_qgis(profile)
        plugin = import_plugin().classFactory(None)
        plugin.initProcessing()
        store(INPUTS.with_name(plugin.provider.versionInfo()))
        plugin.unload()
        application.exitQgis()
