"""``basins``: each outlet's basin, main channel, measures and concentration time."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from ..errors import CauceError
from ..fields import names
from ..fields.ditches import is_relief
from ..formats import section_text
from ..hydrology import shape
from ..progress import Progress
from ..table import Feature, Table
from ..terrain import shapes
from ..terrain.basins import Basin, delineate, label_basins
from ..terrain.bed import Bed, measure_bed
from ..terrain.crossings import nest
from ..terrain.sections import cut_section
from .cover import FILLS
from .crossings import ON_ROAD, SKEW
from .design_rain import DesignRain, load_rain
from .ground import Ground, load_ground
from .outlets import Outlet, place
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features
from .standards import chosen_standard
from .times import add_times

_GROUPS = ("Basin", "Main channel", "Concentration time", "Site")
_OWNED = ("drains_to", "snap_m", "anchor", *names(*_GROUPS))
_DEEPEST_CUT, _HIGHEST_FILL = 5.0, 60.0  # m from the bed, for a road's level to be believed
_FEW_CELLS = 25
_MUCH_PONDED = 0.02


def run(inputs: Inputs, progress: Progress) -> Outputs:
    require_features(inputs["OUTLETS"])
    chosen_standard(inputs)  # a faulty file should not wait for the routing
    ground = load_ground(inputs, progress.part(0.0, 0.6))
    return dict(measure(inputs["OUTLETS"], ground, inputs, progress.part(0.6, 1.0)))


def measure(points: Table, ground: Ground, inputs: Inputs, progress: Progress) -> dict[str, Table]:
    network, standard = ground.network, chosen_standard(inputs)
    years = standard.classes["minor"].years
    rain = _overland_rain(inputs, years)
    edit = Edit(
        points,
        "basins",
        _OWNED,
        (*((*ON_ROAD, "z_grade", *SKEW) if ground.roads else ()), *FILLS),
    )
    parts = dict(zip(edit.records, shapes.parts(points, network.grid), strict=True))
    for record in (record for record in edit.records if is_relief(record.values)):
        record.leave()  # its ditches give its area, and it is on no stream
        record.feature.wkb = ground.point(parts[record][0][0, :2]) if parts[record] else None
    outlets: dict[Record, Outlet] = {}
    beds: dict[int, float] = {}

    def locate(record: Record) -> None:
        outlets[record] = place(record, parts[record], ground, inputs)

    def survey(record: Record) -> None:
        beds.setdefault(outlets[record].cell, _site(record, outlets[record], ground))

    progress.at(0.0, "Placing the outlets.")
    edit.apply(locate, progress.part(0.0, 0.1))
    if (
        edit.records
        and not outlets
        and not any(network.covers(p[0][0, :2]) for p in parts.values() if p)
    ):
        raise CauceError(
            f"No point of the layer {points.name or 'given'} is on the DEM: check the CRS of both, "
            "or use a DEM that covers the points."
        )
    progress.at(0.1, "Delineating the basins.")
    with ThreadPoolExecutor(1) as pool:  # the labelling needs no interpreter, so use both cores
        cells = np.array([outlet.cell for outlet in outlets.values()], int)
        labelling = pool.submit(label_basins, network, cells, inputs["STREAM_AREA"] * 1e6)
        edit.apply(survey, progress.part(0.1, 0.5))
    basins = dict(delineate(network, labelling.result(), beds, progress.part(0.5, 0.85)))
    _nesting(outlets, ground)

    def describe(record: Record) -> None:
        cell = outlets[record].cell
        _measures(record, basins[cell], beds[cell])
        _cautions(record, basins[cell], ground)
        add_times(
            record, inputs, standard, rain.point_curve(record, years).intensity if rain else None
        )

    if rain:
        placed = Table({}, [record.feature for record in edit.records], "Point", ground.crs)
        rain.weigh(placed, inputs["STATIONS"])
    edit.apply(describe, progress.part(0.85, 1.0))
    crossings = replace(edit.table(), geometry="Point", crs=ground.crs)
    found = [basins.get(outlets[r].cell) if r in outlets else None for r in edit.records]
    return {
        "CROSSINGS": crossings,
        "BASINS": with_shapes(crossings, [b.polygon.wkb if b else None for b in found], "Polygon"),
        "CHANNELS": with_shapes(
            crossings, [b.channel.wkb if b and b.channel else None for b in found], "LineString"
        ),
    }


def with_shapes(table: Table, wkbs: list[bytes | None], geometry: str | None) -> Table:
    features = [Feature(dict(f.values), wkb) for f, wkb in zip(table.features, wkbs, strict=True)]
    return Table(dict(table.columns), features, geometry, table.crs)


def _overland_rain(inputs: Inputs, years: float) -> DesignRain | None:
    if not (inputs["RETARDANCE"] or inputs["OVERLAND_N"]):
        return None
    if not (inputs["RAINFALL"] or inputs["IDF"]):
        raise CauceError("Izzard and the kinematic wave depend on the rain: give RAINFALL or IDF.")
    return load_rain(inputs, [years], None)


def _site(record: Record, outlet: Outlet, ground: Ground) -> float:
    """Write the bed and the section, and return the bed level on the basin's own DEM."""
    network = ground.network
    regional = measure_bed(network, outlet.cell, outlet.xy, ground.toe_metres)
    bed = regional
    if outlet.local is not network:
        bed = measure_bed(outlet.local, outlet.local_cell, outlet.xy, ground.toe_metres)
    if regional is None or bed is None:
        raise CauceError(
            "The DEM shows no stream here, only a void or a lone cell: move the point."
        )
    record.put_all(z_bed=bed.z, slope_bed=bed.slope, z_road=_road_level(record, bed))
    if bed.slope_reach:
        record.warn(
            f"The bed is level here; its slope is that of {bed.slope_reach:.0f} m each way."
        )
    area_km2 = network.area[outlet.cell] / 1e6
    section = cut_section(outlet.local, bed, area_km2, section_text.MOST_POINTS)
    record.put("xsection", None if section is None else section_text.to_text(section))
    return regional.z


