"""From the rows of a sections layer to the reaches that profiles are computed on."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyproj
import shapely

from ..errors import CauceError
from ..formats.surveyed_sections import CUT_LENGTHS
from ..hydraulics.reach import Block, Levee, Pairs, Reach, RiverSection
from ..numbers import parse_groups
from .records import Record

# Gradual transitions, from Gómez Sánchez (2013), table 6-3 and the text below it.
_SUBCRITICAL, _SUPERCRITICAL = (0.1, 0.3), (0.01, 0.03)
Lengths = tuple[float, float, float]
_LARGEST = 1e7  # m; no station, level or length of a river is beyond it


@dataclass(frozen=True)
class LayerReach:
    """``records`` are in the order of ``reach.sections``, from upstream."""

    crossing: Any
    reach: Reach
    records: tuple[Record, ...]

    def fail(self, text: str) -> None:
        for record in self.records:
            record.fail(text)


def read_reaches(
    records: Sequence[Record],
    crs: str | None = None,
    roughness: float | None = None,
    regime: str = "subcritical",
    friction: str = "conveyance",
) -> list[LayerReach]:
    """The sound reaches, one for each ``crossing``. The rows of the others get errors.

    ``records`` are an Edit's. ``roughness`` is Manning's n where a row has none.
    """
    groups: dict[Any, list[Record]] = {}
    for record in records:
        crossing = record.values.get("crossing")
        groups.setdefault(None if crossing == "" else crossing, []).append(record)
    found = []
    for crossing, rows in groups.items():
        placed = []
        for record in rows:
            try:
                station = _station(record, alone=len(rows) == 1)
                placed.append((station, record, read_section(record, crs, roughness, regime)))
            except CauceError as error:
                record.fail(str(error))
        placed.sort(key=lambda item: -item[0])
        try:
            if bad := next((record for record in rows if record.failed), None):
                raise CauceError(
                    f"The section with id {bad.text('id')}, in the same reach, has an error: "
                    "mend it or delete it."
                )
            sections = _linked(placed)
        except CauceError as error:
            for record in rows:
                if not record.failed:
                    record.fail(str(error))
            continue
        name = "Reach" if crossing is None else f"Crossing {crossing}"
        reach = Reach(name, sections, regime=regime, friction=friction)
        found.append(LayerReach(crossing, reach, tuple(record for _, record, _ in placed)))
    return found


def _station(record: Record, alone: bool) -> float:
    station = _measure(record, "river_m")
    if station is None and not alone:
        raise CauceError("river_m is empty: give the section's distance, growing upstream.")
    return station or 0.0


def _linked(placed: Sequence[tuple[float, Record, RiverSection]]) -> tuple[RiverSection, ...]:
    sections = []
    for (station, record, section), (below, _, _) in itertools.pairwise(placed):
        if station == below:
            raise CauceError(f"Two sections have a river_m of {station:g}: correct or delete one.")
        left, channel, right = (_measure(record, f"len_{part}_m") for part in ("l", "ch", "r"))
        # The last section of a reach has lengths of zero, which go stale when one is added below.
        channel = channel or station - below
        lengths = _reconciled(record, (left or channel, channel, right or channel), station - below)
        if min(lengths) < 0:
            raise CauceError(f"Section {section.name} has a negative reach length: correct it.")
        sections.append(replace(section, lengths=lengths))
    sections.append(placed[-1][2])
    names = [section.name for section in sections]
    if repeated := next((name for name in names if names.count(name) > 1), None):
        raise CauceError(f"Two sections are called {repeated}: rename one.")
    return tuple(sections)


def _reconciled(record: Record, lengths: Lengths, gap: float) -> Lengths:
    """Stored lengths go stale when the next section is deleted, or one is put before it."""
    left, channel, right = lengths
    if channel < 0 or record.is_locked("len_ch_m") or abs(gap - channel) <= 0.05 * gap + 0.05:
        return lengths
    said = f"len_ch_m is {channel:g}, but by river_m the next section is {gap:g} m away"
    if gap < channel:
        record.warn(f"{said}: len_ch_m is used, so clear the lengths if a section was added.")
        return lengths
    record.warn(f"{said}, which is used: lock len_ch_m to keep it.")
    return left + gap - channel, gap, right + gap - channel


def each_once(records: Sequence[Record]) -> list[Record]:
    """The output of profile repeats each section for every flood, and adds a bridge's."""
    first: dict[str, str] = {}
    return [
        record
        for record in records
        if record.values.get("xs_added") != 1
        and first.setdefault(record.text("crossing"), record.text("profile"))
        == record.text("profile")
    ]


def read_section(
    record: Record,
    crs: str | None = None,
    roughness: float | None = None,
    regime: str = "subcritical",
) -> RiverSection:
    """One row's section, without its reach lengths."""
    ground = _ground(record, crs)
    first, last = ground[0][0], ground[-1][0]
    left, right = _or(record, "bank_l_m", first), _or(record, "bank_r_m", last)
    slack = 0.011  # banks are stored to the centimetre
    if not first - slack <= left < right <= last + slack or left >= last or right <= first:
        raise CauceError(
            f"The banks are at {left:g} and {right:g} m: put them in that order between "
            f"{first:g} and {last:g} m."
        )
    left, right = max(left, first), min(right, last)
    parts = (("n_left", first, left), ("n_channel", left, right), ("n_right", right, last))
    manning = tuple((a, _manning(record, name, roughness)) for name, a, b in parts if b > a)
    usual = _SUPERCRITICAL if regime == "supercritical" else _SUBCRITICAL
    losses = _or(record, "k_contract", usual[0]), _or(record, "k_expand", usual[1])
    if not all(0 <= k <= 1 for k in losses):
        raise CauceError("k_contract or k_expand is out of range: give values from 0 to 1.")
    return RiverSection(
        section_name(record),
        ground,
        manning,
        (left, right),
        contraction=losses[0],
        expansion=losses[1],
        ineffective=_blocks(record, "ineffect"),
        obstructions=_blocks(record, "obstruct"),
        left_levee=_levee(record, "levee_l", first, last),
        right_levee=_levee(record, "levee_r", first, last),
    )


