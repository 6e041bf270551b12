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


def choose_diameters(branches: Sequence[Branch]) -> list[float]:
    """Feeders come before the branches that they feed.

    Cauce's own rule, which is thrifty but not an optimum. From the least diameters, it serves the
    node that lacks most head by enlarging the pipe that gains most for its length × diameter; then
    it takes back every enlargement that is no longer needed. A node that even the largest
    diameters cannot serve is brought near the best head that they would give it.
    """
    fed: list[list[int]] = [[] for _ in branches]  # each branch, and all those after it
    paths: list[list[int]] = []
    for index, branch in enumerate(branches):
        paths.append([index] if branch.feeder is None else [*paths[branch.feeder], index])
        for before in paths[index]:
            fed[before].append(index)
    below = [np.array(indices) for indices in fed]

    def spare(size: int) -> np.ndarray:
        heads: list[float] = []
        for b in branches:
            heads.append((b.start_head if b.feeder is None else heads[b.feeder]) - b.losses[size])
        return np.array(heads) - [b.least_head + _SPARE for b in branches]

    sizes = [0] * len(branches)
    best_spare = spare(-1)
    surplus = spare(0) - np.where(best_spare > 1e-9, 0.0, best_spare - _NEAR)
    surplus[np.isnan(surplus)] = np.inf  # no head is known there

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
        path = paths[int(surplus.argmin())]
        best = path[int(worths[path].argmax())]
        surplus[below[best]] += gain(best, sizes[best])
        sizes[best] += 1
        worths[best] = worth(best, sizes[best])
    for index in reversed(range(len(branches))):
        while sizes[index] and surplus[below[index]].min() >= gain(index, sizes[index] - 1):
            sizes[index] -= 1
            surplus[below[index]] -= gain(index, sizes[index])
    return [branch.diameters[size] for branch, size in zip(branches, sizes, strict=True)]
