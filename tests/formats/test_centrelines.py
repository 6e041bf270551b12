"""Centrelines in DXF drawings."""

import io
import math

import ezdxf
import numpy as np
import pytest
from cauce.engine.errors import CauceError
from designs import EAST, NORTH, UTM, imported
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

AXIS = {"layer": "Vía"}
QUARTER = math.tan(math.pi / 8)


def at(x, y, *rest):
    return (EAST + x, NORTH + y, *rest)


@pytest.fixture
def space():
    return ezdxf.new(units=6).modelspace()


@pytest.fixture
def read(space, tmp_path):
    def read(fmt="asc", **inputs):
        space.doc.saveas(tmp_path / "road.dxf", fmt=fmt)
        return imported(tmp_path / "road.dxf", **{"CRS": UTM, **inputs})

    return read


def test_the_real_centreline_is_found_among_its_labels(shared):
    path = shared / "inputs" / "alignments" / "centreline_with_labels.dxf"
    (row,) = imported(path, CRS="EPSG:3065", START_STATION=-153.1)
    assert (row["road"], row["has_level"], row["sta_from_m"]) == ("Ferrovia_Principale", 0, -153.1)
    assert row["shape_"].length == approx(1029.372071, abs=0.01)
    assert "No layer was named" in row["notes"]


@pytest.mark.parametrize("add", ["add_lwpolyline", "add_polyline2d"])
@pytest.mark.parametrize("mirror", [1, -1])
def test_bulges_are_arcs_in_a_mirrored_plane_too(space, read, add, mirror):
    points = [at(0, 0, 0), at(100, 0, QUARTER), at(150, 50, -1 / QUARTER), at(200, 0, 0)]
    height = 300 if add == "add_lwpolyline" else (0, 0, 300)
    getattr(space, add)(
        [(mirror * x, y, mirror * bulge) for x, y, bulge in points],
        format="xyb",
        dxfattribs={"extrusion": (0, 0, mirror), "elevation": height},
    )
    (row,) = read()
    assert row["axis_len_m"] == approx(100 + 100 * math.pi, abs=1e-3)
    assert row["xyzm"][:, :3].max(axis=0) == approx((250, 100, 0), abs=2e-3)
    assert row["status"] == "ok" and not row["has_level"]


def test_lines_and_arcs_are_chained_past_ticks_and_copies(space, read):
    space.add_line(at(150, -50), at(150, -250), AXIS)
    space.add_arc(at(100, -50), 50, 0, 90, dxfattribs=AXIS)
    for _ in range(2):
        space.add_line(at(0, 0), at(100, 0), AXIS)
    for x in (0, 50, 100):
        space.add_line(at(x, 0), at(x, 3), AXIS)
    space.add_text("0+100", dxfattribs=AXIS)
    (row,) = read(NAMES="VÍA", START_STATION=2000, fmt="bin")
    end = 2300 + 25 * math.pi
    assert row["xyzm"][[0, -1]] == approx(np.array([[0, 0, 0, 2000], [150, -250, 0, end]]))
    assert read(REVERSE=True)[0]["xyzm"][0] == approx([150, -250, 0, 0])


def test_a_broken_centreline_is_said(space, read):
    for start, end in ((0, 100), (100.4, 200), (199.7, 300), (320, 500)):
        space.add_line(at(start, 0), at(end, 0), AXIS)
    first, second = read(NAMES="Vía")
    assert (first["sta_to_m"], second["road"]) == (300, "Vía (2)")
    assert "2 separate lines" in first["notes"] and "0.400 m" in first["notes"]


def test_a_rational_spline_in_a_block_is_its_circle(space, read):
    block = space.doc.blocks.new("alignment")
    block.add_rational_spline([(100, 0), (100, 100), (0, 100)], [1, 0.5**0.5, 1], degree=2)
    space.add_blockref("alignment", at(0, 0), dxfattribs=AXIS)
    (row,) = read()
    assert (row["road"], row["axis_len_m"]) == ("Vía", approx(50 * math.pi, abs=0.002))
    assert np.hypot(*row["xyzm"][:, :2].T) == approx(100, abs=1e-5)


