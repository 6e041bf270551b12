"""What must hold of any road's ditches, checked on the layers' geometry alone."""

import numpy as np
import pytest
import shapely
from synthetic import rows


def of_kind(made, *works):
    return [row for row in rows(made["DITCHES"]) if row["dit_work"] in works]


def assert_sound(made, longest):
    """For layers whose coordinates are metres, within a projection's scale factor."""
    works = {row["id"]: row for row in rows(made["DITCHES"])}
    culverts = {row["id"]: row for row in rows(made["CROSSINGS"])}
    assert [row["notes"] for row in works.values() if row["status"] == "error"] == []
    for row in works.values():
        end = shapely.get_point(row["shape_"], -1)
        if row["outlet"] in ("crossing", "relief"):
            culvert = culverts[row["outlet_id"]]
            assert bool(culvert["relief"]) == (row["outlet"] == "relief")
            if culvert["relief"]:  # a stream's may be stationed on a line that is drawn twice
                assert culvert["station_m"] == pytest.approx(row["sta_out_m"], abs=0.1)
            assert end.distance(culvert["shape_"]) < 55  # at the toe of the highest fill
        elif row["outlet"] != "open":
            assert end.distance(works[row["outlet_id"]]["shape_"]) < 3
    for row in of_kind(made, "ditch", "toe"):
        assert row["shape_"].length <= 1.002 * longest
    for row in of_kind(made, "kerb"):
        assert row["shape_"].length <= 100.2
    areas = rows(made["DITCH_AREAS"])
    shapes = [row["shape_"] for row in areas]
    assert shapely.is_valid(shapes).all()
    assert shapely.area(shapes) == pytest.approx([1e6 * r["own_km2"] for r in areas], 3e-3, 1)
    ditched = shapely.union_all(shapes, grid_size=1e-3)
    assert ditched.area == pytest.approx(shapely.area(shapes).sum(), rel=1e-4)
    for number, culvert in culverts.items():
        own = sum(row["own_km2"] for row in areas if row["outlet_id"] == number)
        assert culvert["ditch_km2"] == pytest.approx(own, abs=5e-6)
    if "BASINS" in made:
        _assert_the_rest_is_the_crossings(made, ditched)


def _assert_the_rest_is_the_crossings(made, ditched):
    basins = [row for row in rows(made["BASINS"]) if not row["relief"]]
    rest = shapely.union_all([row["shape_"] for row in basins], grid_size=1e-3).difference(ditched)
    assert np.sum([row["direct_km2"] for row in basins]) * 1e6 == pytest.approx(rest.area, rel=3e-3)
