"""A LandXML file's alignments: plan, stations and profile put together."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ...errors import CauceError
from ...progress import Progress
from ..design_lines import DesignLine, Path, Stretch, choose, listing
from .document import Document, Element
from .plan import read_plan
from .profile import profile_names, read_levels
from .stationing import Zone, read_zones

_SHORTEST = 0.02  # metres; a profile that stops this near an end or an equation reaches it


def read_alignments(
    document: Document, names: str, profiles: str, progress: Progress
) -> list[DesignLine]:
    """``names`` and ``profiles`` are the user's lists, which may be empty."""
    found, seen = {}, Counter[str]()
    for element in document.root.iter("Alignment"):
        name = element.get("name", "").strip() or "Alignment"
        seen[name] += 1  # roads of one name would be merged
        found[name if seen[name] == 1 else f"{name} ({seen[name]})"] = element
    if not found:
        raise CauceError("The LandXML file has no alignments: export it again with them selected.")
    chosen = choose(names, list(found)) if names else list(found)
    wanted = []
    if profiles:
        offered = [profile for name in chosen for profile in profile_names(found[name])]
        try:
            wanted = choose(profiles, offered)
        except CauceError:
            raise CauceError(
                f"PROFILE is “{profiles}”, but the design profiles in the file are "
                f"[{listing(offered)}]: correct it or leave it empty."
            ) from None
    lines = []
    for name in progress.each(chosen):
        try:
            lines.append(_alignment(document, name, found[name], wanted))
        except CauceError as error:
            lines.append(DesignLine(name, error=str(error)))
    return lines


def _alignment(document: Document, name: str, element: Element, wanted: list[str]) -> DesignLine:
    notes: list[str] = []
    warnings = list(document.warnings)
    path = read_plan(document, element, warnings)
    zones = read_zones(document, element, path.length, notes, warnings)
    path = Path(path.xy, path.along + (document.length(element, "staStart") or 0.0))
    profiles = read_levels(document, element, zones, wanted, notes, warnings)
    stretches = tuple(s for zone in zones for s in _stretches(path, zone, profiles))
    if document.unit != 1:
        notes.append("The file is not in metres: its stations and levels were converted.")
    if profiles:
        warnings += [
            f"The design profile does not cover stations {s.stations[0]:.2f} to "
            f"{s.stations[-1]:.2f}: the road has no level there."
            for s in stretches
            if s.z is None
        ]
    stated = document.length(element, "length")
    return DesignLine(name, stretches, stated, tuple(notes), tuple(dict.fromkeys(warnings)))


def _stretches(path: Path, zone: Zone, profiles: list[np.ndarray]) -> Iterator[Stretch]:
    cuts = [zone.start]
    for limit in sorted(at for levels in profiles for at in levels[[0, -1], 0]):
        if cuts[-1] + _SHORTEST < limit < zone.end - _SHORTEST:
            cuts.append(limit)
    for start, end in itertools.pairwise([*cuts, zone.end]):
        levels = next((v for v in profiles if v[0, 0] <= (start + end) / 2 <= v[-1, 0]), None)
        inner = path.along if levels is None else np.union1d(path.along, levels[:, 0])
        # Near twins would give a segment whose direction is rounding error.
        inner = inner[(inner > start + 1e-3) & (inner < end - 1e-3)]
        at = np.concatenate(([start], inner, [end]))
        xy = path.at(at)
        apart = np.append(True, np.hypot(*np.diff(xy, axis=0).T) > 1e-4)
        apart[-1] = True
        z = None if levels is None else np.interp(at[apart], *levels.T)
        yield Stretch(xy[apart], zone.station(at[apart]), z)
