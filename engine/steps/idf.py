"""``idf``: intensity-duration-frequency curves, from whichever source is given."""

from __future__ import annotations

from ..errors import CauceError
from ..progress import Progress
from ..report.rainfall import idf_page
from . import idf_sources
from .design_rain import read_gauges
from .parameters import Inputs, Outputs
from .rainfall import return_periods
from .standards import chosen_standard

_SOURCES = {
    "RAINFALL": idf_sources.from_maxima,
    "INTENSITIES": idf_sources.from_recorded,
    "IDF_TABLE": idf_sources.from_own_table,
    "IDF_": idf_sources.from_own_equation,
    "IILA_": idf_sources.from_iila,
    "INAMHI_": idf_sources.from_inamhi,
}


def run(inputs: Inputs, progress: Progress) -> Outputs:
    given: dict[str, str] = {}
    for name in (name for name, value in inputs.items() if value is not None):
        if source := next((start for start in _SOURCES if name.startswith(start)), None):
            given.setdefault(source, name)
    if "INAMHI_" in given:
        given.pop("RAINFALL", None)  # it supplies Id
    if len(given) != 1:
        problem = f"{' and '.join(given.values())} are both given" if given else "none is given"
        raise CauceError(
            f"The curves need one source and {problem}: give RAINFALL, INTENSITIES, IDF_TABLE or "
            "the constants of one equation."
        )
    periods = return_periods(chosen_standard(inputs))
    made = _SOURCES[next(iter(given))](inputs, periods)
    gauges = read_gauges(made.table)  # which also checks that the curves make sense
    for warning in dict.fromkeys(text for gauge in gauges.values() for text in gauge.warnings):
        progress.warn(warning)
    if "REPORT" not in inputs["WANTED"]:
        return {"OUTPUT": made.table}
    return {"OUTPUT": made.table, "REPORT": idf_page(gauges, made.records, periods)}
