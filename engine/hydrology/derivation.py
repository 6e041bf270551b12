"""Unit hydrographs derived from a recorded flood."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import convolution_matrix, solve_toeplitz
from scipy.optimize import nnls

from ..errors import CauceError
from .nash import fit_cascade
from .s_curve import Ordinates, common_step, time_axis
from .separation import Excess, Separation
from .sources import MEXICO, MTC

_MOST_UNKNOWNS = 1500
# Our thresholds for a warning.
_VOLUME = 0.05
_MISFIT = 0.15
_UNEVEN = 0.5
_NEGATIVE = 0.01  # of the peak; less is noise in the tail, and is set to zero


@dataclass(frozen=True)
class Derivation:
    solved: Ordinates  # as the source's equations give them
    unit: Ordinates  # none negative, and holding 1 mm
    rebuilt: np.ndarray  # the flood's direct runoff again, from ``unit`` and the excess
    warnings: tuple[str, ...]


def by_matrix(excess_mm: np.ndarray, direct: np.ndarray) -> np.ndarray:
    """U = (PᵀP)⁻¹ PᵀQ, with the flows at the end of each step.

    >>> by_matrix(np.array([2.0, 3, 1]), np.array([4.0, 18, 26, 16, 8, 2])).round(3).tolist()
    [1.746, 6.627, 1.96, 1.936]
    """
    matrix = convolution_matrix(excess_mm, len(direct) - len(excess_mm) + 1)
    return np.asarray(np.linalg.lstsq(matrix, direct, rcond=None)[0])


def by_covariances(excess_mm: np.ndarray, direct: np.ndarray) -> np.ndarray:
    """Eagleson's equations between the rain's autocovariance and its covariance with the flow.

    >>> by_covariances(np.array([2.0, 3, 1]), np.array([4.0, 18, 26, 16, 8, 2])).round(3).tolist()
    [1.746, 6.627, 1.96, 1.936]
    """
    cross = np.correlate(direct, excess_mm, "valid")
    own = np.correlate(np.append(excess_mm, np.zeros(len(cross) - 1)), excess_mm, "valid")
    return np.asarray(solve_toeplitz(own, cross))


def _single(flood: Separation, excess: Excess | None, area_km2: float) -> Ordinates:
    origin = _burst_start(flood, excess)
    inside = flood.minutes[(flood.minutes >= flood.start) & (flood.minutes <= flood.end)]
    step = common_step(*(inside - origin))
    flows = flood.direct_at(origin + time_axis(flood.end - origin, step))
    depth_mm = flood.volume_m3 / (area_km2 * 1000)
    return Ordinates(step, flows / depth_mm, excess.duration if excess else None)


def _burst_start(flood: Separation, excess: Excess | None) -> float:
    return min(flood.start, excess.start) if excess else flood.start


def _flows_by_step(flood: Separation, excess: Excess) -> np.ndarray:
    minutes = excess.start + time_axis(flood.end - excess.start, excess.step)[1:]
    direct = np.trim_zeros(flood.direct_at(minutes), "b")
    if len(direct) < len(excess.depths):
        raise CauceError(
            "The direct runoff ends before the excess rain does: check that both files share one "
            "clock, and the END of the runoff."
        )
    if len(direct) > _MOST_UNKNOWNS:
        raise CauceError(
            f"The flood lasts more than {_MOST_UNKNOWNS} steps of the rain: give the rain in "
            "longer steps."
        )
    return direct


def _stepwise(flows: np.ndarray, excess: Excess) -> Ordinates:
    return Ordinates(excess.step, np.pad(flows, 1), excess.step)


def _matrix(flood: Separation, excess: Excess, area_km2: float) -> Ordinates:
    return _stepwise(by_matrix(excess.depths, _flows_by_step(flood, excess)), excess)


def _covariance(flood: Separation, excess: Excess, area_km2: float) -> Ordinates:
    return _stepwise(by_covariances(excess.depths, _flows_by_step(flood, excess)), excess)


def _nash(flood: Separation, excess: Excess, area_km2: float) -> Ordinates:
    cascade = fit_cascade(flood, excess)
    if cascade is None:
        raise CauceError(
            "No Nash cascade fits, as the runoff is not later and more spread than the excess "
            "rain: check that both files share one clock, or choose another method."
        )
    step = common_step(excess.step, float(np.median(np.diff(flood.minutes))))
    return cascade.unit_hydrograph(excess.step, step, area_km2)


@dataclass(frozen=True)
class Method:
    label: str
    source: str
    solve: Callable[[Separation, Excess, float], Ordinates]


METHODS = {
    "single": Method("Single burst", f"{MTC}, section 3.12.3.1; {MEXICO}, section 4.7", _single),
    "matrix": Method("Matrix least squares", f"{MEXICO}, eq 2.35-2.37", _matrix),
    "covariance": Method("Covariances", f"Eagleson, in the {MEXICO}, eq 2.38-2.40", _covariance),
    "nash": Method("Nash cascade by moments", f"Nash, in the {MEXICO}, eq 2.29-2.31", _nash),
}


def derive(method: str, flood: Separation, excess: Excess | None, area_km2: float) -> Derivation:
    """Only a single burst can do without the excess; its duration is then unknown."""
    if excess:
        solved = METHODS[method].solve(flood, excess, area_km2)
    elif method == "single":
        solved = _single(flood, None, area_km2)
    else:
        raise CauceError(f"The method {method} needs the excess rain: give RAIN or BURST.")
    warnings, unit = _timing_warnings(flood, excess) if excess else [], solved
    if excess and solved.flows.min() < -_NEGATIVE * solved.flows.max():
        direct = _flows_by_step(flood, excess)
        matrix = convolution_matrix(excess.depths, len(direct) - len(excess.depths) + 1)
        unit = _stepwise(nnls(matrix, direct, maxiter=30 * len(direct))[0], excess)
        warnings.append(
            "Some ordinates came out negative, so the best fit without negative ones is given. "
            "If it is jagged, use longer rain steps or Nash's cascade."
        )
    flows = np.append(0.0, unit.flows[1:].clip(0))
    unit = replace(unit, flows=np.append(flows, 0.0) if flows[-1] else flows)
    held = unit.depth_mm(area_km2)
    if not held > 0:
        raise CauceError(
            "No runoff follows the excess rain: check that both files share one clock, and give "
            "the rain in shorter steps."
        )
    if abs(held - 1) > _VOLUME:
        warnings.append(
            f"The ordinates held {held:.3g} mm and were scaled to 1 mm: check the area, and that "
            "the rain's step is short enough to follow the flood."
        )
    unit = replace(unit, flows=unit.flows / held)

    if method == "single" or excess is None:
        if excess and np.abs(excess.depths / excess.depths.mean() - 1).max() > _UNEVEN:
            warnings.append("The excess is too uneven for a single burst: use least squares.")
        return Derivation(solved, unit, flood.direct, tuple(warnings))
    rebuilt = np.zeros(len(flood.minutes))
    for index, depth in enumerate(excess.depths):
        rebuilt += depth * unit.at(flood.minutes - excess.start - index * excess.step)
    if (misfit := np.abs(rebuilt - flood.direct).max() / flood.direct.max()) > _MISFIT:
        warnings.append(
            f"The unit hydrograph misses the recorded runoff by up to {misfit * 100:.0f} % of "
            "its peak: compare them in the report."
        )
    return Derivation(solved, unit, rebuilt, tuple(warnings))


def _timing_warnings(flood: Separation, excess: Excess) -> list[str]:
    peak = flood.minutes[flood.direct.argmax()]
    if (
        flood.direct_at(np.array(excess.start)) > _MISFIT * flood.direct.max()
        or peak < excess.start
    ):
        problem = "The flood is well under way before the excess rain starts"
    elif flood.start - excess.start > max(peak - flood.start, excess.step):
        problem = f"The flood starts {flood.start - excess.start:g} min after the excess rain"
    else:
        return []
    return [f"{problem}: check that both files share one clock."]
