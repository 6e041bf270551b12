"""The engineer's coefficients for the peak-flow methods, for the tool and the report."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import CauceError
from ..numbers import parse_groups
from ..places import coefficients


def given_coefficients(settings: Mapping[str, Any]) -> dict[str, Any]:
    """From the tool's parameters, by the names that the methods read. Absent if not given."""
    if settings.get("SITE_P50") and not settings.get("BASE_P50"):
        raise CauceError("SITE_P50 transposes the storm only with BASE_P50: give both, or neither.")
    surfaces = {r["surface"]: float(r["retardance"]) for r in coefficients("izzard_retardance")}
    regions = {
        row["region"]: (float(row["factor"]), float(row["power"]))
        for row in coefficients("gray_regions")
    }
    found: dict[str, Any] = {
        "creager_c": settings.get("CREAGER_C") or _station(settings.get("CREAGER_STATION") or ""),
        "site50_mm": settings.get("SITE_P50"),
        "base50_mm": settings.get("BASE_P50"),
        "retardance": surfaces.get(settings.get("IZZARD_SURFACE", "")),
        "gray_region": regions.get(settings.get("GRAY_REGION", "")),
        "chow_z": _chart(settings, "CHOW_Z", "1.2:0.70 1.8:0.94"),
        "getty_ratios": _chart(settings, "GETTY_RATIOS", "50:5.2"),
    }
    if any(z > 1 or (ratio >= 2 and z < 1) for ratio, z in found["chow_z"] or ()):
        raise CauceError("CHOW_Z has a Z above 1, or below 1 from d/tr = 2: correct that pair.")
    return {name: value for name, value in found.items() if value}


def _plain(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", name.lower()))


def _station(name: str) -> float | None:
    if not name.strip():
        return None
    for row in coefficients("creager_stations"):
        if _plain(row["station"]) == _plain(name):
            return float(row["c"])
    raise CauceError(
        f"CREAGER_STATION “{name}” is not in resources/tables/creager_stations.csv: write one of "
        "its stations, or give CREAGER_C."
    )


def _chart(settings: Mapping[str, Any], name: str, example: str) -> tuple[tuple[float, ...], ...]:
    """Points read off a rising curve, typed as x:y pairs."""
    text = settings.get(name) or ""
    advice = f"{name} is “{text}”: write pairs above zero in which both numbers rise, as {example}."
    try:
        pairs = parse_groups(text, 2, name)
    except CauceError:
        pairs = None
    if pairs is None:
        raise CauceError(advice)
    points = sorted(pairs)
    x, y = np.reshape(points, (-1, 2)).T
    if np.any(np.diff(x, prepend=0) <= 0) or np.any(y <= 0) or np.any(np.diff(y) < 0):
        raise CauceError(advice)
    return tuple(points)
