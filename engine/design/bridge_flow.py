"""One flood in a valley, without a bridge and through any that is tried."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..errors import CauceError
from ..hydraulics.conveyance import normal_level, properties
from ..hydraulics.profiles import solve
from ..hydraulics.reach import Boundary, Flood, Level
from .bridge_layout import Layout, around, with_bridge
from .strips import Strips
from .valley import Valley

_LEAST_FLOW = 1e-3  # a dry stream still gets a bridge if the engineer asks for one


@dataclass(frozen=True)
class Passage:
    """A flood through one bridge."""

    backwater: float  # the greatest rise at any section upstream
    z_under: float
    velocity: float
    z_energy: float  # at the upstream face
    weir_flow: float
    levels: tuple[Level, ...]


class RiverFlow:
    """Profiles are subcritical, so that a steep stream stands at its critical level."""

    def __init__(self, valley: Valley, flow: float, face: float, z_tail: float | None) -> None:
        self.valley, self.flow, self._z_tail = valley, max(flow, _LEAST_FLOW), z_tail
        #: Then the depth is the same everywhere, and one profile serves for every layout.
        self._uniform = not valley.surrounds(face) and z_tail is None
        self.site = valley.with_faces(face, 1.0, 1.0)
        self._up = up = self.site.river_m.index(face)
        self.section, self.centre = self.site.reach.sections[up], self.site.centres[up]
        if self._uniform:
            alone = replace(self.site.reach, sections=(self.section,))
            self._natural = self._solve(replace(self.site, reach=alone))
        else:
            self._natural = self._solve(self.site)
        self.natural = self._natural[0 if self._uniform else up]
        self.z_natural = self.natural.z_water
        self.strips = Strips(self.section, self.centre, self.z_natural)

    @property
    def is_steep(self) -> bool:
        """Whether the flood passes the site at critical depth or faster."""
        return self.z_natural <= self.natural.z_critical + 1e-3

    @property
    def channel_velocity(self) -> float:
        if self.natural.areas[1] > 0:
            return self.natural.flows[1] / self.natural.areas[1]
        return self.flow / self.natural.area

    def supercritical_velocity(self) -> float:
        """That of uniform flow on the valley's slope, which critical depth would understate."""
        level = normal_level(self.section, self.flow, self.valley.slope)
        return self.flow / properties(self.section, level).area

    def natural_levels(self, site: Valley) -> list[float]:
        """At each section of a valley that ``around`` returned."""
        if self._uniform:
            face = self.site.river_m[self._up]
            return [self.z_natural + site.slope * (m - face) for m in site.river_m]
        same = site.river_m == self.site.river_m
        return [level.z_water for level in (self._natural if same else self._solve(site))]

    def through(self, layout: Layout) -> Passage:
        site, up = around(self.valley, layout, self.z_natural), self._up
        levels = self._solve(with_bridge(site, layout, self.z_natural))
        before = self.natural_levels(site)
        rise = max(levels[i].z_water - before[i] for i in range(up + 1))
        # The shallower face stands for the opening: it has the greater velocity.
        depth = min(levels[i].z_water - site.bed(site.river_m[i]) for i in (up, up + 1))
        z_under = min(site.bed(0.0) + depth, layout.z_soffit)
        at_face = z_under + site.bed(layout.face) - site.bed(0.0)
        area = Strips(self.section, self.centre, at_face).area(layout)
        if area <= 0:
            raise CauceError("No water passes between the abutments: correct those locked.")
        over = levels[up].weir_flow
        velocity = (self.flow - over) / area
        return Passage(max(rise, 0.0), z_under, velocity, levels[up].z_energy, over, levels)

    def _solve(self, valley: Valley) -> tuple[Level, ...]:
        end = Boundary("normal", valley.slope)
        if self._z_tail is not None:
            end = Boundary("level", self._z_tail)
        flood = Flood("", (self.flow,) * len(valley.reach.sections), end)
        return tuple(solve(replace(valley.reach, regime="subcritical"), flood))
