"""Culvert inlets, and the headwater that each needs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Protocol

from scipy.optimize import brentq

from ..errors import CauceError
from ..places import coefficients
from .shapes import Shape

UNITS = 1.811  # the constants take flows and lengths in feet
#: No constants are published for an upright metal ellipse; those of the metal pipe stand in.
_STAND_INS = {("tall_ellipse", "cmp"): ("circular", "cmp")}


class Inlet(Protocol):
    @property
    def entrance_loss(self) -> float: ...

    def headwater(self, shape: Shape, flow: float, slope: float) -> float:
        """Above the inlet invert under inlet control, for the flow in one barrel."""


def _critical_energy(shape: Shape, flow: float) -> float:
    depth = shape.critical_depth(flow)
    return float(shape.energy_at(depth, flow)) if depth > 0 else 0.0


@dataclass(frozen=True)
class PolynomialInlet:
    """HY-8's fifth-degree fit, from half the rise to three times it.

    Below, the critical energy is scaled to meet it, and above, the inlet is an orifice. Those two
    forms are inferred from HY-8's results.
    """

    entrance_loss: float
    slope_factor: float
    terms: tuple[float, ...]

    def ratio(self, intensity: float) -> float:
        a, b, c, d, e, f = self.terms
        x = intensity
        return a + x * (b + x * (c + x * (d + x * (e + x * f))))

    @cached_property
    def _rising_to(self) -> float:
        return next(x / 10 for x in range(1, 200) if self.ratio(x / 10) > 3.5)

    def _intensity_at(self, ratio: float) -> float:
        return float(brentq(lambda x: self.ratio(x) - ratio, 0, self._rising_to))

    def headwater(self, shape: Shape, flow: float, slope: float) -> float:
        unit_flow = shape.span * shape.rise**1.5 / UNITS
        intensity, shift = flow / unit_flow, self.slope_factor * min(max(slope, -0.3), 0.3)
        ratio = self.ratio(min(intensity, self._rising_to)) + shift
        if ratio > 3:
            ratio = 0.5 + 2.5 * (intensity / self._intensity_at(3 - shift)) ** 2
        elif ratio < 0.5:
            meeting = self._intensity_at(0.5 - shift) * unit_flow
            ratio = 0.5 * _critical_energy(shape, flow) / _critical_energy(shape, meeting)
        return shape.rise * ratio


@dataclass(frozen=True)
class EquationInlet:
    """The unsubmerged and submerged equations of HDS-5, appendix A, with a line between them."""

    entrance_loss: float
    form: float
    k: float
    m: float
    c: float
    y: float
    slope_factor: float

    def headwater(self, shape: Shape, flow: float, slope: float) -> float:
        unit_flow, shift = shape.area * shape.rise**0.5 / UNITS, self.slope_factor * slope

        def unsubmerged(intensity: float) -> float:
            if self.form == 2:
                return float(self.k * intensity**self.m)
            each = intensity * unit_flow
            ratio = _critical_energy(shape, each) / shape.rise + self.k * intensity**self.m + shift
            # The slope term was fitted on gentle barrels; it cannot go below critical depth.
            return float(max(ratio, shape.critical_depth(each) / shape.rise)) if each else 0.0

        def submerged(intensity: float) -> float:
            return self.c * intensity**2 + self.y + shift

        intensity = flow / unit_flow
        if not 3.5 < intensity < 4:
            return shape.rise * (unsubmerged if intensity <= 3.5 else submerged)(intensity)
        share = 2 * (intensity - 3.5)
        return shape.rise * ((1 - share) * unsubmerged(3.5) + share * submerged(4))


@cache
def _inlets() -> dict[tuple[str, str], dict[str, Inlet]]:
    found: dict[tuple[str, str], dict[str, Inlet]] = {}
    for row in coefficients("culvert_inlets"):
        numbers = {key: float(row[key]) for key in EquationInlet.__dataclass_fields__}
        found.setdefault((row["shape"], row["material"]), {})[row["inlet"]] = EquationInlet(
            **numbers
        )
    for row in coefficients("culvert_polynomials"):
        terms = tuple(float(row[key]) for key in "abcdef")
        inlet = PolynomialInlet(float(row["entrance_loss"]), float(row["slope_factor"]), terms)
        found.setdefault((row["shape"], row["material"]), {})[row["inlet"]] = inlet
    return found | {key: found[other] for key, other in _STAND_INS.items()}


def _key(shape: str, material: str, tall: bool) -> tuple[str, str]:
    return "tall_ellipse" if tall and shape == "ellipse" else shape, material


def has_own_constants(shape: str, material: str, tall: bool = False) -> bool:
    return _key(shape, material, tall) not in _STAND_INS


def is_made_of(shape: str, material: str) -> bool:
    return (shape, material) in _inlets()


def find_inlet(shape: str, material: str, name: str, tall: bool = False) -> Inlet:
    """``tall`` is for an ellipse with its long axis upright."""
    key = _key(shape, material, tall)
    if key not in _inlets():
        known = ", ".join(sorted(other for kind, other in _inlets() if kind == key[0]))
        raise CauceError(f"No {shape} culvert is made of “{material}”: use one of {known}.")
    if name not in _inlets()[key]:
        known = ", ".join(_inlets()[key])
        raise CauceError(f"A {shape} {material} culvert has no inlet “{name}”: use one of {known}.")
    return _inlets()[key][name]
