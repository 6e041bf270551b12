"""Which of a drawing's lines are centrelines. The rules and their thresholds are Cauce's own."""

from __future__ import annotations

import re

import numpy as np
import shapely

from ...errors import CauceError
from ..design_lines import AGREE, DesignLine, Stretch, listing
from ..text import fold
from .chains import Chain

_CENTRELINE = re.compile(
    r"\b(ejes?|trazo|trazado|alineamiento|axis|alignment|cent(er|re) ?line|cl|cntr)\b"
)
_MINOR = 0.1  # of the longest line: what is shorter is a tick or a leader
_LONGEST_TICK = 30.0
_CORRIDOR = 50.0  # metres within which other long lines are a road's edges or its construction


def on_layer(chains: list[Chain], start: float, reverse: bool) -> list[DesignLine]:
    """The centrelines of a layer that the user named. ``chains`` are longest first."""
    least = max(_MINOR * chains[0].path.length, _LONGEST_TICK)
    kept = chains[:1] + [chain for chain in chains[1:] if chain.path.length >= least]
    notes: list[str] = []
    warnings = []
    if len(kept) > 1:
        warnings.append(
            f"The layer has {len(kept)} separate lines, each stationed from the start station: if "
            "they are one road, join them in the drawing."
        )
    if left := chains[len(kept) :]:
        longest = left[0].path.length
        (warnings if longest >= _LONGEST_TICK else notes).append(
            f"Short lines on the layer were left out: {len(left)}, of up to {longest:.1f} m."
        )
    names = [chains[0].layer, *(f"{chains[0].layer} ({n})" for n in range(2, len(kept) + 1))]
    return [
        _design_line(name, chain, start, reverse, notes, warnings)
        for name, chain in zip(names, kept, strict=True)
    ]


def evident(layers: dict[str, list[Chain]], start: float, reverse: bool) -> DesignLine:
    """The one line that can be the centreline, when the user named no layer."""
    chains = sorted((c for found in layers.values() for c in found), key=lambda c: -c.path.length)
    # Frames, plots and most contours close on themselves.
    chains = [c for c in chains if np.hypot(*(c.path.xy[0] - c.path.xy[-1])) > AGREE] or chains
    long = _longest(chains)
    least = _MINOR * chains[0].path.length
    named = [c for c in chains if c.path.length >= least and _CENTRELINE.search(fold(c.layer))]
    found = _longest(named) if named else long
    if len(found) > 1 and not named:
        alone = [chain for chain in long if len(layers[chain.layer]) == 1]
        if len(alone) == 1 and all(_beside(chain, alone[0]) for chain in long):
            found = alone
    if len(found) > 1:
        longest: dict[str, float] = {}
        for chain in (*found, *chains):
            longest.setdefault(chain.layer, chain.path.length)
        candidates = listing([f"{name} ({length:.0f} m)" for name, length in longest.items()], 10)
        raise CauceError(
            f"No one line is evidently the centreline: give its layer in NAMES, among {candidates}."
        )
    taken = found[0]
    warnings = [
        f"No layer was named, so the line of {taken.path.length:.1f} m on the layer {taken.layer} "
        "was taken for the centreline: check it, or name another in NAMES."
    ]
    only = len(chains) == 1
    return _design_line(
        taken.layer, taken, start, reverse, warnings if only else [], [] if only else warnings
    )


def _longest(chains: list[Chain]) -> list[Chain]:
    return [chain for chain in chains if chain.path.length >= chains[0].path.length / 2]


def _beside(chain: Chain, other: Chain) -> bool:
    points = shapely.points(chain.path.at(np.linspace(0, chain.path.length, 20)))
    return bool(shapely.distance(points, shapely.LineString(other.path.xy)).max() <= _CORRIDOR)


def _design_line(
    name: str, chain: Chain, start: float, reverse: bool, notes: list[str], warnings: list[str]
) -> DesignLine:
    notes, warnings, path, z = list(notes), list(warnings), chain.path, chain.z
    if chain.gaps:
        warnings.append(
            f"Gaps or overlaps between its entities were closed: {len(chain.gaps)}, of up to "
            f"{max(chain.gaps):.3f} m."
        )
    if z is not None and np.ptp(z) < AGREE:  # the elevation of a flat drawing
        z = None
    elif z is not None and (z == 0).any():
        z = None
        warnings.append("Some of its vertices have a Z of 0, so none was taken for a level.")
    elif z is not None:
        warnings.append(
            "Its Z values were taken for the road's levels: if it is draped on the ground, turn "
            "off ROAD_Z in the other tools."
        )
    notes.append(
        "A drawing has no stations: check that they start at the right end, or set REVERSE."
    )
    step, along = (-1, path.length - path.along) if reverse else (1, path.along)
    stretch = Stretch(path.xy[::step], start + along[::step], None if z is None else z[::step])
    return DesignLine(name, (stretch,), None, tuple(notes), tuple(warnings))
