"""A project that any release saved still has its study."""

import shutil
from pathlib import Path

import pytest
from cauce.ui import saved
from qgis.core import QgsProject

STORED = Path(__file__).resolve().parent.parent / "stored"


@pytest.mark.parametrize("release", sorted(p.parent.name for p in STORED.glob("*/study.qgz")))
def test_the_panel_finds_its_layers_and_can_run_it_again(release, tmp_path):
    import processing

    shutil.copytree(STORED, tmp_path / "copia")
    project = QgsProject.instance()
    try:
        assert project.read(str(tmp_path / "copia" / release / "study.qgz"))
        study = saved.restore()
        crossings = study.layer("CROSSINGS")
        values = saved.for_processing(study.parameters) | {"OUTLETS": crossings, "REPORT": None}
        again = processing.run("cauce:study", values)["CROSSINGS"]
        before, after = (
            [(row["q_m3s"], row["span_m"], row["locked"] or "") for row in layer.getFeatures()]
            for layer in (crossings, again)
        )
        assert after == before and before[0][::2] == (2.5, "q_m3s")
    finally:
        project.clear()
