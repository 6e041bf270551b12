import numpy as np
import pytest
import shapely
from pyproj import Transformer
from pytest import approx
from synthetic import CRS, crossings, dem, layer, lines, rows, run, valley


@pytest.fixture(scope="module")
def raster(tmp_path_factory):
    return dem(tmp_path_factory.mktemp("v") / "dem.tif", valley(), 1010, 2000, 10)


def test_a_crossing_has_its_place_station_skew_and_area(raster):
    (found,) = crossings(raster, lines([(5, 100), (1005, 677.35)], Nombre=["PE-22"]))
    assert (found["x"], found["y"]) == approx((505, 388.675), abs=0.01)
    assert found["station_m"] == approx(577.35, abs=0.02)
    assert (found["road"], found["station"], found["skew_deg"]) == ("PE-22", "0+577.4", 30.0)
    ditch = 0.1 * (0.505 - 0.1732 / 2)  # the hillside above the 200 m of road that fall to it
    assert found["area_km2"] == approx(1.01 * (2 - 0.3887) + ditch, rel=0.005)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("rise", "side"), [(300, "cw"), (-300, "ccw"), (0, None)])
def test_the_side_of_the_skew_does_not_depend_on_the_roads_direction(raster, way, rise, side):
    (found,) = crossings(raster, lines([(5, 500), (1005, 500 + rise)][::way]))
    assert found["skew_side"] == side


def test_a_road_through_cell_centres_and_a_vertex_on_the_stream_cross_once(raster):
    assert len(crossings(raster, lines([(5, 205), (505, 205), (1005, 205)]))) == 1


def test_streams_run_through_cell_centres(raster):
    made = run("crossings", DEM=raster, ROADS=lines([(5, 200), (1005, 200)]))
    (stream,) = rows(made["STREAMS"])
    assert set(shapely.get_coordinates(stream["shape_"])[:, 0]) == {505}


def test_a_stream_below_the_least_area_gets_no_crossing(raster):
    assert crossings(raster, lines([(5, 200), (1005, 200)]), MIN_AREA=2.0) == []


def test_roads_in_another_crs_need_no_preparation(raster):
    ends = zip(
        *Transformer.from_crs(CRS, 4326, always_xy=True).transform((5, 1005), (200, 200)),
        strict=True,
    )
    (found,) = crossings(raster, lines(list(ends), crs="EPSG:4326"))
    assert (found["x"], found["y"], found["station_m"]) == approx((505, 200, 500), abs=0.05)


class TestOnePerStream:
    WEAVE = tuple((505 + 8 * (-1) ** n, 300 + 50 * n) for n in range(20))

    def test_a_road_that_weaves_along_the_stream_does_not_cross_it(self, raster):
        made = run("crossings", DEM=raster, ROADS=lines([*self.WEAVE[:-1], (900, 1500)]))
        assert rows(made["CROSSINGS"]) == []
        assert "stream beside road" in {flag["kind"] for flag in rows(made["ROAD_FLAGS"])}

    def test_a_road_that_weaves_and_ends_on_the_other_bank_crosses_once(self, raster):
        assert len(crossings(raster, lines([(900, 100), *self.WEAVE, (100, 1500)]))) == 1

    def test_a_river_that_truly_crosses_twice_has_two_nested_crossings(self, raster):
        low, high = crossings(raster, lines([(300, 300), (700, 400), (700, 900), (300, 1000)]))
        assert (low["drains_to"], high["drains_to"]) == (None, low["id"])
        assert low["own_km2"] + high["own_km2"] == approx(low["area_km2"])

    def test_both_legs_of_a_tight_hairpin_cross(self, raster):
        assert len(crossings(raster, lines([(300, 300), (700, 300), (700, 325), (300, 325)]))) == 2

    def test_a_track_recorded_there_and_back_crosses_once(self, raster):
        (found,) = crossings(raster, lines([(300, 300), (700, 300), (700, 304), (300, 304)]))
        assert "more than once" in found["notes"]

    def test_twin_carriageways_share_a_crossing(self, raster):
        twins = lines([(5, 300), (1005, 300)], [(1005, 325), (5, 325)], name=["south", "north"])
        (found,) = crossings(raster, twins)
        assert found["road"] == "south" and "north" in found["notes"]
        assert len(crossings(raster, twins, TWIN_GAP=10.0)) == 2

    def test_a_road_drawn_twice_crosses_once(self, raster):
        assert len(crossings(raster, lines(*[[(5, 300), (1005, 300)]] * 2))) == 1

    def test_a_junction_on_the_stream_is_one_crossing(self, raster):
        roads = lines([(5, 300), (1005, 300)], [(510, 300), (100, 700)], name=["main", "side"])
        assert [found["road"] for found in crossings(raster, roads)] == ["main"]

    def test_a_tributary_from_the_roads_side_of_a_weaving_river_crosses(self, tmp_path):
        def ground(x, y):
            gully = 15 * np.maximum(1 - np.abs(y - 805) / 200, 0) * np.clip((x - 505) / 200, 0, 1)
            return valley(side=0.1, fall=0.01)(x, y) - gully

        raster = dem(tmp_path / "dem.tif", ground, 1510, 2000, 10)
        # The road keeps to the east bank, but the grid has it just west where the gully joins.
        road = lines(
            [(700, 100), (513, 500), (513, 650), (497, 700), (497, 900), (513, 950), (560, 1300)]
        )
        (found,) = crossings(raster, road, DITCH=0.0)
        assert found["y"] == approx(805, abs=30) and found["area_km2"] < 0.5


