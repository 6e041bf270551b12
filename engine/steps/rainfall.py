"""From the rainfall parameters to analysed records, for every tool that needs them."""

from __future__ import annotations

import re
from pathlib import Path

from ..design.standard import Standard
from ..errors import CauceError
from ..formats.rainfall import Station, read_stations
from ..formats.text import fold
from ..hydrology.frequency import Analysis, Options
from ..hydrology.periods import STANDARD_RETURN_PERIODS
from ..hydrology.record import StationRecord
from ..table import Table
from .parameters import Inputs
from .records import require_features

_CODE_FIELDS = (
    "gauge",
    "station",
    "code",
    "estacion",
    "estación",
    "codigo",
    "código",
    "name",
    "nombre",
)


def return_periods(standard: Standard) -> list[float]:
    return sorted({*STANDARD_RETURN_PERIODS, *(c.years for c in standard.classes.values())})


def fit_options(inputs: Inputs) -> Options:
    named = (inputs[name] for name in ("DISTRIBUTION", "ESTIMATOR", "CYCLONIC_FROM"))
    distribution, estimator, cyclonic_from = named
    return Options(
        distribution, estimator, cyclonic_from, inputs["CONFIDENCE"] / 100, inputs["SEED"]
    )


def stations_in(path: str | Path, inputs: Inputs, flows: bool = False) -> list[Station]:
    return read_stations(
        path,
        unit=inputs["RAIN_UNIT"],
        date_order=inputs["DATE_ORDER"],
        least_days=inputs["LEAST_DAYS"],
        flows=flows,
    )


def same_gauge(one: object, other: object) -> bool:
    """A spreadsheet drops a code's leading zeros, and a layer may hold it as a real."""
    first, second = (fold(str(code).removesuffix(".0")).lstrip("0") for code in (one, other))
    return first == second


def pick(stations: list[Station], wanted: str | None, file: str) -> Station:
    if not wanted and len(stations) == 1:
        return stations[0]
    found = [s for s in stations if wanted and any(same_gauge(wanted, n) for n in (s.code, s.name))]
    if len(found) != 1:
        listed = ", ".join(
            f"{s.code} ({sum(not y.left_out for y in s.years)} years)" for s in stations
        )
        problem = f"no single station {wanted}" if wanted else f"{len(stations)} stations"
        raise CauceError(f"The file {file} has {problem}: give STATION as one of {listed}.")
    return found[0]


def analyse(station: Station, name: str, inputs: Inputs, factor: float, unit: str) -> StationRecord:
    skipped = re.split(r"[\s,;]+", inputs["SKIP_YEARS"].strip()) if inputs["SKIP_YEARS"] else []
    if not all(re.fullmatch(r"[0-9]{4}", year) for year in skipped):
        raise CauceError(f"SKIP_YEARS is “{inputs['SKIP_YEARS']}”: write years, as 1983, 1998.")
    reasons = {
        y.year: "named in SKIP_YEARS" if str(y.year) in skipped else y.left_out
        for y in station.years
    }
    maxima = {y.year: y.maximum for y in station.years if not reasons[y.year]}
    left_out = {y.year: (y.maximum, reasons[y.year]) for y in station.years if reasons[y.year]}
    title = f"The record {name}"
    if left_out:
        title = f"The record {name}, less {len(left_out)} years left out,"
    doubts = station.warnings
    if skipped:
        doubts += (f"SKIP_YEARS leaves out {', '.join(skipped)}.",)
    analysis = Analysis(list(maxima.values()), fit_options(inputs), title)
    return StationRecord(
        station.code,
        name,
        unit,
        maxima,
        left_out,
        factor,
        analysis,
        station.notes,
        doubts,
    )


def gauge_codes(gauges: Table) -> list[str]:
    require_features(gauges)
    field = gauges.find_column(_CODE_FIELDS)
    codes = [str(f.values.get(field or "") or "").strip() for f in gauges.features]
    if not all(codes) or len(set(codes)) < len(codes):
        raise CauceError(
            f"The rain gauges {gauges.name} cannot be told apart: give each its own station code "
            "in a field called gauge."
        )
    return codes


def rain_records(inputs: Inputs) -> dict[str, StationRecord]:
    """The record of each of STATIONS by its code; without them, the one record, under no code."""
    path, gauges = Path(inputs["RAINFALL"]), inputs["STATIONS"]
    files: dict[Path, list[Station]] = {}

    def record(file: Path, wanted: str | None, alone: bool) -> StationRecord:
        stations = files.setdefault(file, []) or stations_in(file, inputs)
        files[file] = stations
        station = pick(stations, None if alone and len(stations) == 1 else wanted, file.name)
        name = file.name if len(stations) == 1 else f"{station.code} in {file.name}"
        return analyse(station, name, inputs, inputs["FIXED_INTERVAL"], "mm")

    if not gauges:
        return {"": record(path, inputs["STATION"], alone=False)}
    column = gauges.find_column(("file", "archivo")) or ""
    own_files = (str(feature.values.get(column) or "").strip() for feature in gauges.features)
    return {
        code: record(path.parent / own if own else path, code, alone=bool(own))
        for code, own in zip(gauge_codes(gauges), own_files, strict=True)
    }
