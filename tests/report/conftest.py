"""One small valley, whose road crosses it with a bridge low down and a culvert high up."""

import numpy as np
import pytest
from cauce.engine.steps import report
from synthetic import dem, lines, run


@pytest.fixture(scope="session")
def valley_study(tmp_path_factory, rainfall):
    """The page, and the study that it was written from."""

    def ground(x, y):
        across = np.abs(x - 1005)
        plain = 0.02 * across + 0.1 * np.maximum(across - 80, 0)
        return 100 + 0.004 * y + np.clip((across - 10) / 5, 0, 2) + plain

    raster = dem(tmp_path_factory.mktemp("valley") / "dem.tif", ground, 2010, 4500, 10)
    roads = lines([(700, 500), (1300, 500)], [(700, 4200), (1300, 4200)])
    given = {"RUNOFF_C": 0.9, "BED_D50": 20.0, "MAX_SPAN": 15.0, "MIN_AREA": 0.3}
    studies, write = [], report.study_document

    def keep(study, *rest):
        studies.append(study)
        return write(study, *rest)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(report, "study_document", keep)
        page = run("study", DEM=raster, ROADS=roads, RAINFALL=rainfall, **given)["REPORT"]
    return page, studies[-1]


@pytest.fixture(scope="session")
def outlet_control_page(tmp_path_factory, rainfall):
    """A culvert on a plain, whose stream stands deeper than the barrel's critical depth."""

    def ground(x, y):
        return 100 + 0.002 * y + 0.3 * np.abs(x - 305)

    raster = dem(tmp_path_factory.mktemp("plain") / "dem.tif", ground, 610, 900, 10)
    given = {"RUNOFF_C": 0.3, "MIN_AREA": 0.3, "SHAPE": "box"}
    road = lines([(100, 200), (500, 200)])
    return run("study", DEM=raster, ROADS=road, RAINFALL=rainfall, **given)["REPORT"]