class TestStations:
    def test_pieces_in_any_order_and_direction_are_one_alignment(self, raster):
        pieces = [(400, 200), (1005, 200)], [(400, 200.4), (300, 200)], [(5, 200), (300, 200)]
        (found,) = crossings(raster, lines(*pieces), START_STATION=12_000.0)
        assert found["station_m"] == approx(12_500, abs=0.5)

    def test_the_road_goes_straight_through_a_junction(self, raster):
        pieces = [(300, 900), (300, 200)], [(5, 200), (300, 200)], [(300, 200), (1005, 200)]
        assert crossings(raster, lines(*pieces))[0]["station"] == "0+500.0"

    @pytest.mark.parametrize(
        ("start", "end", "station"), [(12_000, 13_000, 12_500), (13, 12, 12_500), (0, 0, 500)]
    )
    def test_m_values_are_the_stations(self, raster, start, end, station):
        road = layer([f"MULTILINESTRING ZM ((5 200 0 {start}, 1005 200 0 {end}))"])
        assert crossings(raster, road)[0]["station_m"] == approx(station, abs=0.01)

    def test_m_values_that_are_not_lengths_are_set_aside_with_a_warning(self, raster):
        (found,) = crossings(raster, layer(["LINESTRING M (5 200 0, 1005 200 100)"]))
        assert (found["station_m"], found["status"]) == (500, "warning")

    def test_the_user_picks_the_name_field(self, raster):
        road = lines([(5, 200), (1005, 200)], name=["old"], ref=["PE-3N"])
        assert crossings(raster, road, ROAD_FIELD="ref")[0]["road"] == "PE-3N"


class TestDitches:
    ROAD = lines([(5, 300), (1005, 300)])

    @pytest.fixture
    def swale(self, tmp_path):
        """So shallow that the grid sends the hillside over the road in parallel lines."""

        def ground(x, y):
            return 100 + 0.1 * y + np.where(y > 200, 0.02, 0.4) * np.abs(x - 505) + 200 * (y > 200)

        return dem(tmp_path / "dem.tif", ground, 1010, 1000, 10)

    def test_hillside_flow_follows_the_road_to_its_low_point(self, swale):
        (found,) = crossings(swale, self.ROAD, DITCH=150.0)
        assert found["x"] == approx(505, abs=10)
        assert found["area_km2"] == approx(0.31 * 0.7, rel=0.07)

    def test_without_ditches_the_low_point_is_flagged_as_a_sag(self, swale):
        made = run("crossings", DEM=swale, ROADS=self.ROAD, DITCH=0.0)
        (sag,) = rows(made["ROAD_FLAGS"])
        assert rows(made["CROSSINGS"]) == []
        assert (sag["kind"], sag["x"], sag["sag_m"]) == (
            "sag",
            approx(505, abs=10),
            approx(10, abs=0.2),
        )

    def test_a_ditch_takes_nothing_from_a_basin_further_down(self, swale):
        roads = lines([(5, 300), (1005, 300)], [(5, 20), (1005, 20)])
        with_ditches, without = (crossings(swale, roads, DITCH=d)[-1] for d in (200.0, 0.0))
        assert with_ditches["area_km2"] == approx(without["area_km2"], rel=0.02)
