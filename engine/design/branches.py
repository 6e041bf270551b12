"""A branched network: links between numbered nodes, turned away from their roots."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Branch:
    """A link with its node nearer to the root, and its node farther from it."""

    link: int
    near: int
    far: int


@dataclass(frozen=True)
class Tree:
    """``branches`` reach each connected node once, and each comes after the one that leads to it.

    Walk them forwards for heads from a source, and backwards for flows to an outfall. They include
    the links of a loop but for the one that closes it, so a sum over the whole loop stays right.
    """

    roots: tuple[int, ...]
    branches: tuple[Branch, ...]
    looped: Mapping[int, int]  # each link on a loop, and the link that closes that loop
    between_roots: frozenset[int]  # links on a path from one root to another
    stranded: frozenset[int]  # links that reach no root

    @property
    def unsound(self) -> frozenset[int]:
        return frozenset(self.looped) | self.between_roots | self.stranded


def grow(ends: Sequence[tuple[int, int] | None], roots: Iterable[int]) -> Tree:
    """The tree of the links whose two nodes are ``ends``; None is a link to leave out.

    >>> tree = grow([(1, 0), (1, 2), (2, 3), (3, 1), (4, 5)], [0])
    >>> tree.branches[0], sorted(tree.looped), set(tree.stranded)
    (Branch(link=0, near=0, far=1), [1, 2, 3], {4})
    """
    roots = tuple(dict.fromkeys(roots))
    touching: dict[int, list[tuple[int, int]]] = {root: [] for root in roots}
    for link, pair in enumerate(ends):
        if pair is not None:
            touching.setdefault(pair[0], []).append((link, pair[1]))
            touching.setdefault(pair[1], []).append((link, pair[0]))
    depth: dict[int, int] = {}
    seen: set[int] = set()
    branches: list[Branch] = []
    looped: dict[int, int] = {}
    # Depth first, a link that closes a loop always leads back towards the root. For each node this
    # keeps the least depth that such a link reaches from it or from beyond it.
    back: dict[int, tuple[int, int]] = {}
    for root in roots:
        if root in depth:
            continue
        depth[root] = 0
        path = [(root, iter(touching[root]))]
        while path:
            node, rest = path[-1]
            link, other = next(rest, (-1, -1))
            if link < 0:
                path.pop()
            elif link not in seen:
                seen.add(link)
                if other in depth:
                    looped[link] = link
                    back[node] = min(back.get(node, (depth[other], link)), (depth[other], link))
                else:
                    depth[other] = len(path)
                    branches.append(Branch(link, node, other))
                    path.append((other, iter(touching[other])))
    rooted, between = set(roots), set()
    for branch in reversed(branches):
        reach = back.get(branch.far)
        if reach and reach[0] <= depth[branch.near]:
            looped[branch.link] = reach[1]
            back[branch.near] = min(back.get(branch.near, reach), reach)
        if branch.far in rooted:
            rooted.add(branch.near)
            between.add(branch.link)
    stranded = (link for link, pair in enumerate(ends) if pair is not None and link not in seen)
    return Tree(roots, tuple(branches), looped, frozenset(between), frozenset(stranded))


def parts(ends: Sequence[tuple[int, int] | None]) -> list[list[int]]:
    """The links of each connected part, the part with the most links first."""
    tree = grow(ends, (node for pair in ends if pair for node in pair))
    part: dict[int, int] = {}
    for branch in tree.branches:
        part[branch.far] = part.setdefault(branch.near, branch.near)
    found: dict[int, list[int]] = {}
    for link, pair in enumerate(ends):
        if pair:
            found.setdefault(part.get(pair[0], pair[0]), []).append(link)
    return sorted(found.values(), key=len, reverse=True)
