import subprocess
import sys

import numpy as np
import pytest
import shapely
from affine import Affine
from cauce.engine.terrain.basins import delineate, label_basins
from cauce.engine.terrain.directions import DIRMAP, load_pysheds
from cauce.engine.terrain.kernels import DRAINS_OUT, EDGE, OUTSIDE, flood, masks
from scipy.ndimage import gaussian_filter
from skimage.morphology import reconstruction
from synthetic import basin, dem, network, valley, write_dem


def rough(seed, shape=(70, 90)):
    """Noise with pits, flats, voids and a ragged edge."""
    random = np.random.default_rng(seed)
    z = 4000 + 300 * gaussian_filter(random.normal(size=shape), random.uniform(0.5, 5))
    z = np.round(z / (step := random.choice([0.001, 1, 10]))) * step
    z[gaussian_filter(random.normal(size=shape), 2) > 0.25] = np.nan
    return z.astype("float32")


@pytest.fixture(params=range(12))
def routed(request, tmp_path):
    cell = (2, 30)[request.param % 2]  # only the finer is breached
    place = Affine(cell, 0, 0, 0, -1.3 * cell, 0)
    return network(write_dem(tmp_path / "dem.tif", rough(request.param), place))


def test_every_cell_drains_off_the_edge_and_the_areas_add_up(routed):
    inside = routed.flags & OUTSIDE == 0
    mouths = inside & (routed.direction == DRAINS_OUT)
    assert (routed.flags[mouths] & EDGE).all()
    ground = np.outer(routed.grid.row_area, routed.grid.column_scale).ravel()
    assert routed.area[mouths].sum() == pytest.approx(ground[inside].sum(), rel=1e-9)


def test_our_labels_and_areas_equal_pysheds_cell_for_cell(routed):
    grids, views = load_pysheds()
    shape = (routed.grid.height, routed.grid.width)
    view = views.ViewFinder(affine=Affine.identity(), shape=shape, nodata=np.int64(0))
    codes = np.where(routed.direction == DRAINS_OUT, 0, routed.direction + 1).astype("int64")
    directions, grid = views.Raster(codes.reshape(shape), view), grids.Grid(viewfinder=view)
    dirmap = tuple(code + 1 for code in DIRMAP)
    outlets = np.argsort(routed.area)[-400::20]
    labelling = label_basins(routed, outlets, 1e4)
    polygons = dict(delineate(routed, labelling, dict.fromkeys(outlets.tolist(), 0.0)))
    centres = routed.grid.to_map(routed.grid.positions(np.arange(routed.z.size)))
    for index, outlet in enumerate(labelling.outlets):
        row, column = divmod(int(outlet), shape[1])
        theirs = np.ravel(grid.catchment(column, row, directions, dirmap=dirmap, xytype="index"))
        ours = (labelling.labels > labelling.first[index]) & (labelling.labels <= index + 1)
        assert np.array_equal(ours, theirs)
        cell_area = routed.grid.row_area[1]
        assert routed.area[outlet] == pytest.approx(theirs.sum() * cell_area, rel=1e-5)
        polygon = polygons[outlet].polygon
        assert polygon.is_valid
        assert np.array_equal(shapely.contains_xy(polygon, *centres.T), theirs)


@pytest.mark.parametrize("seed", range(12))
def test_the_flood_equals_morphological_reconstruction(seed):
    z = np.pad(rough(seed), 1, constant_values=np.nan)
    flags, _ = masks.classify(z.ravel(), z.shape[1], True)
    level = masks.to_levels(z.ravel(), flags, z.shape[1])
    ground = np.where(flags & OUTSIDE, 0, level).astype(float)
    start = np.where(flags & (OUTSIDE | EDGE), ground, ground.max())
    expected = reconstruction(start.reshape(z.shape), ground.reshape(z.shape), "erosion").ravel()
    flood.fill(level, flags, z.shape[1])
    inside = flags & OUTSIDE == 0
    assert np.array_equal(level[inside], expected[inside])


def test_strips_give_the_directions_of_stock_pysheds_on_the_whole_grid(tmp_path):
    def ground(x, y):
        return 100 + 0.3 * y + 20 * np.sin(x / 90 + y / 200)

    routed = network(dem(tmp_path / "dem.tif", ground, 1200, 12_000, 30, dy=20))
    grids, _ = load_pysheds()
    grid = grids.Grid.from_raster(str(tmp_path / "dem.tif"), nodata=np.float32(np.nan))
    heights = grid.read_raster(str(tmp_path / "dem.tif"), nodata=np.float32(np.nan))
    theirs = np.asarray(grid.flowdir(heights, dirmap=DIRMAP, flats=8, pits=8))
    ours = routed.direction.reshape(routed.grid.height, -1)[1:-1, 1:-1]
    assert np.mean(ours == theirs) > 0.9995  # but for ties, which our rounding may break otherwise


def test_a_flat_of_1500_cells_at_4000_m_drains(tmp_path):
    z = np.full((1502, 60), 4010, "float32")
    z[1:-1, 1:-1], z[-1, 30] = 4000.25, 4000
    routed = network(write_dem(tmp_path / "dem.tif", z, Affine(30, 0, 0, 0, -30, 0)))
    assert routed.area.max() == pytest.approx(z.size * 900, rel=1e-4)


def test_a_river_of_forty_thousand_cells_is_traced(tmp_path):
    raster = dem(tmp_path / "dem.tif", valley(4.5, 0.2, 0.001), 9, 40_000, 1)
    assert basin(raster, (4.5, 0.5), SNAP=0.0)["length_m"] == pytest.approx(40_000, rel=0.001)


def test_conditioning_leaves_the_measured_ground_alone(tmp_path):
    z = rough(3)
    routed = network(write_dem(tmp_path / "dem.tif", z, Affine(2, 0, 0, 0, -2, 0)))
    assert np.array_equal(routed.z.reshape(72, 92)[1:-1, 1:-1], z, equal_nan=True)


def test_loading_pysheds_compiles_nothing_and_restores_numba(root):
    script = (
        "import conftest, numba; eager = numba.njit\n"
        "from cauce.engine.terrain.directions import load_pysheds; load_pysheds()\n"
        "import pysheds._sgrid as k; assert numba.njit is eager\n"
        "assert k._d8_flowdir_numba.signatures == []"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=root / "tests").returncode == 0
