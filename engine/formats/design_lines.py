"""A centreline as design software describes it, whatever the file. All in metres, easting first."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import CauceError

STRAY = 0.001  # how far a chord may stray from its curve, in plan or in level
AGREE = 0.01  # lengths and points that differ by more are reported
LARGEST = 1e11  # no coordinate is larger, even in millimetres
MOST_CHORDS = 5000  # of one curve
FOOT, SURVEY_FOOT = 0.3048, 1200 / 3937


class Path(NamedTuple):
    """Vertices, and the distance to each along the true curve rather than its chords."""

    xy: np.ndarray
    along: np.ndarray

    @property
    def length(self) -> float:
        return float(self.along[-1])

    def at(self, along: np.ndarray) -> np.ndarray:
        return np.column_stack([np.interp(along, self.along, v) for v in self.xy.T])


@dataclass(frozen=True)
class Stretch:
    """A part without a station equation, which has levels throughout or not at all."""

    xy: np.ndarray
    stations: np.ndarray
    z: np.ndarray | None = None


@dataclass(frozen=True)
class DesignLine:
    name: str
    stretches: tuple[Stretch, ...] = ()
    stated_length: float | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str = ""

    @property
    def length(self) -> float:
        return float(sum(abs(s.stations[-1] - s.stations[0]) for s in self.stretches))


def straight(xy: np.ndarray) -> Path:
    return Path(xy, np.append(0.0, np.cumsum(np.hypot(*np.diff(xy, axis=0).T))))


def chords(length: float, curvature: float) -> int:
    """How many equal chords follow a curve: one of length c strays by c² × curvature / 8."""
    return max(1, math.ceil(min(length * math.sqrt(abs(curvature) / (8 * STRAY)), MOST_CHORDS)))


def arc(start: np.ndarray, centre: np.ndarray, sweep: float) -> Path:
    """``sweep`` is in radians, anticlockwise.

    >>> quarter = arc(np.array([10.0, 0.0]), np.zeros(2), math.pi / 2)
    >>> round(quarter.length, 4), quarter.xy[-1].round(6).tolist()
    (15.708, [0.0, 10.0])
    """
    spoke = complex(*(start - centre))
    length = abs(spoke * sweep)
    shares = np.linspace(0, 1, chords(length, 1 / max(abs(spoke), STRAY)) + 1)
    points = spoke * np.exp(1j * sweep * shares)
    return Path(centre + np.column_stack((points.real, points.imag)), length * shares)


def choose(wanted: str, names: Sequence[str]) -> list[str]:
    """Those of ``names`` that the user listed, in any letter case. A name may hold commas."""
    spelled = {name.strip().casefold(): name for name in names} | {name: name for name in names}
    whole = wanted.strip()
    listed = [whole] if whole.casefold() in spelled else whole.replace(";", ",").split(",")
    chosen = []
    for word in filter(None, map(str.strip, listed)):
        if (name := spelled.get(word, spelled.get(word.casefold()))) is None:
            raise CauceError(
                f"The file has no alignment or layer of lines called “{word}”: choose among "
                f"{listing(names)}."
            )
        chosen.append(name)
    return list(dict.fromkeys(chosen or names))


def listing(names: Sequence[str], most: int = 20) -> str:
    return ", ".join([*names[:most], *(["…"] if len(names) > most else [])])