@pytest.mark.parametrize(("z", "known"), [((9, 12, 10), 1), ((9, 9, 9), 0), ((9, 0, 10), 0)])
def test_only_a_line_that_rises_and_falls_has_levels(space, read, z, known):
    space.add_polyline3d([at(100 * n, 0, height) for n, height in enumerate(z)])
    (row,) = read()
    assert row["xyzm"][:, 2] == approx(np.multiply(z, known)) and row["sta_to_m"] == 200


def test_a_layer_is_taken_only_if_it_is_evident(space, read):
    space.add_line(at(0, 0), at(500, 0), AXIS)
    space.add_line(at(0, 300), at(700, 900), {"layer": "Cerco"})
    with pytest.raises(CauceError, match=r"Cerco \(922 m\), Vía \(500 m\)"):
        read()
    space.add_line(at(0, 9), at(400, 9), {"layer": "C-EJE_2"})
    assert read()[0]["road"] == "C-EJE_2"
    with pytest.raises(CauceError, match="no usable CRS"):
        read(CRS=None)


@pytest.mark.parametrize(("code", "drawn_in"), [(4, 0.001), (2, 0.3048), (4, 1), (1, 1), (0, 1)])
def test_the_stated_unit_is_believed_only_if_the_road_then_fits_the_crs(
    space, read, code, drawn_in
):
    space.doc.units = code
    space.add_line(*(np.divide(at(x, 0), drawn_in) for x in (0, 500)))
    (row,) = read()
    assert row["xyzm"][-1] == approx([500, 0, 0, 500], abs=1e-6)
    assert ("not scaled" in row["notes"]) == (code != 0 and drawn_in == 1)


def test_a_unit_that_nothing_confirms_is_asked_for(space, read):
    space.doc.units = 4
    space.add_line((0, 0), (500, 0))
    with pytest.raises(CauceError, match="DXF_UNIT"):
        read()
    (row,) = read(DXF_UNIT="m")
    assert row["axis_len_m"] == 500 and "local coordinates" in row["notes"]


@pytest.fixture(scope="module")
def tags():
    space = ezdxf.new("R2000", units=6).modelspace()
    space.add_lwpolyline([at(0, 0, 0.2), at(100, 0, 0)], format="xyb")
    space.add_arc(at(100, 50), 50, 270, 360)
    space.add_line(at(150, 50), at(150, 90))
    space.add_polyline3d([at(150, 90, 1), at(150, 120, 2)])
    space.add_open_spline([at(150, 120), at(150, 140), at(155, 160), at(160, 180)])
    space.add_ellipse(at(0, 50), (3, 0), 0.5)
    space.doc.blocks.new("tick").add_line((0, -1), (0, 1))
    space.add_blockref("tick", at(50, 0))
    space.doc.write(stream := io.StringIO())
    return stream.getvalue().splitlines()


DAMAGE = [None, "", "0", "-1", "1", "10", "1e-300", "9e10", "1e400", "nan", "LINE", "tick", "ñ"]


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.dictionaries(st.integers(-60, 330), st.sampled_from(DAMAGE), max_size=3))
def test_a_damaged_drawing_gives_a_sound_result_or_a_refusal(tmp_path_factory, tags, changes):
    path, first = tmp_path_factory.getbasetemp() / "damaged.dxf", tags.index("ENTITIES")
    damaged = (changes.get(index - first, tag) for index, tag in enumerate(tags))
    path.write_text("\n".join(tag for tag in damaged if tag is not None), "utf-8")
    try:
        found = imported(path, CRS=UTM, NAMES="0" if len(changes) % 2 else None)
    except CauceError as error:
        assert changes and ": " in str(error)
    else:
        assert all(len(row["xyzm"]) > 1 and np.isfinite(row["xyzm"]).all() for row in found)
