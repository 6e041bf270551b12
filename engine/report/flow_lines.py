"""The design flow of one crossing, from the 24-hour rain on: each formula with its numbers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..fields import names
from ..hydrology import losses, overland, peaks, regional_peaks
from ..hydrology.depth_curves import DepthCurves
from ..hydrology.idf import DAY, DepthCurve
from ..hydrology.peak_inputs import given_coefficients
from ..hydrology.peak_methods import METHODS
from ..hydrology.sources import MEXICO, MTC
from ..hydrology.storm_peak import BLOCKS_PER_LAG, LEAST_LAG_MIN, excess
from ..language import tr
from .sheets import Line, Values
from .symbols import flow_symbols


@dataclass(frozen=True)
class Case:
    basin: dict[str, Any]  # the method's inputs, and what it found on the way
    curve: DepthCurve
    minutes: float
    flow: float
    source: str

    def __getitem__(self, name: str) -> Any:
        return self.basin[name]

    def line(self, what: str, working: str, value: float, unit: str = "", source: str = "") -> Line:
        """``working`` has the names of the inputs in braces."""
        numbers = {k: _n(v) for k, v in self.basin.items() if isinstance(v, int | float)}
        result = f"{_n(value)} {tr(unit)}".strip()
        return Line(what, working.format_map(numbers), result, source or self.source)

    def design(self, working: str) -> Line:
        line = self.line("Design flow", working, self.flow)
        return Line(line.what, line.working, f"{self.flow:.3f} m³/s", line.source)

    def rain(self, minutes: float) -> float:
        return float(DepthCurves.of([self.curve]).depth(minutes)[0])

    def excess(self, minutes: float) -> float:
        return float(excess(np.array(self.rain(minutes)), self["cn"], self["imperv_pct"]))


def _n(value: float) -> str:
    """Enough figures to check the result by, without an exponent."""
    return np.format_float_positional(float(value), 6, fractional=False, trim="-")


def flow_lines(
    values: Values, curve: DepthCurve, point_curve: DepthCurve, settings: Mapping[str, Any]
) -> Iterator[Line]:
    """The curves are of the row's return_yr, and ``settings`` the tool's parameters by name."""
    if values.get("q_m3s") is None:
        return
    adopted, name = f"{values['q_m3s']:.3f} m³/s", str(values["q_method"]).strip().lower()
    if name not in METHODS:
        yield Line("Design flow", "Given by the engineer", adopted, "")
        return
    case = flow_case(values, curve, point_curve, settings)
    for line in _WORKINGS[name](case):
        yield replace(line, formula=line.formula or flow_symbols(name, line.what))
    if not math.isclose(case.flow, values["q_m3s"], rel_tol=2e-3, abs_tol=1e-3):
        yield Line("Design flow adopted", "Locked by the engineer, for this class", adopted, "")


def flow_case(
    values: Values, curve: DepthCurve, point_curve: DepthCurve, settings: Mapping[str, Any]
) -> Case:
    """The row's ``q_method``, which is one of the registry's, run again."""
    name = str(values["q_method"]).strip().lower()
    method, basin = METHODS[name], given_coefficients(settings)
    wanted = ("area_km2", *method.needs, *names("Flow coefficients"))
    own = {key: values[key] for key in wanted if isinstance(values.get(key), int | float)}
    basin |= {key: value for key, value in own.items() if value > 0 or key == "imperv_pct"}
    if method.time:
        basin[method.time] = values["q_time_min"]
    site, base = basin.get("site50_mm"), basin.get("base50_mm")
    basin["transposition"] = regional_peaks.transposition_factor(site, base) if site and base else 1
    curve = point_curve if method.rain == "point" else curve
    found = method.peaks([basin], [values["return_yr"]], DepthCurves.of([curve]))
    basin |= {key: float(column[0]) for key, column in found.found.items() if column.ndim == 1}
    source = f"{method.label[0].upper()}{method.label[1:]}; {method.source}"
    return Case(basin, curve, float(found.minutes[0]), float(found.flow[0]), source)


def _rain(case: Case, minutes: float) -> Line:
    """Along the IDF's straight line on log-log paper, from the duration before."""
    known = case.curve.minutes
    start = float(known[max(int(np.searchsorted(known, minutes, "right")) - 1, 0)])
    depth, first = case.rain(minutes), case.rain(start)
    working = "From the IDF"
    if depth > 0 and not math.isclose(minutes, start):
        power = round(math.log(depth / first) / math.log(minutes / start), 5) + 0.0
        working = f"{_n(first)} × ({_n(minutes)}/{_n(start)})^{_n(power)}"
    line = case.line(f"Rain in {minutes:.4g} min", working, depth, "mm", "The basin's IDF curve")
    return replace(line, formula="P = P₀ (t/t₀)^b" if "^" in working else "")


