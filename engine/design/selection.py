"""The smallest structure that works under the flow of its own class."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from .catalogue import ANY, Wishes, candidates
from .culverts import CulvertDesign, design_culvert, is_too_small, under_raised_road
from .fords import FORD_SHAPES, FordDesign, design_ford
from .site import Fixed, Site
from .standard import CLASSES, Option, Standard

_ALTERNATIVES = 2
Trial = tuple[str, Option]  # a class, and a culvert to try under its flow


@dataclass(frozen=True)
class Choice:
    structure_class: str
    design: CulvertDesign | FordDesign | None  # None for a bridge, which is designed in its reach
    rejected: CulvertDesign | None = None  # the culvert tried last before it, which failed
    alternatives: tuple[CulvertDesign, ...] = ()


@dataclass
class _Search:
    flows: Mapping[str, float]
    site: Site
    standard: Standard
    fixed: Fixed
    _tails: dict[float, float] = field(default_factory=dict)
    _designs: dict[Trial, CulvertDesign] = field(default_factory=dict)

    def design(self, trial: Trial) -> CulvertDesign:
        if trial not in self._designs:
            self._designs[trial] = self._lay(trial, self.site)
        return self._designs[trial]

    def _lay(self, trial: Trial, site: Site) -> CulvertDesign:
        flow = self.flows[trial[0]]
        if site.section and flow not in self._tails:
            self._tails[flow] = site.section.normal_level(flow, site.stream_n, site.slope)
        given = (self._tails.get(flow, 0.0), site, self.standard.culvert, self.fixed)
        return design_culvert(trial[1], flow, *given)

    def final(self, trial: Trial) -> CulvertDesign:
        """As it would be built, with the road raised if it must be."""
        if not self.design(trial).raise_by:
            return self.design(trial)
        return under_raised_road(partial(self._lay, trial), self.site, self.standard.culvert)

    def carries(self, trial: Trial) -> bool:
        small = is_too_small(trial[1], self.flows[trial[0]], self.standard.culvert)
        return not small and self.design(trial).carries

    def fits(self, trial: Trial) -> bool:
        # Under too little cover even on a level bed, there is no need for its hydraulics.
        z_road, laid = self.site.z_road, self.fixed.z_inlet is None and self.fixed.z_outlet is None
        needed = trial[1].rise + self.standard.culvert.cover_m - 1.0
        if z_road is not None and laid and z_road - self.site.z_bed < needed:
            return False
        return self.carries(trial) and self.design(trial).passes


def _trials(options: list[Option], classes: tuple[str, ...], debris: bool) -> Iterator[Trial]:
    """In a stream with debris, a single barrel of any class comes before several."""
    groups = [[o for o in options if (o.barrels > 1) == many] for many in (False, True)]
    for group, name in itertools.product(groups if debris else [options], classes):
        rank = CLASSES.index(name)
        yield from ((name, o) for o in group if CLASSES.index(o.structure_class) <= rank)


def choose(
    flows: Mapping[str, float],
    importance: str,
    site: Site,
    standard: Standard,
    fixed: Fixed,
    wishes: Wishes = ANY,
) -> Choice:
    """``flows`` has the flow of each class, and ``importance`` is the least class allowed.

    In order: a culvert that fits under the road; a ford, where the road is at the bed; a culvert
    for which the road must be raised; a bridge.
    """
    ford_class = max(importance, "major", key=CLASSES.index)
    if fixed.structure == "ford" or (not fixed.structure and fixed.shape in FORD_SHAPES):
        return Choice(ford_class, design_ford(flows[ford_class], site, standard.ford, fixed))
    is_fixed = bool(fixed.shape or fixed.barrels)
    if fixed.structure == "bridge" or (
        not fixed.structure and not is_fixed and _describes_a_bridge(fixed, standard)
    ):
        return Choice("bridge", None)
    culvert_only = fixed.structure == "culvert" or (not fixed.structure and is_fixed)
    options = candidates(standard, fixed, wishes)
    classes = CLASSES[CLASSES.index(importance) : -1] or (("bridge",) if culvert_only else ())
    trials = list(_trials(options, classes, site.debris))
    search = _Search(flows, site, standard, fixed)

    def chosen(index: int, alternatives: Iterator[Trial]) -> Choice:
        before = search.design(trials[index - 1]) if index else None
        others = dict.fromkeys([trials[index][1]])
        for trial in alternatives:
            if others.setdefault(trial[1], search.final(trial)) and len(others) > _ALTERNATIVES:
                break
        found = tuple(design for design in others.values() if design)
        return Choice(trials[index][0], search.final(trials[index]), before, found)

    if culvert_only and len(options) == 1:  # fixed outright: checked, not chosen
        return Choice(trials[0][0], search.final(trials[0]))
    for index, trial in enumerate(trials):
        if search.fits(trial):
            return chosen(index, filter(search.fits, trials[index + 1 :]))
    last = search.design(_most_capable(trials)) if trials else None
    if last and wishes.fords and not culvert_only and _suits_a_ford(site, standard):
        # With the locks, which stay on the row and would otherwise misdescribe the ford.
        ford = design_ford(flows[ford_class], site, standard.ford, fixed)
        if ford.passes:
            first = next(filter(search.carries, trials), None)
            return Choice(ford_class, ford, search.design(first) if first else last)
    for index, trial in enumerate(trials):
        if search.carries(trial) and search.final(trial).carries:
            lower = sorted(
                (t for t in trials if t[1].rise < trial[1].rise), key=lambda t: t[1].rise
            )
            return chosen(index, filter(search.carries, lower))
    if culvert_only and last:
        return Choice(_most_capable(trials)[0], search.final(_most_capable(trials)))
    return Choice("bridge", None, last)


def _describes_a_bridge(fixed: Fixed, standard: Standard) -> bool:
    own = (fixed.spans, fixed.abut_l_m, fixed.abut_r_m, fixed.z_soffit)
    is_long = fixed.span_m is not None and fixed.span_m >= standard.bridge.min_span_m
    return is_long or any(value is not None for value in own)


def _most_capable(trials: list[Trial]) -> Trial:
    return max(reversed(trials), key=lambda t: t[1].opening * t[1].rise ** 0.5)


def _suits_a_ford(site: Site, standard: Standard) -> bool:
    rules = standard.ford
    highest = site.z_bed + rules.max_depth_m + rules.freeboard_m
    return rules.allowed and site.z_road is not None and site.z_road <= highest
