"""Roughness and permissible velocity, by what a channel is lined with or dug in."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from ..places import coefficients

LEAST_VELOCITY = 0.25  # m/s, against silting. MTC, under Table 10.
LEAST_DITCH_VELOCITY = 0.5  # m/s. Hydraulics textbook, section 4.2.7.


@dataclass(frozen=True)
class Lining:
    key: str
    label: str
    lined: bool  # or else it is the bare ground
    manning_n: float
    intermittent: float  # the permissible velocities, in m/s
    permanent: float
    n_source: str
    v_source: str

    def permissible(self, permanent: bool = False) -> float:
        return self.permanent if permanent else self.intermittent


@cache
def linings() -> dict[str, Lining]:
    """
    >>> linings()["gravel"].permissible(), linings()["concrete"].manning_n
    (2.3, 0.015)
    """
    return {
        row["key"]: Lining(
            row["key"],
            row["case"],
            row["lined"] == "1",
            float(row["manning_n"]),
            float(row["intermittent"]),
            float(row["permanent"]),
            row["n_source"],
            row["v_source"],
        )
        for row in coefficients("channel_linings")
    }
