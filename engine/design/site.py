"""What a structure is designed for: the ground, the road, and what the engineer has fixed."""

from __future__ import annotations

from dataclasses import dataclass

from ..hydraulics.sections import Section


@dataclass(frozen=True)
class Site:
    z_bed: float
    slope: float
    section: Section | None = None  # heights above the bed
    skew_deg: float = 0.0
    twin: float = 0.0  # along the stream, up to a second carriageway
    z_road: float | None = None
    road_width: float = 8.0
    fill_slope: float = 1.5  # horizontal per vertical
    stream_n: float = 0.04
    debris: bool = True
    blockage: float = 0.0  # the share of a culvert's inlet that debris or sediment may shut


@dataclass(frozen=True)
class Fixed:
    """The engineer's decisions, named like their fields. None leaves the choice to the design."""

    structure: str | None = None
    shape: str | None = None
    material: str | None = None
    inlet: str | None = None
    span_m: float | None = None
    rise_m: float | None = None
    barrels: float | None = None
    barrel_m: float | None = None
    manning_n: float | None = None
    slope_bar: float | None = None
    z_inlet: float | None = None
    z_outlet: float | None = None
    z_tail: float | None = None
    z_head: float | None = None
    z_soffit: float | None = None
    z_natural: float | None = None
    backwat_m: float | None = None
    spans: float | None = None
    abut_l_m: float | None = None
    abut_r_m: float | None = None
    deck_w_m: float | None = None


@dataclass(frozen=True)
class Check:
    """One rule of the standard, applied."""

    label: str
    value: float
    limit: float
    at_most: bool
    key: str = ""  # in the standard's file

    @property
    def passes(self) -> bool:
        return self.value <= self.limit + 1e-9 if self.at_most else self.value >= self.limit - 1e-9

    @property
    def sign(self) -> str:
        return "≤" if self.at_most else "≥"

    @property
    def places(self) -> int:
        """Enough decimals that a value which fails does not print as its limit.

        >>> [Check("", value, 3.0, True).places for value in (2.999, 3.004, 3.2)]
        [2, 3, 2]
        """
        apart = (n for n in range(2, 7) if f"{self.value:.{n}f}" != f"{self.limit:.{n}f}")
        return 2 if self.passes else next(apart, 2)

    @property
    def figures(self) -> tuple[str, str]:
        """The value and the limit, as they are printed."""
        return f"{self.value:.{self.places}f}", f"{self.limit:.{self.places}f}"

    def __str__(self) -> str:
        value, limit, places = self.value, self.limit, self.places
        if self.at_most:
            return f"{self.label} is {value:.{places}f}, and must be at most {limit:.{places}f}"
        return f"{self.label} is {value:.{places}f}, and must be at least {limit:.{places}f}"
