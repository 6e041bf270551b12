"""The routing cache serves a DEM only as it now is, and stays within its limit."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
import rasterio
from affine import Affine
from cauce.engine.errors import CauceError
from cauce.engine.progress import Progress
from cauce.engine.table import Raster
from cauce.engine.terrain import cache
from cauce.engine.terrain.dem import DemSource, open_dem
from cauce.engine.terrain.routing import Works, route
from pyproj import CRS

Z = np.add.outer(np.arange(20), np.abs(np.arange(20) - 9)).astype("int16") + 100
UTM = Affine(10, 0, 300_000, 0, -10, 8_670_000)
MOSAIC = (
    '<VRTDataset rasterXSize="20" rasterYSize="20"><SRS>EPSG:32718</SRS><GeoTransform>300000,10,0,'
    '8670000,0,-10</GeoTransform><VRTRasterBand dataType="Int16" band="1"><SimpleSource>'
    '<SourceFilename relativeToVRT="1">{}</SourceFilename></SimpleSource></VRTRasterBand>'
    "</VRTDataset>"
)
VOID = (
    '<PAMDataset><PAMRasterBand band="1"><NoDataValue>110</NoDataValue></PAMRasterBand>'
    "</PAMDataset>"
)


@pytest.fixture(autouse=True)
def entries(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    return tmp_path / "routing"


def write(path, z=Z, crs="EPSG:32718", transform=UTM):
    grid = {"width": 20, "height": 20, "count": 1, "crs": crs, "transform": transform}
    with rasterio.open(path, "w", dtype="int16", **grid) as file:
        file.write(z, 1)
    return path


def routed(path, during=lambda text: None, opened=lambda: None):
    """The network, and whether it came from the cache."""
    said = []
    with open_dem(DemSource(Raster(str(path)))) as dem:
        opened()
        network = route(dem, Works(), Progress(info=lambda t: (said.append(t), during(t))))
    return network, said[0].startswith("Using the earlier")


def same(one, other):
    return all(np.array_equal(getattr(one, a), getattr(other, a), True) for a in cache.ARRAYS)


def assert_follows(path, entries, change):
    before, _ = routed(path)
    assert routed(path)[1]
    change()
    after, _ = routed(path)
    shutil.rmtree(entries)
    assert same(after, routed(path)[0]) and not same(after, before)


@pytest.mark.parametrize("name", ["dem.tif", "all.vrt"])
def test_new_heights_of_the_same_size_and_date_are_routed_again(tmp_path, entries, name):
    (tmp_path / "all.vrt").write_text(MOSAIC.format("dem.tif"))
    was = write(tmp_path / "dem.tif").stat()

    def change():
        os.utime(write(tmp_path / "dem.tif", Z.T), ns=(was.st_atime_ns, was.st_mtime_ns))
        assert (tmp_path / "dem.tif").stat().st_size == was.st_size

    assert_follows(tmp_path / name, entries, change)


@pytest.mark.parametrize(
    ("name", "side", "text"),
    [
        ("dem.tif", "dem.tif.aux.xml", VOID),
        ("dem.tif", "dem.tif.aux.xml", "<PAMDataset><SRS>EPSG:3857</SRS></PAMDataset>"),
        ("dem.asc", "dem.prj", CRS("EPSG:3857").to_wkt("WKT1_ESRI")),
        ("plain.tif", "plain.tfw", "20\n0\n0\n-20\n300000\n8670000\n"),
    ],
    ids=["nodata", "crs", "prj", "world file"],
)
@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_a_changed_side_file_is_routed_again(tmp_path, entries, name, side, text):
    write(tmp_path / name, transform=None if name == "plain.tif" else UTM)
    (tmp_path / "plain.tfw").write_text("10\n0\n0\n-10\n300000\n8670000\n")
    assert_follows(tmp_path / name, entries, lambda: (tmp_path / side).write_text(text))


def test_the_header_of_a_mosaics_tile_counts(tmp_path, entries):
    write(tmp_path / "tile.bil", Z * 0 + 258)  # 513 with its bytes swapped
    (tmp_path / "all.vrt").write_text(MOSAIC.format("tile.bil"))
    header = tmp_path / "tile.hdr"
    swapped = "BYTEORDER M\n" + header.read_text().split("\n", 1)[1]
    assert_follows(tmp_path / "all.vrt", entries, lambda: header.write_text(swapped))


def test_the_nodata_of_a_dem_that_is_resampled_counts(tmp_path, entries):
    far = Affine(10, 0, -8_000_000, 0, -10, -3_000_000)
    path = write(tmp_path / "dem.tif", np.where(Z < 112, 110, Z), "ESRI:54008", far)
    assert_follows(path, entries, lambda: (tmp_path / "dem.tif.aux.xml").write_text(VOID))


def test_the_statistics_that_qgis_leaves_do_not_count(tmp_path):
    routed(path := write(tmp_path / "dem.tif"))
    with rasterio.open(path) as file:
        file.stats()
    assert (tmp_path / "dem.tif.aux.xml").exists() and routed(path)[1]


@pytest.mark.parametrize("stage", ["opened", "Reading", "Breaching"])
def test_a_dem_that_changes_during_a_run_spoils_no_later_one(tmp_path, stage):
    path = write(tmp_path / "dem.tif")

    def change(text="opened"):
        if text.startswith(stage):
            write(tmp_path / "next.tif", Z.T).replace(path)

    if stage == "Reading":
        with pytest.raises(CauceError, match="changed while it was being read"):
            routed(path, change)
    else:
        routed(path, change, change)
    for z in (Z.T, Z):
        assert np.array_equal(routed(write(path, z))[0].z.reshape(22, 22)[1:-1, 1:-1], z)


@pytest.mark.parametrize("fault", ["empty", "short", "zeros", "missing", "another's", "swapped"])
def test_a_damaged_entry_is_replaced(tmp_path, entries, fault):
    routed(write(tmp_path / "other.tif", Z.T))
    (other,) = entries.iterdir()
    first, _ = routed(path := write(tmp_path / "dem.tif"))
    (file,) = (entry / "area.npy" for entry in entries.iterdir() if entry != other)
    whole = file.read_bytes()
    file.unlink()
    if fault != "missing":
        damaged = {
            "empty": b"",
            "short": whole[:-99],
            "zeros": whole[:200].ljust(len(whole), b"\0"),
        }
        damaged["another's"] = (other / "area.npy").read_bytes()
        damaged["swapped"] = file.with_name("z.npy").read_bytes()
        file.write_bytes(damaged[fault])
    again, cached = routed(path)
    assert same(again, first) and not cached and routed(path)[1]


def test_the_entries_used_least_recently_make_room(entries, monkeypatch):
    monkeypatch.setattr(cache, "LIMIT_BYTES", 100_000)
    for age, name in enumerate("ab"):
        cache.store(name, [np.zeros(1200)] * 4)
        os.utime(entries / name, (age, age))
    assert cache.load("a", 1200)
    cache.store("c", [np.zeros(1200)] * 4)
    cache.store("too large", [np.zeros(4000)] * 4)
    assert sorted(path.name for path in entries.iterdir()) == ["a", "c"]


def child(root, entries, script):
    start = "import conftest, os, numpy as np\nfrom cauce.engine.terrain import cache\n"
    settings = os.environ | {"CAUCE_CACHE": str(entries.parent)}
    return subprocess.Popen(
        [sys.executable, "-c", start + script], cwd=root / "tests", env=settings
    )


def test_a_draft_left_by_a_kill_is_not_served_and_goes_with_the_next_store(root, entries):
    script = "os.rename = lambda *_: os._exit(9)\ncache.store('a', [np.zeros(9)] * 4)"
    assert child(root, entries, script).wait() == 9
    assert list(entries.rglob("*.npy")) and cache.load("a", 9) is None
    cache.store("b", [np.zeros(9)] * 4)
    assert [path.name for path in entries.iterdir()] == ["b"]


def test_two_processes_store_load_and_evict_at_once(root, entries):
    script = """
cache.LIMIT_BYTES, served = 100_000, 0
for turn in range(30):
    cache.store(str(turn % 3), [np.full(1200, turn % 3.0)] * 4)
    for name in range(3):
        if arrays := cache.load(str(name), 1200):
            served += 1
            assert (np.array(arrays) == name).all()
assert served
"""
    assert [p.wait() for p in [child(root, entries, script) for _ in range(2)]] == [0, 0]
    assert sum(path.stat().st_size for path in entries.rglob("*.npy")) <= 100_000
