"""An alignment's design profile, as levels by internal station."""

from __future__ import annotations

import itertools
import math

import numpy as np

from ...errors import CauceError
from ..design_lines import AGREE, chords, listing
from .document import Document, Element, lacks, numbers
from .stationing import Zone

_OVERLAP = 0.05  # metres by which rounding may run one vertical curve into the next
_SAME_END = 0.5  # metres within which a profile ends with its alignment


def profile_names(alignment: Element) -> list[str]:
    return [profile.get("name", "") for profile in alignment.iterfind("Profile/ProfAlign")]


def read_levels(
    document: Document,
    alignment: Element,
    zones: list[Zone],
    wanted: list[str],
    notes: list[str],
    warnings: list[str],
) -> list[np.ndarray]:
    """Rows of internal station and level for each profile in use. They do not overlap."""
    found = alignment.findall("Profile/ProfAlign")
    named = [profile for profile in found if profile.get("name", "") in wanted]
    if wanted and found and not named:
        warnings.append(
            f"None of its profiles is named in PROFILE, so it has no levels: it has "
            f"{listing(profile_names(alignment))}."
        )
        return []
    used = named or [p for p in found if p.get("state") not in ("existing", "abandoned")]
    if not used:
        if found or alignment.find("Profile/ProfSurf") is not None:
            notes.append("Its only profiles are of what exists, not a design: it has no levels.")
        return []
    try:
        levels = sorted(
            (_levels(document, p, zones, warnings) for p in used), key=lambda v: v[0, 0]
        )
    except CauceError as error:
        warnings += ["Its design profile cannot be read, so it has no levels.", str(error)]
        return []
    names = listing([profile.get("name", "") for profile in used])
    if any(a[-1, 0] > b[0, 0] + AGREE for a, b in itertools.pairwise(levels)):
        warnings.append(
            f"It has several design profiles ({names}), so it was given no levels: name the one "
            "to use in PROFILE."
        )
        return []
    notes.append(f"Its levels are those of the design profile {names}.")
    return levels


def _levels(
    document: Document, profile: Element, zones: list[Zone], warnings: list[str]
) -> np.ndarray:
    elements = [element for element in profile if element.tag != "Feature"]
    rows = [numbers(element.text, element.tag) for element in elements]
    if len(rows) < 2 or any(len(row) != 2 for row in rows):
        raise lacks(profile, "PVI")
    points = np.array(rows) * document.unit
    if not document.is_from_civil_3d:  # whose manual says that it writes internal stations
        points[:, 0] = _internal(points[:, 0], zones, warnings)
    steps = np.diff(points, axis=0)
    distinct = np.append(True, np.abs(steps).max(axis=1) > 1e-6)
    points, elements = points[distinct], list(itertools.compress(elements, distinct))
    run, rise = np.diff(points, axis=0).T
    if len(points) < 2 or (run < 1e-6).any():
        raise CauceError("The profile's stations do not increase: export it again.")
    grades, parts = rise / run, [points[:1]]
    for index in range(1, len(points)):
        part = points[index : index + 1]
        if index < len(grades):
            part = part + _curve(document, elements[index], grades[index - 1], grades[index])
        if part[0, 0] < parts[-1][-1, 0] - _OVERLAP:
            raise CauceError(
                f"The vertical curves overlap near station {part[0, 0]:.2f}: correct the profile."
            )
        parts.append(part)
    levels = np.concatenate(parts)
    return levels[np.append(True, levels[1:, 0] > np.maximum.accumulate(levels[:-1, 0]))]


def _internal(stations: np.ndarray, zones: list[Zone], warnings: list[str]) -> np.ndarray:
    """The schema does not say whether a profile's stations have the equations applied."""
    if all(zone.sense == 1 and abs(zone.first_station - zone.start) < AGREE for zone in zones):
        return stations
    end, last = zones[-1].end, stations[-1]
    if abs(last - end) <= min(_SAME_END, abs(last - zones[-1].station(end))):
        return stations
    if abs(last - zones[-1].station(end)) > _SAME_END:
        warnings.append(
            "The profile does not end with the alignment, so nothing shows whether its stations "
            "have the equations applied: they were read without, so check a level beyond one."
        )
        return stations
    places = [[at for z in zones if (at := z.internal(s)) is not None] for s in stations[:-1]]
    if any(not found or np.ptp(found) > 2 * AGREE for found in places):
        raise CauceError(
            "The profile has a point at a station that an equation skips or repeats: export it "
            "with internal stations."
        )
    warnings.append(
        "The profile ends at the alignment's last station with the equations applied, so all its "
        "stations were read that way: check a level beyond an equation."
    )
    return np.array([*(found[0] for found in places), end])


def _curve(document: Document, element: Element, before: float, after: float) -> np.ndarray:
    """A vertical curve between two grades, as offsets from its PVI."""
    if element.tag == "PVI":
        return np.zeros((1, 2))
    if element.tag == "ParaCurve":
        half = document.needed(element, "length") / 2
        return _parabola(half, half, before, after)
    if element.tag == "UnsymParaCurve":
        lengths = (document.needed(element, name) for name in ("lengthIn", "lengthOut"))
        return _parabola(next(lengths), next(lengths), before, after)
    if element.tag != "CircCurve":
        raise CauceError(
            f"Vertical curves of type {element.tag} are not read: use parabolas or circles."
        )
    first, last = math.atan(before), math.atan(after)
    if abs(last - first) < 1e-9:
        return np.zeros((1, 2))
    # Programs disagree on the radius's sign, which the grades settle.
    radius = document.length(element, "radius")
    radius = math.copysign(
        radius or document.needed(element, "length") / (last - first), last - first
    )
    tangent = radius * math.tan((last - first) / 2)
    angles = np.linspace(first, last, chords(radius * (last - first), 1 / (radius or 1)) + 1)
    x = radius * (np.sin(angles) - math.sin(first)) - tangent * math.cos(first)
    z = radius * (math.cos(first) - np.cos(angles)) - tangent * math.sin(first)
    return np.column_stack((x, z))


def _parabola(length_in: float, length_out: float, before: float, after: float) -> np.ndarray:
    """Two parabolas with a common tangent under the PVI; a single one if the lengths are equal."""
    if min(length_in, length_out) < AGREE:
        return np.zeros((1, 2))
    middle = (after - before) * length_in * length_out / (2 * (length_in + length_out))
    halves = []
    for reach, grade in ((-length_in, before), (length_out, after)):
        x = np.linspace(0, reach, chords(abs(reach), 2 * middle / reach**2) + 1)
        halves.append(np.column_stack((x, grade * x + middle * (1 - x / reach) ** 2)))
    return np.concatenate((halves[0][::-1], halves[1][1:]))
