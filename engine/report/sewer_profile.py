"""The long profile of the longest chain of sewers."""

from __future__ import annotations

from collections.abc import Sequence

from .columns import Attributes
from .figures import GROUND, STRUCTURE, WATER, embedded, literal, new_plot

_DRAWN = ("length_m", "z_gnd_up", "z_gnd_dn", "z_inv_up", "z_inv_dn", "diam_m", "y_sew_m")
_MOST_NAMES = 25


def _longest_chain(rows: Sequence[Attributes]) -> list[Attributes]:
    """From its head down."""
    arriving: dict[str, list[Attributes]] = {}
    for row in rows:
        arriving.setdefault(row["dn_node"], []).append(row)
    leaving = {row["up_node"]: row for row in rows}
    distance = {node: 0.0 for node in arriving if node not in leaving}
    waiting = list(distance)
    while waiting:
        node = waiting.pop()
        for row in arriving.get(node, ()):
            if leaving[row["up_node"]] is row:
                distance[row["up_node"]] = distance[node] + row["length_m"]
                waiting.append(row["up_node"])
    chain, node = [], max(distance, key=distance.__getitem__, default="")
    while node in distance and node in leaving:
        chain.append(leaving[node])
        node = leaving[node]["dn_node"]
    return chain


def long_profile(rows: Sequence[Attributes]) -> str | None:
    """None if no pipe has its levels."""
    chain = _longest_chain([row for row in rows if all(row[n] is not None for n in _DRAWN)])
    if not chain:
        return None
    figure, axes = new_plot("Distance (m)", "Level (m)")
    x = [0.0]
    ground: list[float] = []
    invert: list[float] = []
    crown: list[float] = []
    water: list[float] = []
    for row in chain:
        x += [x[-1] + row["length_m"]] * 2
        ground += [row["z_gnd_up"], row["z_gnd_dn"]]
        ends = (row["z_inv_up"], row["z_inv_dn"])
        invert += ends
        crown += [level + row["diam_m"] for level in ends]
        water += [level + row["y_sew_m"] for level in ends]
    x.pop()
    axes.plot(x, ground, color=GROUND, label="Ground")
    axes.plot(x, invert, color=STRUCTURE, label="Pipe")
    axes.plot(x, crown, color=STRUCTURE)
    axes.fill_between(x, invert, water, color=WATER, alpha=0.4, linewidth=0, label="Water")
    axes.vlines(x, invert, ground, color=STRUCTURE, linewidth=0.8)
    if len(chain) < _MOST_NAMES:
        names = [*(row["up_node"] for row in chain), chain[-1]["dn_node"]]
        for name, at in zip(names, (*range(0, len(x), 2), -1), strict=True):
            axes.text(x[at], ground[at], literal(name or ""), ha="center", va="bottom", size=7)
    axes.ticklabel_format(useOffset=False)
    axes.legend(fontsize=8)
    return embedded(figure)
