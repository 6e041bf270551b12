"""A bridge's deck, piers and abutments, and their place in a reach."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..errors import CauceError
from ..hydraulics.reach import Block, Bridge, Face, Pier, RiverSection
from ..limits import BRIDGE_SPANS
from .valley import Valley, thalweg

ABUTMENTS = ("vertical", "wingwall", "spill_through")
NOSES = ("round", "square", "cylinder", "sharp", "group")

# Ours, after the usual practice of HEC-RAS models.
CONTRACTION_RATIO, EXPANSION_RATIO = 1.0, 2.0  # along the stream, per metre across it
ABRUPT, GRADUAL = (0.3, 0.5), (0.1, 0.3)  # contraction and expansion losses: fills, piers alone
GAP_M = 1.0  # from the deck to the section at each face
_LEAST_REACH_M = 2.0
_TOUCHING_M = 0.05  # fills that reach no further into the flood do not narrow it


@dataclass(frozen=True)
class Layout:
    """Abutments are offsets from the stream's centre, square to the flow, facing downstream."""

    left: float
    right: float
    spans: int
    deck_width: float  # along the flow
    z_soffit: float
    z_deck: float  # of the approaches too
    pier_width: float = 0.0
    pier_length: float = 0.0
    attack_deg: float = 0.0
    pier_drag: float | None = None
    yarnell_k: float | None = None

    @property
    def face(self) -> float:
        return self.deck_width / 2 + GAP_M

    @property
    def pier_shadow(self) -> float:
        """A pier's width as the flow meets it."""
        angle = math.radians(self.attack_deg)
        return self.pier_width * abs(math.cos(angle)) + self.pier_length * abs(math.sin(angle))

    @property
    def piers(self) -> list[float]:
        if self.spans > BRIDGE_SPANS:
            raise CauceError(
                f"The bridge has more than {BRIDGE_SPANS} spans: check span_m, spans and MAX_SPAN."
            )
        return [self.left + (self.right - self.left) * i / self.spans for i in range(1, self.spans)]

    @property
    def clear_width(self) -> float:
        return self.right - self.left - (self.spans - 1) * self.pier_shadow


def transitions(valley: Valley, layout: Layout, z_natural: float) -> tuple[float, float]:
    """The lengths over which the flood contracts and expands, from the mean width of the fills."""
    section, centre = valley.reach.sections[valley.nearest], valley.centres[valley.nearest]
    x, z = np.array(section.ground).T
    deepest, z_bed = thalweg(section)
    depth = z_natural - valley.bed(layout.face) + z_bed - z
    shore = np.flatnonzero(depth[:-1] * depth[1:] < 0)
    shores = x[shore] + (x[shore + 1] - x[shore]) * depth[shore] / (depth[shore] - depth[shore + 1])
    wet = np.concatenate((x[depth >= 0], shores, [deepest])) - centre
    fill = float(max(layout.left - wet.min(), 0) + max(wet.max() - layout.right, 0)) / 2
    return CONTRACTION_RATIO * fill, EXPANSION_RATIO * fill


def around(valley: Valley, layout: Layout, z_natural: float) -> Valley:
    """The valley with the sections that this bridge needs, and still without it."""
    above, below = transitions(valley, layout, z_natural)
    return valley.with_faces(layout.face, max(above, _LEAST_REACH_M), max(below, _LEAST_REACH_M))


def with_bridge(valley: Valley, layout: Layout, z_natural: float) -> Valley:
    """``valley`` is one that ``around`` returned."""
    up, last = valley.river_m.index(layout.face), len(valley.river_m) - 1
    narrows = transitions(valley, layout, z_natural)[0] > _TOUCHING_M
    contraction, expansion = ABRUPT if narrows else GRADUAL if layout.piers else (0.0, 0.0)
    sections = []
    for index, section in enumerate(valley.reach.sections):
        if 0 < index < last:  # the ends carry the whole flood
            section = _sheltered(section, valley.river_m[index], valley.centres[index], layout)
        # Below the bridge the flow only expands. Near critical depth, a contraction loss there
        # would feed on itself and lift the water for no cause.
        if index in (up - 1, up):
            section = replace(section, contraction=max(section.contraction, contraction))
        if abs(index - up) <= 1:
            section = replace(section, expansion=max(section.expansion, expansion))
        sections.append(section)
    methods = {"energy": True, "momentum": layout.pier_drag, "yarnell": layout.yarnell_k}
    bridge = Bridge(
        name="bridge",
        below=sections[up].name,
        distance=GAP_M,
        width=layout.deck_width,
        upstream=_face(sections[up], valley.centres[up], layout),
        downstream=_face(sections[up + 1], valley.centres[up + 1], layout),
        low_flow=tuple(m for m, given in methods.items() if given and layout.piers) or ("energy",),
        high_flow="pressure_weir",
        pier_drag=layout.pier_drag,
        yarnell_k=layout.yarnell_k,
    )
    bridges = (*valley.reach.bridges, bridge)
    return replace(valley, reach=replace(valley.reach, sections=tuple(sections), bridges=bridges))


def _sheltered(
    section: RiverSection, river_m: float, centre: float, layout: Layout
) -> RiverSection:
    """Water in the lee of the approach fills stands still until it tops them."""
    flare = (abs(river_m) - layout.deck_width / 2) / (
        CONTRACTION_RATIO if river_m > 0 else EXPANSION_RATIO
    )
    blocks = (
        Block(section.ground[0][0], centre + layout.left - flare, layout.z_deck),
        Block(centre + layout.right + flare, section.ground[-1][0], layout.z_deck),
    )
    added = tuple(block for block in blocks if block.left < block.right)
    return replace(section, ineffective=section.ineffective + added)


def _face(section: RiverSection, centre: float, layout: Layout) -> Face:
    left, right, top = centre + layout.left, centre + layout.right, layout.z_deck
    deck = (
        (min(section.ground[0][0], left), top, None),
        (left, top, None),
        (left, top, layout.z_soffit),
        (right, top, layout.z_soffit),
        (right, top, None),
        (max(section.ground[-1][0], right), top, None),
    )
    foot = min(z for _, z in section.ground)
    widths = ((foot, layout.pier_shadow), (layout.z_soffit, layout.pier_shadow))
    return Face(deck, tuple(Pier(centre + offset, widths) for offset in layout.piers))
