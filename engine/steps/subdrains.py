"""``subdrains``: inflow, trench, pipe, boxes and filter of each subsurface drain."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..design import subdrains as design
from ..design.subdrain_rules import rules
from ..errors import CauceError
from ..fields import names
from ..formats.sieves import Sample, read_sieves
from ..hydraulics.geotextiles import is_fine
from ..hydraulics.subdrains import box_places
from ..numbers import parse_list
from ..progress import Progress
from ..report.subdrains import subdrains_page
from ..table import Table
from .declarations.subdrains import GIVEN
from .line_measures import LineFields, LineMeasures
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features
from .report_layers import completed
from .subdrain_values import Given

_READ = ("sd_len_m", *GIVEN)
_OWNED = tuple(name for name in names("Subdrain", "Subdrain filter") if name not in _READ)
_HORIZONTAL_PIPES_MM = (50.0, 75.0)
_TRIAL_DEPTHS_M = tuple(step / 20 for step in range(24, 81))  # 1.20 to 4.00, Cauce's own


class _Lines(LineMeasures):
    def turns(self, record: Record, length: float) -> list[tuple[float, float]]:
        """The distance to each inner vertex, and its deflection in degrees."""
        legs: list[tuple[float, ...]] = []
        for part in self.parts(record):
            _, to_degrees, earth = self._system
            lon, lat = to_degrees.transform(part[:, 0].tolist(), part[:, 1].tolist())
            legs += zip(*earth.inv(lon[:-1], lat[:-1], lon[1:], lat[1:]), strict=True)
        legs = [leg for leg in legs if leg[2] > 0.001]
        if len(legs) < 2:
            return []
        ahead, back, metres = np.array(legs).T
        places = np.cumsum(metres)[:-1] * length / metres.sum()
        return list(
            zip(places.tolist(), ((ahead[1:] - back[:-1]) % 360 - 180).tolist(), strict=True)
        )


def run(inputs: Inputs, progress: Progress) -> Outputs:
    table: Table = inputs["INPUT"]
    require_features(table)
    sizes = _pipe_sizes(inputs["PIPE_SIZES"])
    samples = read_sieves(inputs["SIEVES"]) if inputs["SIEVES"] else []
    dem = None if inputs["SLOPE"] else inputs["DEM"]
    lines = _Lines(table, dem, LineFields(slope="slope_sd", length="sd_len_m"), inputs["Z_UNIT"])
    edit = Edit(table, "subdrains", _OWNED, _READ)
    ids = {str(record.values["id"]) for record in edit.records}
    if strays := sorted({sample.crossing for sample in samples} - ids - {""}):
        progress.warn(f"No drain has the id of these sieve analyses: {', '.join(strays)}.")
    edit.apply(lambda record: _design(record, inputs, lines, sizes, samples), progress)
    outputs: Outputs = {"SUBDRAINS": (drains := edit.table())}
    if "REPORT" in inputs["WANTED"]:
        outputs["REPORT"] = subdrains_page(completed(drains))
    return outputs


def _pipe_sizes(text: str) -> list[float]:
    sizes = sorted(parse_list(text, "PIPE_SIZES"))
    if not sizes or sizes[0] < 25 or sizes[-1] > 2000:
        raise CauceError("PIPE_SIZES is out of range: give diameters from 25 to 2000, in mm.")
    return sizes


def _design(
    record: Record, inputs: Inputs, lines: _Lines, sizes: Sequence[float], samples: Sequence[Sample]
) -> None:
    row = record.values
    for name in _READ:
        row.setdefault(name, None)
    given = Given(record, inputs)
    for name in _OWNED:
        if record.is_locked(name) and name not in ("sd_box_at", "sd_verdict", "sd_filled"):
            row[name] = record.number(name)
            if row[name] < 0 or (name == "sd_pipe_mm" and not row[name]):
                raise CauceError(f"{name} is {row[name]:g}: give a value above zero.")
    given.take("sd_kind")
    kind = row["sd_kind"]
    _measure(record, given, lines)
    if kind in design.COLLECTORS:
        _inflow(record, given)
        _pipe(record, sizes)
        turns = lines.turns(record, row["sd_len_m"])
        places = box_places(row["sd_len_m"], turns, inputs["BOX_SPACING"], inputs["BOX_BEND"])
        record.put_all(
            sd_boxes=len(places),
            sd_box_at=" ".join(f"{place:.1f}" for place in places),
            sd_gap_m=np.diff(places).max(),
        )
        _filter(record, given, samples)
    elif kind == "horizontal":
        given.take("hd_bore_mm", "hd_hole_mm", "hd_holes_m", "q_add_ls", "sd_n")
        _work(record, design.flow_formulas(row))
        _pipe(record, _HORIZONTAL_PIPES_MM)
        if row["sd_need_mm"] is None:
            record.note("The pipe's capacity is checked only with q_add_ls and a slope.")
    elif kind == "blanket":
        given.take("bl_wide_m", "bl_t_m", "bl_deep_m", "wt_deep_m", "sd_filter")
        if row["bl_deep_m"] is None or row["wt_deep_m"] is None:
            record.warn("To check that it is above the water, give BLANKET_DEPTH and WATER_DEPTH.")
        if row["sd_filter"] == "granular":
            _filter(record, given, samples)
    else:
        given.take("sd_deep_m", *(("sd_wide_m",) if kind == "cutoff" else ()))
        if row["sd_deep_m"] is None:
            given.fill("sd_deep_m", design.CUTOFF_DEPTH_M)
    broken = [rule for rule in rules(row) if not rule.passes]
    record.put("sd_verdict", "fail" if broken else "pass")
    for rule in broken:
        record.warn(
            f"A rule fails: {rule.label} is {rule.value:.6g}, and must be {rule.sign} "
            f"{rule.limit:.6g}."
        )


def _work(record: Record, formulas: Iterable[design.Formula]) -> None:
    for formula in formulas:
        record.put(formula.field, formula.value(record.values))


def _measure(record: Record, given: Given, lines: _Lines) -> None:
    kind = record.values["sd_kind"]
    has_pipe = kind in (*design.COLLECTORS, "horizontal")
    typed = given.own("slope_sd") if has_pipe else None
    line = lines.of(record)
    if line.length is None or line.length < 0.01:
        raise CauceError("The drain has no length: give a line, or fill in sd_len_m.")
    if line.length > 1e5:
        raise CauceError("The drain is over 100 km long: check sd_len_m and the layer's CRS.")
    record.put("sd_len_m", line.length)
    record.warn(*line.warnings)
    if typed is not None or not has_pipe:
        return
    # A horizontal drain goes into the slope, and does not follow the ground.
    if line.slope is not None and not (kind == "horizontal" and line.source == "dem"):
        if abs(line.slope) < GIVEN["slope_sd"].minimum:
            raise CauceError("The drain's ends are at one level: give it a fall in slope_sd.")
        given.fill("slope_sd", abs(line.slope))
        if line.slope < 0:
            record.note("The drain flows towards the line's first vertex.")
        if line.source == "dem":
            record.warn(
                "The slope is that of the ground between the ends: check it on the profile."
            )
    given.take("slope_sd")
    if record.values["slope_sd"] is None and kind != "horizontal":
        raise CauceError("The drain has no slope: give SLOPE or a DEM, or fill in slope_sd.")


def _inflow(record: Record, given: Given) -> None:
    row = record.values
    is_trench = row["sd_kind"] == "trench"
    given.take("sd_deep_m", "wt_deep_m", "k_soil_cms", "sd_reach_m", "sd_i_mm_h", "sd_inf_pct")
    given.take("sd_strip_m", "q_add_ls", "sd_n")
    given.take(*(("sd_wide_m", "v_agg_cms") if is_trench else ("core_lsm",)))
    if row["sd_strip_m"] is None and row["sd_i_mm_h"] is not None:
        given.fill("sd_strip_m", row["sd_reach_m"])
    if row["sd_deep_m"] is None:
        depth = given.fill("sd_deep_m", _least_depth(row))
        record.warn(f"The depth is assumed to be {depth:.2f} m: give DEPTH or sd_deep_m.")
    _work(record, design.flow_formulas(row))
    if not record.is_locked("q_sd_ls"):
        _check_inflow(record)
    if is_trench and row["sd_wet_m"] is None:
        record.note("The pipe takes all the flow. To check the aggregate, give AGGREGATE_VELOCITY.")
    if not is_trench and row["core_lsm"] is None:
        record.warn("The geonet is not checked: give CORE_CAPACITY.")


def _least_depth(row: design.Values) -> float:
    """The first whose aggregate carries the flow, which itself grows with the depth."""
    for depth in _TRIAL_DEPTHS_M:
        trial = Record.scratch("subdrains", {**row, "sd_deep_m": depth})
        _work(trial, design.flow_formulas(trial.values))
        if (trial.values["sd_wet_m"] or 0.0) <= depth:
            return depth
    return _TRIAL_DEPTHS_M[0]


def _check_inflow(record: Record) -> None:
    row = record.values
    if row["sd_head_m"] and row["q_gw_ls"] is None:
        raise CauceError("The groundwater inflow needs PERMEABILITY and DRAINED_WIDTH: give both.")
    if row["sd_i_mm_h"] and row["q_inf_ls"] is None:
        raise CauceError("The infiltration needs INFILTRATION and DRAINED_WIDTH: give both.")
    if row["q_sd_ls"] is None:
        raise CauceError("The drain has no inflow: give WATER_DEPTH, INTENSITY or OTHER_INFLOW.")
    if row["sd_head_m"] == 0:
        record.note("The water table is not above the drain's bottom, so it adds no flow.")
    if row["wt_deep_m"] is None and row["q_gw_ls"] is None:
        record.warn("Groundwater is left out: give WATER_DEPTH.")
    if row["sd_i_mm_h"] is None and row["q_inf_ls"] is None:
        record.warn("Infiltration is left out: give INTENSITY, or 0 if there is none.")


def _pipe(record: Record, sizes: Sequence[float]) -> None:
    """The least size that carries the flow; or the largest, which then fails its rule."""
    row = record.values

    def carries(size: float) -> bool:
        capacity = design.CAPACITY.value({**row, "sd_pipe_mm": size})
        return capacity is None or round(capacity, 3) >= (row["q_sd_ls"] or 0.0)

    record.put("sd_pipe_mm", next(filter(carries, sizes), sizes[-1]))
    _work(record, [design.CAPACITY])


def _filter(record: Record, given: Given, samples: Sequence[Sample]) -> None:
    row = record.values
    given.take("sd_filter")
    given.take_soil(samples)
    if row["sd_filter"] == "granular":
        if row["sd_kind"] == "synthetic":
            raise CauceError("A geocomposite has a geotextile: change sd_filter or sd_kind.")
        given.take("fil_d15_mm", "fil_d50_mm")
        _work(record, design.filter_formulas(row))
        if row["fil_hi_mm"] is None or row["fil_50_mm"] is None:
            record.warn("The filter needs the soil's D15, D50 and D85: give them, or SIEVES.")
        elif (row["fil_d15_mm"] is None) != (row["fil_d50_mm"] is None):
            record.warn("The filter is checked only in part: give FILTER_D15 and FILTER_D50.")
        return
    given.take("sd_service", "gt_class", "gt_head_m", "gt_elo_pct", *design.PRODUCT)
    if row["sd_kind"] == "trench":
        given.take("sd_lap_m")
    if row["gt_head_m"] is None:
        given.fill("gt_head_m", row["sd_deep_m"] / 2)
    _work(record, design.filter_formulas(row))
    _check_geotextile(record)


def _check_geotextile(record: Record) -> None:
    row = record.values
    if row["gt_max_mm"] is None:
        record.warn("The geotextile needs the soil's D85 and fines: give them, or SIEVES.")
    elif row["fines_pct"] is not None and not record.is_locked("gt_b"):
        if design.lacks_coefficient(row):
            record.warn(
                "B is taken as 1, its least: the manual's needs a sand's D10 and D60, or a "
                "nonwoven fabric on a fine soil."
            )
        elif is_fine(row["fines_pct"]) and row["gt_max_mm"] > row["sd_d85_mm"]:
            record.note("With the manual's B of 3, the opening may be larger than the soil's D85.")
    if row["gt_min_cms"] is None:
        record.warn("The geotextile's permeability needs the soil's: give PERMEABILITY.")
    missing = [name for name in design.PRODUCT if row[name] is None]
    if 0 < len(missing) < len(design.PRODUCT):
        record.warn(f"The geotextile is checked only in part: give {', '.join(missing)}.")