def section_name(record: Record) -> str:
    name = record.values.get("section")
    return f"{record.number('river_m') or 0:.10g}" if name in (None, "") else str(name).strip()


def _measure(record: Record, name: str) -> float | None:
    value = record.number(name)
    if value is not None and abs(value) > _LARGEST:
        raise CauceError(f"{name} is {value:g}, beyond any river's: correct it.")
    return value


def _or(record: Record, name: str, default: float) -> float:
    value = _measure(record, name)
    return default if value is None else value


def _manning(record: Record, name: str, roughness: float | None) -> float:
    n = record.number(name)
    if n is None:
        n = roughness
        if n is not None:
            record.note(f"Where Manning's n is empty, it is the tool's {n:g}.")
        elif (n := record.number("n_channel")) is not None:
            record.warn(f"{name} is empty, so the overbank is taken to be as rough as the channel.")
        else:
            raise CauceError("n_channel is empty: fill it in, or give the tool a Manning's n.")
    if not 0.001 <= n <= 10:
        raise CauceError(f"{name} is {n:g}: give a Manning's n such as 0.035.")
    return n


def _groups(text: str, name: str, form: str) -> list[tuple[float, ...]]:
    groups = parse_groups(text, form.count(":") + 1, name)
    if groups is None or any(abs(value) >= _LARGEST for group in groups for value in group):
        raise CauceError(f"{name} cannot be read: write {form}, with spaces between entries.")
    return groups


def _ground(record: Record, crs: str | None) -> Pairs:
    text = record.text("ground")
    cut = len(text) in CUT_LENGTHS and not text.endswith(";")
    if text and not cut:
        points = [(x, z) for x, z in _groups(text, "ground", "station:level")]
    elif points := _from_line(record, crs):
        start = _groups(text.split()[0], "ground", "station:level")[0][0] if text else 0.0
        points = [(start + x, z) for x, z in points]
        record.note(
            f"ground is {'cut short' if cut else 'empty'}, so the line's Z values are used."
        )
    elif cut:
        raise CauceError(
            "ground seems cut short by a shapefile: keep the sections in a GeoPackage, or end "
            "the text with a semicolon if it is whole."
        )
    else:
        raise CauceError("ground is empty: run sections first, or write station:level pairs.")
    if len(points) < 2 or points[-1][0] <= points[0][0]:
        raise CauceError("ground has no width: give at least two points, from left to right.")
    for (before, _), (after, _) in itertools.pairwise(points):
        if after < before:
            raise CauceError(f"In ground, station {after:g} follows {before:g}: put them in order.")
    return tuple(points)


def cut_line(record: Record) -> np.ndarray | None:
    """The x, y and z of a row that is one line; z is NaN where it has none."""
    parts = shapely.get_parts(shapely.from_wkb(record.feature.wkb))
    if len(parts) != 1 or parts[0].geom_type != "LineString" or parts[0].is_empty:
        return None
    return shapely.get_coordinates(parts[0], include_z=True)


def _from_line(record: Record, crs: str | None) -> list[tuple[float, float]]:
    line = cut_line(record)
    # A line drawn in a layer with Z has zeros there.
    if line is None or not (abs(line[:, 2]) < _LARGEST).all() or not np.ptp(line[:, 2]):
        return []
    steps = np.hypot(*np.diff(line[:, :2], axis=0).T)
    system = pyproj.CRS(crs) if crs else None
    if system and system.geodetic_crs and (earth := system.get_geod()):
        degrees = pyproj.Transformer.from_crs(system, system.geodetic_crs, always_xy=True)
        steps = np.array(earth.line_lengths(*degrees.transform(line[:, 0], line[:, 1])))
    if not np.isfinite(steps).all():
        raise CauceError("The line is outside its coordinate system: check the layer's CRS.")
    stations = np.concatenate(([0], np.cumsum(steps)))
    return [(x, z) for x, z in np.column_stack((stations, line[:, 2])).round(3).tolist()]


def _blocks(record: Record, name: str) -> tuple[Block, ...]:
    groups = _groups(record.text(name), name, "left:right:level")
    if any(left >= right for left, right, _ in groups):
        raise CauceError(f"In {name}, a left station is not less than its right: swap them.")
    return tuple(Block(left, right, z) for left, right, z in groups)


def _levee(record: Record, name: str, first: float, last: float) -> Levee | None:
    groups = _groups(record.text(name), name, "station:level")
    if len(groups) > 1 or (groups and not first <= groups[0][0] <= last):
        raise CauceError(f"{name} must be one station:level between {first:g} and {last:g} m.")
    return Levee(*groups[0]) if groups else None