def _road_level(record: Record, bed: Bed) -> float | None:
    grade = record.number("z_grade")
    if grade is None:
        return bed.crest
    if not -_DEEPEST_CUT <= grade - bed.z <= _HIGHEST_FILL:
        record.warn(
            f"The road's own level, {grade:.2f} m, is {grade - bed.z:+.1f} m from the bed and was "
            "not used: check its datum and unit."
        )
        return bed.crest
    return grade


def _nesting(outlets: dict[Record, Outlet], ground: Ground) -> None:
    records = list(outlets)
    nesting = nest(ground.network, [outlet.cell for outlet in outlets.values()])
    for record, (below, own_area) in zip(records, nesting, strict=True):
        record.put("own_km2", own_area / 1e6)
        record.put("drains_to", None if below is None else records[below].values["id"])


def _measures(record: Record, basin: Basin, z_bed: float) -> None:
    """Each derived measure takes the recorded ones, so that a locked value flows into it."""
    gain = 0.0 if record.is_locked("area_km2") else max(record.number("gain_km2") or 0.0, 0.0)
    record.put_all(area_km2=round(basin.area / 1e6, 6) + gain, perim_km=basin.perimeter / 1000)
    # What ditches bring from outside adds to the flow, but is no part of the basin's shape.
    area, perimeter = record.positive("area_km2") - gain, record.positive("perim_km")
    if not np.isfinite(basin.z_mean):
        raise CauceError(
            "The whole basin is in a void of the DEM: fill the void, or move the point."
        )
    low, high = basin.hypsometry[0], basin.z_max
    density = basin.stream_length / 1000 / area
    record.put_all(
        z_max=high,
        z_mean=basin.z_mean,
        slope_land=basin.land_slope,
        slope_hor=shape.horton_slope(*basin.grid_slopes),
        gravelius=shape.gravelius(perimeter, area),
        dens_kmkm2=density,
        overland_m=500 / density if density else None,
        strahler=basin.order,
        hypso_int=(basin.z_mean - low) / (high - low) if high > low else None,
        hypsometry=" ".join(f"{level:.1f}" for level in basin.hypsometry),
        size_class=shape.basin_class(area),
        truncated=basin.on_edge or basin.has_void,
    )
    z_min = record.put("z_min", z_bed)
    if basin.profile is None:
        return
    record.put("length_m", basin.profile.length)
    length, z_top = record.positive("length_m"), record.put("z_top", basin.profile.z[-1])
    reaches = basin.profile.resampled()
    record.put_all(
        centroid_m=basin.centroid_length,
        sinuosity=length / basin.straight_length,
        slope_ch=max(z_top - z_min, 0.0) / length,
        slope_ea=basin.profile.equal_area(),
        slope_ts=reaches.taylor_schwarz(),
        slope_sm=reaches.smoothed(),
        long_prof=" ".join(f"{level:.2f}" for level in reaches.z),
        form_fact=shape.form_factor(area, length / 1000),
        elongation=shape.elongation(area, length / 1000),
        river_size=shape.river_class(area, length / 1000),
    )


def _cautions(record: Record, basin: Basin, ground: Ground) -> None:
    record.warn(*ground.warnings)
    if basin.on_edge:
        record.warn("The basin reaches the DEM's edge, so it may be larger: use a wider DEM.")
    if basin.has_void:
        record.warn("The basin takes in a void of the DEM, where the drainage is a guess.")
    if basin.ponded_share > _MUCH_PONDED:
        record.warn(
            f"{basin.ponded_share:.0%} of the basin is a closed depression, taken as full and "
            "spilling: check that it drains here."
        )
    cells = round(basin.area / ground.network.grid.row_area.mean())
    if cells < _FEW_CELLS:
        record.warn(f"The basin has only {cells} cells of the DEM, too few to measure it well.")
