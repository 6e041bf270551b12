"""A design standard. Each section of its file is one of these classes, key for field."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..hydraulics.shapes import Shape, barrel
from ..hydrology.risk import return_period

CLASSES = ("minor", "major", "bridge")
TALL_M = 3.0


def _between(low: float, high: float, **options: Any) -> Any:
    return field(metadata={"range": (low, high)}, **options)


@dataclass(frozen=True)
class StructureClass:
    """Either a return period, or the risk and life that give one."""

    return_yr: float | None = _between(1.1, 10_000, default=None)
    risk: float | None = _between(0.001, 0.999, default=None)
    life_yr: float | None = _between(1, 500, default=None)
    from_area_km2: float | None = _between(0, 1e7, default=None)

    @property
    def years(self) -> float:
        if self.risk and self.life_yr:
            return round(return_period(self.risk, self.life_yr), 1)
        return round(self.return_yr or 0.0, 1)


@dataclass(frozen=True)
class ConcentrationRules:
    method: str = "kirpich"
    least_min: float = _between(0, 120, default=10.0)


@dataclass(frozen=True)
class FlowRules:
    rational_max_km2: float = _between(0, 1000)
    hydrograph_max_km2: float | None = _between(0, 1e7, default=None)


@dataclass(frozen=True)
class CulvertRules:
    min_size_m: float = _between(0, 10)
    freeboard: float = _between(0, 0.9)  # share of the rise
    max_headwater: float = _between(0.1, 20)  # times the rise
    min_velocity_ms: float = _between(0, 5)
    min_slope: float = _between(0, 0.2)
    cover_m: float = _between(0, 10)
    road_freeboard_m: float = _between(0, 10, default=0.0)  # from the headwater to the road
    pressure_freeboard_m: float = _between(0, 10, default=0.0)  # instead, with the inlet drowned
    #: Pairs of a barrel length, and the least size of barrels longer than that.
    min_size_by_length: tuple[tuple[float, float], ...] = field(
        default=(), metadata={"pairs": (0, 1000)}
    )
    barrel_gap: float = _between(0, 2, default=0.5)  # between pipes, times the span
    min_gap_m: float = _between(0, 5, default=0.4)
    max_gap_m: float = _between(0, 5, default=1.0)
    apron_rises: float = _between(0, 50, default=6.0)  # its length
    apron_flare: float = _between(0, 2, default=0.33)  # on each side, per metre of its length
    apron_stones: float = _between(0, 10, default=2.0)  # its thickness
    max_stone_m: float = _between(0.05, 5, default=0.6)

    def least_size(self, length: float) -> float:
        by_length = (size for longer, size in self.min_size_by_length if length > longer)
        return max([self.min_size_m, *by_length])


@dataclass(frozen=True)
class BridgeRules:
    min_span_m: float = _between(0, 100)
    clearance_m: float = _between(0, 50)
    debris_clearance_m: float = _between(0, 50)
    max_backwater_m: float = _between(0.01, 10, default=0.3)
    max_velocity_ms: float = _between(0.5, 30, default=4.0)
    #: Pairs of a unit flow and its admissible coefficient of general scour. Empty: no limit.
    scour_limits: tuple[tuple[float, float], ...] = field(
        default=((2, 2.2), (3, 2.1), (5, 1.7), (10, 1.4), (15, 1.3), (20, 1.25)),
        metadata={"pairs": (0, 1000)},
    )
    check_yr: float = _between(1.1, 10_000, default=500.0)  # of the check flood for scour
    max_cut: float = _between(0, 5, default=0.25)  # these three are shares of the area
    max_cut_scour: float = _between(0, 5, default=0.5)
    navigable_cut_scour: float = _between(0, 5, default=0.35)
    max_paving_m: float = _between(0, 1000, default=10.0)
    fill_freeboard_m: float = _between(0, 10, default=1.0)
    guide_freeboard_m: float = _between(0, 10, default=0.5)
    guide_river_slope: float = _between(0, 10, default=2.0)  # horizontal per vertical
    guide_land_slope: float = _between(0, 10, default=1.5)
    guide_crest_m: float = _between(0, 50, default=2.0)


@dataclass(frozen=True)
class FordRules:
    allowed: bool = False  # whether ``size`` may choose one unasked
    cross_slope: float = _between(0.001, 0.2, default=0.02)  # of the road, along the stream
    freeboard_m: float = _between(0, 3, default=0.3)  # the least
    max_depth_m: float = _between(0.05, 5, default=0.5)
    max_length_m: float = _between(2, 1000, default=60.0)  # along the road
    ramp_slope: float = _between(0.01, 0.3, default=0.1)  # the steepest grade of the road
    manning_n: float = _between(0.005, 0.1, default=0.015)
    max_velocity_ms: float = _between(0.5, 30, default=6.0)


def _by_rain(*pairs: tuple[float, float]) -> Any:
    return field(default=pairs, metadata={"pairs": (0, 20_000)})


@dataclass(frozen=True)
class DitchRules:
    """Ditches, kerbs and chutes. Side slopes are horizontal per vertical."""

    return_yr: float = _between(1.1, 10_000, default=29.9)  # a risk of 40 % in 15 years
    velocity_table: str = "mtc"
    min_velocity_ms: float = _between(0, 5, default=0.5)
    min_slope: float = _between(0, 0.2, default=0.005)
    max_unlined_slope: float = _between(0, 1, default=0.02)
    freeboard_m: float = _between(0, 1, default=0.09)
    max_depth_m: float = _between(0.1, 5, default=0.6)
    #: Pairs of a yearly rain in mm, and the least size from that rain upwards.
    depth_by_rain: tuple[tuple[float, float], ...] = _by_rain(
        (0, 0.2), (400, 0.3), (1600, 0.4), (3000, 0.3)
    )
    width_by_rain: tuple[tuple[float, float], ...] = _by_rain((0, 0.5), (400, 0.75), (1600, 1.2))
    bottom_by_rain: tuple[tuple[float, float], ...] = _by_rain((3000, 0.3))
    fast_kmh: float = _between(0, 200, default=70.0)
    busy_vehicles: float = _between(0, 1e6, default=750.0)  # a day
    inner_slope: float = _between(0, 20, default=2.0)  # on a road neither fast nor busy
    inner_slope_either: float = _between(0, 20, default=3.0)
    inner_slope_both: float = _between(0, 20, default=4.0)
    berm_m: float = _between(0, 10, default=0.6)
    lining_m: float = _between(0.01, 1, default=0.075)  # of concrete
    max_run_m: float = _between(10, 10_000, default=250.0)
    wet_run_m: float = _between(10, 10_000, default=200.0)
    wet_from_mm: float = _between(0, 20_000, default=1600.0)
    outer_bottom_m: float = _between(0.1, 5, default=0.4)  # of crown and toe ditches
    max_outer_depth_m: float = _between(0.3, 5, default=1.0)
    crown_free_slope: float = _between(0, 20, default=2.0)  # of a resistant cut that needs none
    kerb_fill_m: float = _between(0, 50, default=1.5)  # a higher fill has kerbs
    kerb_height_m: float = _between(0.02, 1, default=0.15)
    kerb_min_run_m: float = _between(1, 1000, default=50.0)  # between outlets
    kerb_max_run_m: float = _between(1, 1000, default=100.0)
    kerb_catch: float = _between(0.1, 1, default=0.85)  # the least share that an opening takes
    kerb_drop_m: float = _between(0, 0.5, default=0.06)  # from the gutter to the opening's sill
    sag_rise_m: float = _between(0, 1, default=0.06)  # from a sag to the inlets beside it

    @property
    def years(self) -> float:
        return round(self.return_yr, 1)


@dataclass(frozen=True)
class Option:
    """One culvert of the catalogue."""

    structure_class: str
    shape: str
    material: str
    inlet: str
    manning_n: float
    max_velocity_ms: float
    span: float
    rise: float
    barrels: int
    on_request: bool = False  # tried only if its shape or material is asked for
    freeboard: float | None = None  # instead of the standard's
    tall_freeboard_m: float | None = None  # instead of either, for a rise over TALL_M
    entry: str = field(default="", compare=False)  # its place in the standard: catalogue[1]

    @property
    def barrel(self) -> Shape:
        return barrel(self.shape, self.span, self.rise)

    @property
    def opening(self) -> float:
        return self.barrels * self.barrel.area

    def fullest(self, rules: CulvertRules) -> float:
        """The share of the rise that the water may fill."""
        if self.tall_freeboard_m is not None and self.rise > TALL_M:
            return 1 - self.tall_freeboard_m / self.rise
        return 1 - (rules.freeboard if self.freeboard is None else self.freeboard)

    def overall_span(self, rules: CulvertRules) -> float:
        """Across all the barrels. The cells of a box share their walls, which are not counted."""
        gap = min(max(rules.barrel_gap * self.span, rules.min_gap_m), rules.max_gap_m)
        return self.barrels * self.span + (self.barrels - 1) * (0.0 if self.shape == "box" else gap)

    def __str__(self) -> str:
        count = f"{self.barrels} × " if self.barrels > 1 else ""
        if self.shape == "circular":
            return f"{count}Ø{self.span:.2f} m pipe"
        size = f"{count}{self.span:.2f} × {self.rise:.2f}"
        names = {"box": "{} m box", "ellipse": "{} m ellipse", "pipe_arch": "{} m pipe-arch"}
        return names[self.shape].format(size)


@dataclass(frozen=True)
class Standard:
    name: str
    classes: dict[str, StructureClass]
    concentration: ConcentrationRules
    flows: FlowRules
    culvert: CulvertRules
    ford: FordRules
    bridge: BridgeRules
    catalogue: tuple[Option, ...]
    rules: dict[str, tuple[Any, str]]  # every key of the file, with its value and source
    ditch: DitchRules = DitchRules()

    def source(self, key: str) -> str:
        return self.rules.get(key, (None, ""))[1]

    def importance(self, area_km2: float) -> str:
        """The least class of structure for a basin of this size."""
        floors = ((name, self.classes[name].from_area_km2) for name in reversed(CLASSES))
        return next((name for name, low in floors if low is not None and area_km2 >= low), "minor")
