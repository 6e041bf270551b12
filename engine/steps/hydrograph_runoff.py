"""One sub-basin's losses and transform, and a crossing's baseflow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..errors import CauceError
from ..hydrology import kinematic, losses, ratings
from ..hydrology import unit_hydrographs as units
from ..hydrology.concentration import LAG_RATIO, snyder_lag
from ..hydrology.ordinates import instants
from ..numbers import parse_list
from .hydrograph_reaches import channel_rating
from .hydrograph_settings import Settings

T = TypeVar("T")


@dataclass(frozen=True)
class SubBasin:
    """The ground that drains to a crossing without passing a routed one."""

    area_km2: float
    share: float  # of the whole basin's area
    cn: float | None
    imperv_pct: float
    length_ratio: float  # its longest flow path over the whole basin's

    @property
    def matters(self) -> bool:
        """Doubts about less than a twentieth of a basin would only hide the others."""
        return self.share > 0.05

    def curve_number(self) -> float:
        if self.cn is None:
            raise CauceError("cn is empty: run runoff first, or fill it in.")
        return self.cn


def excess_rain(s: Settings, basin: SubBasin, rain: np.ndarray, step: float) -> np.ndarray:
    pervious = LOSSES[s.get("LOSS")](s, basin, rain, step)
    s.used["imperv_pct"] = basin.imperv_pct
    return np.maximum(losses.with_impervious(rain, pervious, basin.imperv_pct), 0.0)


def _curve_number(s: Settings, basin: SubBasin, rain: np.ndarray, step: float) -> np.ndarray:
    s.used["cn"] = basin.curve_number()
    return losses.curve_number(rain, basin.curve_number(), s.get("INITIAL_LOSS"))


def _deficit(s: Settings, basin: SubBasin, rain: np.ndarray, step: float) -> np.ndarray:
    initial, drying = s.need("INITIAL_LOSS"), s.need("EVAPORATION")
    most = s.need("MAX_DEFICIT") if drying else initial
    if most < initial:
        raise CauceError("The initial deficit is above the greatest: correct one of them.")
    return losses.deficit_constant(rain, step, initial, s.need("LOSS_RATE"), most, drying)


#: Each takes the settings, the sub-basin, a depth for each step and the step.
Method = Callable[[Settings, SubBasin, np.ndarray, float], np.ndarray]
LOSSES: dict[str, Method] = {
    "curve_number": _curve_number,
    "initial_constant": lambda s, _, rain, step: losses.initial_constant(
        rain, step, s.need("INITIAL_LOSS"), s.need("LOSS_RATE")
    ),
    "deficit_constant": _deficit,
    "green_ampt": lambda s, _, rain, step: losses.green_ampt(
        rain,
        step,
        s.need("CONDUCTIVITY"),
        s.need("SUCTION"),
        s.need("MOISTURE_DEFICIT"),
        s.get("INITIAL_LOSS") or 0.0,
    ),
    "phi": lambda s, _, rain, step: losses.initial_constant(rain, step, 0.0, s.need("LOSS_RATE")),
    "exponential": lambda s, _, rain, step: losses.exponential(
        rain, step, *map(s.need, ("INITIAL_LOSS", "EXP_COEFFICIENT", "EXP_RATIO", "EXP_POWER"))
    ),
    "none": lambda s, _, rain, step: rain,
}


def _lag(s: Settings, basin: SubBasin, step: float, whole: float | None = None) -> float:
    if basin.share < 1 and s.record.number("ownlag_min") is not None:
        lag = s.record.positive("ownlag_min")
    else:
        lag = (whole or s.whole_lag()) * basin.length_ratio**0.77  # Kirpich's power of length
        if basin.length_ratio < 1 and basin.matters:
            s.warnings.append(
                f"The lag of its own area, {lag:.1f} min, is scaled from the whole basin's by "
                "Cauce's own rule: give ownlag_min."
            )
    paved, lined = s.get("PAVED") or 0.0, s.get("LINED") or 0.0
    if paved or lined:
        lag *= units.urban_factor(basin.curve_number(), paved, lined)
        s.warnings.append("The urban lag factor takes 335 CN where the MTC manual prints 355 CN.")
    s.used["lag_min"] = lag
    if step > 0.3 * lag and basin.matters:
        s.warnings.append(
            f"The step of {step:g} min is over 0.3 times the lag (Cauce's own limit), so the peak "
            f"may be missed: give a STEP of {0.2 * lag:.2g} or less, and a storm as fine."
        )
    return lag


def _triangular(s: Settings, basin: SubBasin, excess: np.ndarray, step: float) -> np.ndarray:
    if basin.area_km2 > 30:
        s.warnings.append("The MTC manual advises the triangular hydrograph up to 30 km².")
    peak_min = step / 2 + _lag(s, basin, step)
    return units.convolve(excess, units.triangular(basin.area_km2, peak_min, step))


def _mexican(shape: Callable[[float, float, float], np.ndarray]) -> Method:
    def flow(s: Settings, basin: SubBasin, excess: np.ndarray, step: float) -> np.ndarray:
        lag = _lag(s, basin, step)
        s.used["block_min"] = duration = units.mexican_duration(lag / LAG_RATIO)
        if np.count_nonzero(excess) > 1:
            s.warnings.append(
                f"This form spreads the excess over blocks of {duration:.0f} min, which can halve "
                "the peak of a sharp storm: compare with the NRCS hydrograph."
            )
        blocks = units.in_blocks(excess, max(round(duration / step), 1))
        return units.convolve(blocks, shape(basin.area_km2, duration / 2 + lag, step))

    return flow


def _snyder(s: Settings, basin: SubBasin, excess: np.ndarray, step: float) -> np.ndarray:
    cp, ct, whole = s.need("SNYDER_CP"), s.get("SNYDER_CT"), None
    if ct is not None:
        length, centroid = (s.record.positive(n, "basins") for n in ("length_m", "centroid_m"))
        whole = snyder_lag(length, centroid, ct)
    if not 30 <= basin.area_km2 <= 30_000:
        s.warnings.append("Snyder's hydrograph is for basins of 30 to 30,000 km².")
    if not 0.4 <= cp <= 0.8:
        s.warnings.append(f"Snyder's Cp is usually 0.4 to 0.8; this is {cp:g}.")
    lag = _lag(s, basin, step, whole)
    return units.convolve(excess, units.snyder(basin.area_km2, lag, cp, step))


def _clark(s: Settings, basin: SubBasin, excess: np.ndarray, step: float) -> np.ndarray:
    time = _lag(s, basin, step) / LAG_RATIO
    return units.convolve(excess, units.clark(basin.area_km2, time, s.need("STORAGE"), step))


def _modclark(s: Settings, basin: SubBasin, excess: np.ndarray, step: float) -> np.ndarray:
    distances, areas = _of_row(s, s.files.cells, "CELLS")
    if abs(areas.sum() / basin.area_km2 - 1) > 0.05:
        s.warnings.append(
            f"Its cells add up to {areas.sum():.4g} km², and were scaled to {basin.area_km2:.4g}."
        )
    time = _lag(s, basin, step) / LAG_RATIO
    unit = units.modclark(basin.area_km2, time, s.need("STORAGE"), step, distances, areas)
    return units.convolve(excess, unit)


def _kinematic(s: Settings, basin: SubBasin, excess: np.ndarray, step: float) -> np.ndarray:
    overland, land, length, slope = (
        s.record.positive(name, "basins")
        for name in ("overland_m", "slope_land", "length_m", "slope_ch")
    )
    hillside = (overland, ratings.plane(s.need("OVERLAND_N"), land))
    channel = (length * basin.length_ratio, channel_rating(s, slope))
    s.warnings.append(
        "The kinematic wave takes the basin as even planes along one channel, and ignores "
        "lag_min: calibrate it, or compare with a unit hydrograph."
    )
    return kinematic.from_hillsides(excess, step, basin.area_km2, hillside, channel)


def _user(s: Settings, basin: SubBasin, excess: np.ndarray, step: float) -> np.ndarray:
    interval, flows, stated = _of_row(s, s.files.ordinates, "UNIT_HYDROGRAPH")
    s.used["block_min"] = duration = s.inputs["UNIT_DURATION"] or stated or interval
    steps = round(duration / step)
    if abs(steps * step / duration - 1) > 0.01 or step > 1.01 * interval:
        raise CauceError(
            f"The unit hydrograph is for {duration:g} min of rain: give a STEP that divides "
            f"that, of {interval:g} min or less."
        )
    depth = flows.sum() * interval * 60 / (basin.area_km2 * 1000)
    if abs(depth - 1) > 0.05:
        s.warnings.append(
            f"The unit hydrograph holds {depth:.3g} mm over this basin, and was scaled to 1 mm."
        )
    times = np.arange(len(flows) + 2) * interval
    shape = np.interp(instants(times[-1], step), times, np.pad(flows, 1))
    unit = units.unit_volume(shape, basin.area_km2, step)
    return units.convolve(units.in_blocks(excess, steps), unit)


def _of_row(s: Settings, tables: dict[str, T], parameter: str) -> T:
    found = tables.get(s.key, tables.get(""))
    if found is None:
        raise CauceError(f"{parameter} has no rows for id {s.key}: give that file, with them.")
    return found


TRANSFORMS: dict[str, Method] = {
    "nrcs": lambda s, basin, excess, step: units.convolve(
        excess, units.nrcs(basin.area_km2, _lag(s, basin, step), step)
    ),
    "triangular": _triangular,
    "triangular_mx": _mexican(units.triangular),
    "scs_mx": _mexican(units.scs_1957),
    "snyder": _snyder,
    "clark": _clark,
    "modclark": _modclark,
    "kinematic": _kinematic,
    "nash": lambda s, basin, excess, step: units.convolve(
        excess, units.nash(basin.area_km2, s.need("NASH_N"), s.need("STORAGE"), step)
    ),
    "user": _user,
}


def initial_baseflow(s: Settings, area_km2: float) -> float:
    """Of the whole basin, in m³/s."""
    method, own = s.get("BASEFLOW"), s.within("base_m3s", 0, 1e6)
    if method == "none":
        if (
            own
            or s.record.text("base_month")
            or s.inputs["BASE_YIELD"]
            or s.inputs["MONTHLY_YIELDS"]
        ):
            s.warnings.append("The baseflow given is not used: choose a method in BASEFLOW.")
        return 0.0
    if method == "monthly":
        own = _monthly(s, area_km2)
    elif own is None:
        if s.inputs["BASE_YIELD"] is None:
            raise CauceError("The baseflow is missing: give BASE_YIELD, or fill in base_m3s.")
        own = s.inputs["BASE_YIELD"] * area_km2
    s.used["base_m3s"] = own
    return own


def _monthly(s: Settings, area_km2: float) -> float:
    own = s.record.text("base_month")
    text = own or s.inputs["MONTHLY_YIELDS"] or ""
    flows = parse_list(text, "base_month" if own else "MONTHLY_YIELDS")
    if len(flows) != 12 or min(flows) < 0:
        raise CauceError(
            "The monthly baseflow needs twelve values of zero or more, between spaces: give "
            "MONTHLY_YIELDS, or fill in base_month."
        )
    flow = flows[s.inputs["MONTH"] - 1] if s.inputs["MONTH"] else max(flows)
    return float(flow if own else flow * area_km2)
