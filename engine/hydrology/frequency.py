"""Annual maxima to quantiles: fit every distribution, rank them, and adopt one."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import CauceError
from .distributions import ESTIMATORS, FAMILIES, DoubleGumbel, Law
from .estimators import NoFitError
from .goodness import Verdict, chi_square, kolmogorov_smirnov
from .sources import MEXICO

FEWEST_YEARS = 10
ADVISED_YEARS = 25
RESAMPLES = 500
LABELS = {key: family.label for key, family in FAMILIES.items()} | {
    "double_gumbel": "Double Gumbel"
}
SOURCES = {key: family.source for key, family in FAMILIES.items()} | {"double_gumbel": MEXICO}
_VALUES_FOR = {1: 1, 2: 5, 3: 10, 5: 10}  # values above zero that so many parameters need
_RARE_YEARS, _RUNAWAY = 500.0, 5.0


@dataclass(frozen=True)
class Options:
    distribution: str = "best"
    estimator: str = "moments"
    cyclonic_from: float | None = None
    confidence: float = 0.9
    seed: int = 1


@dataclass(frozen=True)
class Fit:
    """A law for the years with any rain or flow, and the share of the years with none."""

    law: Law
    dry_share: float

    def quantiles(self, return_years: Sequence[float] | np.ndarray) -> np.ndarray:
        exceeded = 1 / (np.asarray(return_years, float) * (1 - self.dry_share))
        wet = exceeded < 1
        return np.where(wet, np.maximum(self.law.ppf(np.where(wet, 1 - exceeded, 0.5)), 0), 0.0)


@dataclass(frozen=True)
class Candidate:
    distribution: str
    fit: Fit | None
    objection: str  # why it may not be adopted unasked; empty if it may
    kolmogorov: Verdict | None = None
    chi_square: Verdict | None = None


def fit(values: np.ndarray, distribution: str, options: Options) -> Fit:
    wet = values[values > 0]
    parameters = len(FAMILIES[distribution].free) if distribution in FAMILIES else 5
    if len(wet) < _VALUES_FOR[parameters]:
        raise NoFitError(f"it needs {_VALUES_FOR[parameters]} years above zero")
    if distribution in FAMILIES:
        law: Law = FAMILIES[distribution].fit(wet, options.estimator)
    else:
        cyclonic = wet >= (options.cyclonic_from or np.inf)
        law = DoubleGumbel.fit(wet[~cyclonic], wet[cyclonic])
    return Fit(law, 1 - len(wet) / len(values))


def _candidate(values: np.ndarray, distribution: str, options: Options) -> Candidate:
    try:
        found = fit(values, distribution, options)
    except NoFitError as error:
        return Candidate(distribution, None, str(error))
    wet = values[values > 0]
    probabilities = found.law.cdf(wet)
    kolmogorov = kolmogorov_smirnov(probabilities)
    rare = float(found.quantiles([_RARE_YEARS])[0]) / wet.max()
    objection = ""
    if not kolmogorov.passes:
        objection = "it fails the Kolmogorov-Smirnov test"
    elif rare < 1:
        objection = f"its {_RARE_YEARS:g}-year value is below the largest on record"
    elif not rare <= _RUNAWAY:
        objection = (
            f"its {_RARE_YEARS:g}-year value is over {_RUNAWAY:g} times the record's largest"
        )
    elif distribution == "exponential" and len(wet) >= _VALUES_FOR[2]:
        alike = 0.8 <= wet.std(ddof=1) / wet.mean() <= 1.25
        objection = "" if alike else "the mean and the deviation differ"
    tested = chi_square(probabilities, len(found.law.parameters))
    return Candidate(distribution, found, objection, kolmogorov, tested)


class Analysis:
    """A series of annual maxima, none negative, with every distribution fitted to it."""

    def __init__(self, values: Sequence[float], options: Options, name: str = "The record") -> None:
        if len(values) < FEWEST_YEARS:
            raise CauceError(
                f"{name} has only {len(values)} usable years: give at least {FEWEST_YEARS}, and "
                f"preferably {ADVISED_YEARS}."
            )
        if min(values) == max(values):
            raise CauceError(
                f"{name} has the same maximum, {values[0]:g}, in every year: check that the file "
                "holds the measured values."
            )
        self.values, self.options = np.array(values, float), options
        keys = [key for key in LABELS if key in FAMILIES or options.cyclonic_from]
        keys += [options.distribution] if options.distribution not in (*keys, "best") else []
        self.ranking = sorted(
            (_candidate(self.values, key, options) for key in keys),
            key=lambda c: (bool(c.objection), c.kolmogorov.statistic if c.kolmogorov else np.inf),
        )
        self.adopted = self._adopt()
        if self.adopted.fit is None:
            raise CauceError(
                f"{name} cannot be fitted by {LABELS[self.adopted.distribution]}, because "
                f"{self.adopted.objection}: choose another DISTRIBUTION or ESTIMATOR."
            )
        self.fit = self.adopted.fit

    def _adopt(self) -> Candidate:
        if self.options.distribution != "best":
            return next(c for c in self.ranking if c.distribution == self.options.distribution)
        if not self.ranking[0].objection:
            return self.ranking[0]
        # With no sound fit, err upwards: the tamest of those that reach the largest on record.
        rare = {c.distribution: c.fit.quantiles([_RARE_YEARS])[0] for c in self.ranking if c.fit}
        reaching = [key for key, value in rare.items() if value >= self.values.max()]
        key = min(reaching, key=rare.__getitem__) if reaching else max(rare, key=rare.__getitem__)
        return next(c for c in self.ranking if c.distribution == key)

    @property
    def title(self) -> str:
        return f"{LABELS[self.adopted.distribution]}, by {ESTIMATORS[self.options.estimator]}"

    @property
    def reason(self) -> str:
        if self.options.distribution != "best":
            return f"{self.title}, was chosen by the user."
        if self.adopted.objection:
            return f"No distribution is sound; {self.title}, is the tamest that reaches the record."
        sound = sum(not candidate.objection for candidate in self.ranking)
        return f"{self.title}, has the least Kolmogorov-Smirnov distance of the {sound} sound fits."

    @cached_property
    def _resampled(self) -> list[Fit]:
        generator, fits = np.random.default_rng(self.options.seed), []
        for sample in generator.choice(self.values, (RESAMPLES, len(self.values))):
            with contextlib.suppress(NoFitError):  # the rest are counted below
                fits.append(fit(sample, self.adopted.distribution, self.options))
        return fits

    def intervals(self, return_years: Sequence[float] | np.ndarray) -> np.ndarray | None:
        """Rows of lower and upper ends, by resampling the years; None if most cannot be fitted."""
        if len(self._resampled) < RESAMPLES / 2:
            return None
        tail = (1 - self.options.confidence) / 2
        quantiles = [each.quantiles(return_years) for each in self._resampled]
        low, high = np.quantile(quantiles, [tail, 1 - tail], axis=0, method="nearest")
        central = self.fit.quantiles(return_years)
        return np.array([np.minimum(low, central), np.maximum(high, central)])