def _intensity(case: Case) -> Iterator[Line]:
    yield _rain(case, case.minutes)
    working = f"{_n(case.rain(case.minutes))} × 60/{_n(case.minutes)}"
    yield case.line("Intensity", working, case["intensity"], "mm/h", "The basin's IDF curve")


def _losses(case: Case, minutes: float) -> Iterator[Line]:
    yield _rain(case, minutes)
    held = losses.retention(case["cn"])
    yield case.line("Retention", "25400/{cn} − 254", held, "mm", f"{MTC}, eq 21")
    p, s = _n(case.rain(minutes)), _n(held)
    working = f"({p} − 0.2 × {s})^2 / ({p} + 0.8 × {s})"
    if case.rain(minutes) <= 0.2 * held:
        working = f"max({p} − 0.2 × {s}, 0)"
    if case["imperv_pct"]:
        working = f"(1 − {{imperv_pct}}/100) × {working} + {{imperv_pct}}/100 × {p}"
    yield case.line("Excess rain", working, case.excess(minutes), "mm", f"{MTC}, eq 20")


def _transposed(case: Case) -> Iterator[Line]:
    yield from _losses(case, case.minutes)
    if case["transposition"] != 1:
        working = f"{_n(case.excess(case.minutes))} × {{site50_mm}}/{{base50_mm}}"
        depth = case.excess(case.minutes) * case["transposition"]
        yield case.line("Excess rain, transposed", working, depth, "mm", f"{MEXICO}, eq 2.55, 2.56")


def _rational(case: Case) -> Iterator[Line]:
    yield from _intensity(case)
    yield case.design("0.278 × {runoff_c} × {intensity} × {area_km2}")


def _scs(case: Case) -> Iterator[Line]:
    yield from _losses(case, DAY)
    lag = max(case["lag_min"], LEAST_LAG_MIN)
    step = lag / BLOCKS_PER_LAG
    rise = step / 2 + lag
    yield case.line("Time to peak", f"{_n(step)}/2 + {_n(lag)}", rise, "min", f"{MTC}, eq 38")
    unit = 0.208 * case["area_km2"] * 60 / rise
    working = f"0.208 × {{area_km2}} × 60/{_n(rise)}"
    yield case.line("Unit peak", working, unit, "m³/s per mm", f"{MTC}, eq 37")
    working = (
        f"The greatest sum of each block's excess times its q/qp, in a 24-hour storm of "
        f"alternating blocks of {step:.3g} min, equal on both sides"
    )
    yield case.line("Excess at the peak", working, case.flow / unit, "mm")
    yield case.design(f"{_n(unit)} × {_n(case.flow / unit)}")


def _triangular(case: Case) -> Iterator[Line]:
    yield case.line("Storm duration", "60 × 2 × ({tc_min}/60)^0.5", case.minutes, "min")
    yield from _losses(case, case.minutes)
    unit = peaks.triangular_unit_peak(case["area_km2"], case["tc_min"])
    working = f"0.208 × {{area_km2}} × 60/({_n(case.minutes)}/2 + 0.6 × {{tc_min}})"
    yield case.line("Unit peak", working, unit, "m³/s per mm")
    yield case.design(f"{_n(unit)} × {_n(case.excess(case.minutes))}")


def _temez(case: Case) -> Iterator[Line]:
    given = (case[name] for name in ("area_km2", "tc_tem_min", "cn", "imperv_pct"))
    found = peaks.temez(case.rain(DAY), *given)
    day, hours, least = _n(case.rain(DAY)), _n(case["tc_tem_min"] / 60), _n(found.threshold_mm)

    def line(what: str, working: str, value: float, unit: str, equation: int) -> Line:
        return case.line(what, working, value, unit, f"{MTC}, eq {equation}")

    yield line("Uniformity K", f"1 + {hours}^1.25/({hours}^1.25 + 14)", found.uniformity, "", 31)
    yield line("Areal factor", "1 − max(ln({area_km2}), 0)/ln(10)/15", found.areal_factor, "", 32)
    working = f"{_n(found.areal_factor)} × {day}/24 × 11^((28^0.1 − {hours}^0.1)/(28^0.1 − 1))"
    yield line("Intensity", working, found.intensity_mm_h, "mm/h", 34)
    yield line("Runoff threshold", "5000/{cn} − 50", found.threshold_mm, "mm", 35)
    working = f"({day} − {least}) × ({day} + 23 × {least})/({day} + 11 × {least})^2"
    if case.rain(DAY) <= found.threshold_mm:
        working = f"max({day} − {least}, 0)"
    if case["imperv_pct"]:
        working = f"(1 − {{imperv_pct}}/100) × {working} + {{imperv_pct}}/100"
    yield line("Runoff coefficient", working, found.runoff_c, "", 35)
    yield case.design(
        f"0.278 × {_n(found.runoff_c)} × {_n(found.intensity_mm_h)} × {{area_km2}} × "
        f"{_n(found.uniformity)}"
    )


