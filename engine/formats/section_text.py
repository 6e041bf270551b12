"""A cross-section in one attribute, short enough for a shapefile."""

from __future__ import annotations

import numpy as np

from ..errors import CauceError
from ..hydraulics.sections import Section
from ..limits import bounded
from ..numbers import parse_groups

MOST_POINTS = 19  # of up to 13 characters each, within 254


def to_text(points: np.ndarray) -> str:
    """
    >>> to_text(np.array([[-12.5, 3.0], [0, 0], [140.26, 5.123]]))
    '-12.5:3 0:0 140:5.12'
    """
    return " ".join(
        f"{round(x, 1 if abs(x) < 100 else 0) + 0.0:g}:{round(z, 2) + 0.0:g}"
        for x, z in points.tolist()
    )


def from_text(text: str) -> np.ndarray:
    """
    >>> from_text("-4:3 0:0; 4:3,5").tolist()
    [[-4.0, 3.0], [0.0, 0.0], [4.0, 3.5]]
    """
    pairs = parse_groups(text, 2, "xsection")
    if pairs is None:
        raise CauceError("xsection cannot be read: write pairs such as -4:3 0:0 4:3.")
    return np.array([[bounded(value, "m") for value in pair] for pair in pairs], float)


def section(text: str) -> Section | None:
    """With its heights above its lowest point; None for an empty attribute."""
    points = from_text(text)
    return Section(points[:, 0], points[:, 1] - points[:, 1].min()) if len(points) else None
