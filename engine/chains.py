"""Pieces of line joined end to end. End 2i is where piece i starts, and 2i + 1 where it stops."""

from __future__ import annotations

from collections.abc import Iterator, Mapping


def chains(pieces: int, partner: Mapping[int, int]) -> Iterator[list[tuple[int, bool]]]:
    """Each chain's pieces in order, and whether each is taken backwards.

    >>> list(chains(3, {0: 4, 4: 0}))
    [[(2, True), (0, False)], [(1, False)]]
    """
    used: set[int] = set()
    for first in range(pieces):
        if first in used:
            continue
        entry = 2 * first
        while entry in partner and partner[entry] // 2 != first:
            entry = partner[entry] ^ 1
        if entry in partner:  # a ring
            entry = 2 * first
        chain = []
        while entry >= 0 and entry // 2 not in used:
            used.add(entry // 2)
            chain.append((entry // 2, bool(entry % 2)))
            entry = partner.get(entry ^ 1, -1)
        yield chain