def _creager(case: Case) -> Iterator[Line]:
    yield case.design("1.303 × {creager_c} × (0.386 × {area_km2})^(0.936/{area_km2}^0.048)")


def _i_pai_wu(case: Case) -> Iterator[Line]:
    yield from _transposed(case)
    depth = case.excess(case.minutes) * case["transposition"]
    found = regional_peaks.i_pai_wu(case["area_km2"], case["length_m"], case["slope_ts"], depth)
    km, percent = _n(case["length_m"] / 1000), _n(100 * case["slope_ts"])
    working = f"0.93 × {{area_km2}}^1.085 × {km}^−1.233 × {percent}^−0.668"
    yield case.line("Time to peak", working, found.peak_h, "h")
    working = f"0.73 × {{area_km2}}^0.937 × {km}^−1.474 × {percent}^−1.473"
    yield case.line("Storage coefficient", working, found.storage_h, "h")
    working = f"4 × {_n(found.peak_h)}/{_n(found.storage_h)}"
    yield case.line("Reservoirs n", working, found.reservoirs)
    yield case.line("Peak factor", "(n − 1)^n × e^(1 − n)/Γ(n)", found.shape)
    yield case.design(f"0.278 × {{area_km2}} × {_n(depth)} × {_n(found.shape)}/{_n(found.peak_h)}")


def _chow(case: Case) -> Iterator[Line]:
    yield case.line(
        "Lag", "60 × 0.005 × ({length_m}/(100 × {slope_ch})^0.5)^0.64", case["lag"], "min"
    )
    working = (
        f"The one of greatest flow: d/tr = {case.minutes / case['lag']:.3g}, Z = {{reduction}}"
    )
    yield case.line("Storm duration", working, case.minutes, "min")
    yield from _transposed(case)
    depth = _n(case.excess(case.minutes) * case["transposition"])
    yield case.design(f"0.278 × {{area_km2}} × {depth} × 60/{_n(case.minutes)} × {{reduction}}")


def _getty(case: Case) -> Iterator[Line]:
    yield case.line("Frequency ratio", "From the engineer's GETTY_RATIOS", case["ratio"])
    yield case.design("{area_km2} × {qu_m3skm2} × {ratio}")


def _gray(case: Case) -> Iterator[Line]:
    yield from _losses(case, DAY)
    factor, power = case["gray_region"]
    working = f"{factor:g} × ({{length_m}}/1000/(100 × {{slope_ch}})^0.5)^{power:g}"
    yield case.line("Storage factor", working, case["storage"], "min")
    yield case.line("Shape γ'", "{gray_min}/{storage}", case["gray_min"] / case["storage"])
    unit = regional_peaks.gray_unit_flow(case["area_km2"], case["gray_min"], case["storage"], 1.0)
    working = "γ'^(1 + γ') × e^−γ'/Γ(1 + γ') × 1000 × {area_km2}/(60 × {gray_min})"
    yield case.line("Unit peak", working, unit, "m³/s per mm")
    working = (
        "The greatest sum of each block's excess times its q/qp, in a 24-hour storm of alternating "
        f"blocks of {case['gray_min'] / 4:.3g} min"
    )
    yield case.line("Excess at the peak", working, case.flow / unit, "mm")
    yield case.design(f"{_n(unit)} × {_n(case.flow / unit)}")


def _izzard(case: Case) -> Iterator[Line]:
    yield from _intensity(case)
    if case["intensity"] > 0:
        plane = overland.izzard(*map(case.basin.get, ("intensity", *_PLANE)))
        flow, held = _n(plane.flow_m2s), _n(plane.detention_m2)
        yield case.line(
            "Flow per metre", "{intensity} × {length_m}/3600000", plane.flow_m2s, "m²/s"
        )
        working = (
            "0.673 × (0.0000276 × {intensity} + {retardance}) × {length_m} × "
            f"({flow}/{{slope_ch}})^(1/3)"
        )
        yield case.line("Detention", working, plane.detention_m2, "m³ per m")
        working = f"2 × {held}/(60 × {flow})"
        yield case.line("Time to equilibrium", working, plane.equilibrium_min, "min")
    yield case.design("{intensity} × {area_km2}/3.6")


_PLANE = ("length_m", "slope_ch", "retardance")
_WORKINGS: dict[str, Callable[[Case], Iterator[Line]]] = {
    "rational": _rational,
    "scs": _scs,
    "triangular": _triangular,
    "temez": _temez,
    "creager": _creager,
    "ipaiwu": _i_pai_wu,
    "chow": _chow,
    "getty": _getty,
    "gray": _gray,
    "izzard": _izzard,
}
