"""Reports as self-contained HTML. Whatever comes from the user is escaped."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from .. import notes
from ..fields import FIELDS
from ..hydrology.frequency import LABELS, SOURCES
from ..hydrology.idf import GaugeRain
from ..hydrology.intensities import dick_peschke, duration_coefficients
from ..hydrology.moments import moments
from ..hydrology.periods import STANDARD_RETURN_PERIODS
from ..hydrology.record import StationRecord
from ..places import coefficients, version
from ..progress import Progress
from . import figures, sheets, structure_lines
from .flow_lines import flow_lines
from .ford_lines import FORD_ADVICE
from .maps import study_map
from .protection_lines import PROTECTION_ADVICE, protection_lines
from .scour_lines import scour_lines
from .sheet_figures import sheet_figures
from .study import MOST_DRAWN, Study

_SHOWN_MINUTES = (5, 10, 15, 20, 30, 60, 120, 180, 360, 720, 1440)
_NOT_SHOWN = (
    "brg_n",
    "sized_for",
    "anchor",
    "filled",
    "long_prof",
    "hypsometry",
    "xsection",
    "station_m",
    "scour_fill",
    "brg_xs",
)


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["figure"] = sheets.figure
    environment.filters["fixed"] = lambda v, places=2: "" if v is None else f"{v:.{places}f}"
    return environment


def render(template: str, **context: Any) -> str:
    today = datetime.date.today().isoformat()
    return _templates().get_template(template).render(version=version(), today=today, **context)


def _record(record: StationRecord, periods: Sequence[float]) -> dict[str, Any]:
    return {
        "record": record,
        "moments": moments(record.analysis.values),
        "quantiles": list(
            zip(periods, record.quantiles(periods), record.intervals(periods), strict=True)
        ),
        "plot": figures.probability_plot(record),
        "labels": LABELS,
        "source": SOURCES[record.analysis.adopted.distribution],
    }


def _curves(
    code: str, gauge: GaugeRain, periods: Sequence[float], record: StationRecord | None
) -> dict[str, Any]:
    known = list(gauge.idf.curves)
    shown = [years for years in periods if known[0] <= years <= known[-1]] or known
    wet = [years for years in shown if gauge.idf.curve(years).depths.any()]
    minutes = gauge.idf.curve(shown[0]).minutes
    durations = [t for t in minutes if t in _SHOWN_MINUTES or len(minutes) <= len(_SHOWN_MINUTES)]
    p24 = record.quantiles(shown[-1:])[0] if record else None
    return {
        "code": code,
        "gauge": gauge,
        "durations": durations,
        "rows": [
            (years, [gauge.idf.curve(years).intensity(t) for t in durations]) for years in shown
        ],
        "plot": figures.idf_plot(gauge.idf, wet) if wet else None,
        "both_rules": p24
        and [[rule(p24, t) for t in durations] for rule in (dick_peschke, duration_coefficients)],
    }


def _rain(
    gauges: Mapping[str, GaugeRain],
    records: Mapping[str, StationRecord],
    periods: Sequence[float],
    plotted: Sequence[float],
) -> dict[str, Any]:
    return {
        "records": [_record(record, periods) for record in records.values()],
        "curves": [
            _curves(code, gauge, plotted, records.get(code)) for code, gauge in gauges.items()
        ],
    }


def frequency_page(record: StationRecord, periods: Sequence[float]) -> str:
    return render(
        "rain_page.html", title="Frequency analysis", **_rain({}, {"": record}, periods, ())
    )


def idf_page(
    gauges: Mapping[str, GaugeRain], records: Mapping[str, StationRecord], periods: Sequence[float]
) -> str:
    plotted = [years for years in periods if years in STANDARD_RETURN_PERIODS]
    return render("rain_page.html", title="IDF curves", **_rain(gauges, records, periods, plotted))


def study_page(study: Study, progress: Progress) -> str:
    standard, features = study.standard, study.layers["CROSSINGS"].features
    design_periods = sorted({kind.years for kind in standard.classes.values()})
    crossings = [
        _crossing(study, index) for index in progress.part(0.0, 0.4).each(range(len(features)))
    ]
    return render(
        "study.html",
        study=study,
        most_drawn=MOST_DRAWN,
        crossings=crossings,
        flags=[feature.values for feature in study.layers["ROAD_FLAGS"].features],
        map=study_map(study),
        checklist=_checklist({feature.values["structure"] for feature in features}),
        **_rain(study.gauges, study.records, study.periods, design_periods),
    )


def _checklist(structures: set[str]) -> list[tuple[str, str]]:
    """The advice that cannot be computed, for the kinds of structure in the study."""
    rows = (row for row in coefficients("checklist") if row["structure"] in structures)
    return [
        *((r["text"], r["source"]) for r in rows),
        *(FORD_ADVICE if "ford" in structures else ()),
        *(PROTECTION_ADVICE if "bridge" in structures else ()),
    ]


def _rows(study: Study, layer: str) -> list[dict[str, Any]]:
    return [feature.values for feature in study.layers[layer].features]


def _crossing(study: Study, index: int) -> dict[str, Any]:
    values, rain = study.layers["CROSSINGS"].features[index].values, study.rains[index]
    names = [name for name in FIELDS if name not in ("id", "status", "notes", "locked")]
    return {
        "row": values,
        "structure": structure_lines.describe(values, study.standard),
        "notes": notes.parse(values["notes"]),
        "measures": [
            (FIELDS[name].alias, values[name])
            for name in names
            if name not in _NOT_SHOWN and values.get(name) is not None
        ],
        "lines": [
            *sheets.time_lines(values, study.time_inputs[index], study.standard),
            *(sheets.rain_lines(values, rain) if rain else ()),
            *(flow_lines(values, rain.curve, rain.point_curve, study.inputs) if rain else ()),
            *structure_lines.structure_lines(values, study.standard, study.bridges[index]),
            *scour_lines(values, _rows(study, "SCOUR_METHODS")),
            *protection_lines(values, _rows(study, "RIPRAP_METHODS"), study.inputs),
        ],
        "figures": sheet_figures(study, index),
        "compared": structure_lines.comparisons(study.compared.features[index].values)
        if study.compared
        else [],
        "checks": structure_lines.checks(values, study.standard),
    }
