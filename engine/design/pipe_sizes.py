"""Commercial diameters for a branched pressure network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

_SPARE = 0.002  # m of head, so that rounding the stored losses cannot break a limit
_NEAR = 1.0  # m


@dataclass(frozen=True)
class Branch:
    """A pipe, with the diameters that it may have, from the least, and its loss in each."""

    feeder: int | None  # the branch before it; None if it starts at a known head
    start_head: float  # read only without a feeder
    length: float
    diameters: Sequence[float]
    losses: Sequence[float]
    least_head: float  # at its end; -inf for none


def _ranges(branches: Sequence[Branch]) -> tuple[np.ndarray, np.ndarray]:
    """Places in an order where each branch is followed by all that it feeds, and where those end.

    >>> pipes = [Branch(feeder, 0, 1, (), (), 0) for feeder in (None, 0, 0, 1)]
    >>> [places.tolist() for places in _ranges(pipes)]
    [[0, 1, 3, 2], [4, 3, 4, 3]]
    """
    counts = [1] * len(branches)
    for index in reversed(range(len(branches))):
        if (feeder := branches[index].feeder) is not None:
            counts[feeder] += counts[index]
    first: list[int] = []
    free: dict[int | None, int] = {None: 0}
    for index, branch in enumerate(branches):
        first.append(free[branch.feeder])
        free[branch.feeder] += counts[index]
        free[index] = first[index] + 1
    return np.array(first, int), np.array(first, int) + np.array(counts, int)


def choose_diameters(branches: Sequence[Branch]) -> list[float]:
    """Feeders come before the branches that they feed.

    Cauce's own rule, which is thrifty but not an optimum. From the least diameters, it serves the
    node that lacks most head by enlarging the pipe that gains most for its length × diameter; then
    it takes back every enlargement that is no longer needed. A node that even the largest
    diameters cannot serve is brought near the best head that they would give it.
    """
    first, stop = _ranges(branches)
    below = [slice(*ends) for ends in zip(first.tolist(), stop.tolist(), strict=True)]

    def spare(size: int) -> np.ndarray:
        heads: list[float] = []
        for b in branches:
            heads.append((b.start_head if b.feeder is None else heads[b.feeder]) - b.losses[size])
        return np.array(heads) - [b.least_head + _SPARE for b in branches]

    sizes = [0] * len(branches)
    best_spare = spare(-1)
    surplus = spare(0) - np.where(best_spare > 1e-9, 0.0, best_spare - _NEAR)
    surplus[np.isnan(surplus)] = np.inf  # no head is known there
    surplus = surplus[np.argsort(first)]

    def gain(index: int, size: int) -> float:
        return branches[index].losses[size] - branches[index].losses[size + 1]

    def worth(index: int, size: int) -> float:
        branch = branches[index]
        if size + 1 == len(branch.diameters):
            return -1.0
        return (
            gain(index, size)
            / (branch.diameters[size + 1] - branch.diameters[size])
            / branch.length
        )

    worths = np.array([worth(index, 0) for index in range(len(branches))])
    while len(surplus) and surplus.min() < 0:
        worst = surplus.argmin()
        best = int(np.where((first <= worst) & (worst < stop), worths, -np.inf).argmax())
        surplus[below[best]] += gain(best, sizes[best])
        sizes[best] += 1
        worths[best] = worth(best, sizes[best])
    for index in reversed(range(len(branches))):
        while sizes[index] and surplus[below[index]].min() >= gain(index, sizes[index] - 1):
            sizes[index] -= 1
            surplus[below[index]] -= gain(index, sizes[index])
    return [branch.diameters[size] for branch, size in zip(branches, sizes, strict=True)]
