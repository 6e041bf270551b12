"""What a ditch is dug in or lined with: its roughness and the velocity that it stands."""

from __future__ import annotations

from dataclasses import dataclass

from ..hydrology.sources import MEXICO, MTC, TEXTBOOK
from ..places import coefficients

VELOCITY_TABLES = {
    "mtc": f"{MTC}, tables 31 and 33",
    "textbook": f"{TEXTBOOK}, table 13",
    "mexico": f"{MEXICO}, table 3.12",
}
_ROUGHNESS_TABLES = {"mtc": f"{MTC}, table 32", "textbook": f"{TEXTBOOK}, table 11"}


@dataclass(frozen=True)
class Surface:
    key: str
    manning_n: float
    max_velocity: float
    roughness_source: str
    velocity_source: str


def surface(key: str, table: str = "mtc") -> Surface:
    """At the low end of its range in ``table``, or else in the first table that has it.

    >>> concrete = surface("concrete")
    >>> concrete.manning_n, concrete.max_velocity
    (0.0149, 4.5)
    """
    rows = [row for row in coefficients("ditch_velocities") if row["surface"] == key]
    speed = next((row for row in rows if row["table"] == table), rows[0])
    roughness = {row["surface"]: row for row in coefficients("ditch_roughness")}
    rough = roughness.get(key, roughness["soil"])
    return Surface(
        key,
        round(1 / float(rough["strickler"]), 4),
        float(speed["low_ms"]),
        _ROUGHNESS_TABLES[rough["table"]],
        VELOCITY_TABLES[speed["table"]],
    )
