"""What a subdrain is given: by its row, else by its sieve analysis, else by the parameters."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import CauceError
from ..formats.sieves import Sample
from ..hydraulics.geotextiles import FINES_SIEVE_MM, is_fine
from ..hydraulics.scour.sediment import SieveCurve
from .declarations.subdrains import GIVEN
from .parameters import Inputs
from .records import Record
from .typed_values import fill, forget, within

_SIZES = {f"sd_d{percent}_mm": percent for percent in (10, 15, 50, 60, 85)}
_SOIL = (*_SIZES, "fines_pct")


class Given:
    def __init__(self, record: Record, inputs: Inputs) -> None:
        self._record, self._inputs = record, inputs
        forget(record)

    def fill(self, name: str, value: Any) -> Any:
        return fill(self._record, name, value)

    def own(self, name: str) -> Any:
        """The row's value, held to the range of its parameter."""
        record, parameter = self._record, GIVEN[name]
        if parameter.options:
            value: Any = record.choice(name, dict(parameter.options))
        else:
            value = within(record, name, parameter)
            if value is not None and parameter.kind == "integer":
                if not value.is_integer():
                    raise CauceError(f"{name} is {value:g}: give a whole number.")
                value = int(value)
        record.values[name] = value
        return value

    def take(self, *names: str) -> None:
        for name in names:
            if self.own(name) is None:
                self.fill(name, self._inputs[GIVEN[name].name])

    def take_soil(self, samples: Sequence[Sample]) -> None:
        """From one source only, since the sizes of two soils do not make a grading."""
        record = self._record
        own = [s for s in samples if s.crossing == str(record.values["id"])]
        common = [s for s in samples if not s.crossing]
        if [name for name in _SOIL if self.own(name) is not None]:
            if own:
                record.note("The row's own soil is used, and not its sieve analysis.")
        elif found := own or common:
            curves = (SieveCurve(sample.openings, sample.passing) for sample in found)
            self._take_curve(min(curves, key=_coarseness))
            if len(found) > 1:
                record.note(f"Of {len(found)} samples, the one with the least D85 is used.")
        else:
            self.take(*_SOIL)
        self._check_soil()

    def _take_curve(self, curve: SieveCurve) -> None:
        for name, percent in _SIZES.items():
            self.fill(name, curve.diameter(percent))
        # Some laboratories write the No. 200 sieve as 0.08 mm.
        if curve.openings[0] <= 0.08 or not curve.passing[0]:
            fines = np.interp(np.log(FINES_SIEVE_MM), np.log(curve.openings), curve.passing)
            self.fill("fines_pct", float(fines))

    def _check_soil(self) -> None:
        values = self._record.values
        sizes = [values[name] for name in _SIZES if values[name] is not None]
        if sizes != sorted(sizes):
            raise CauceError("The soil's sizes must grow from D10 to D85: correct them.")
        fines, d85, d50 = values["fines_pct"], values["sd_d85_mm"], values["sd_d50_mm"]
        if fines is not None and (
            (d85 is not None and d85 < 0.07 and fines < 85)
            or (d50 is not None and d50 > 0.08 and is_fine(fines))
        ):
            self._record.warn("The soil's sizes disagree with its share of fines: check both.")


def _coarseness(curve: SieveCurve) -> float:
    """D85, or the end of the sieves that it lies beyond."""
    return curve.diameter(85) or (0.0 if curve.passing[0] > 85 else curve.openings[-1])
