"""The water at a bridge: its natural level, and each step of the profile through the opening."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..design.bridge_flow import Passage, RiverFlow
from ..design.bridge_layout import around, with_bridge
from ..hydraulics.bridge_low_flow import energy_steps
from ..hydraulics.bridge_opening import Span
from ..hydraulics.standard_step import TOLERANCE, State, Stretch
from ..hydraulics.waterway import waterway
from ..hydrology.sources import MTC
from .rebuilt import BridgeSite
from .sheets import Line, figure

_ENERGY, _MANNING = f"{MTC}, eq 56", f"Manning; {MTC}, eq 47"
_BALANCE = "z₂ = z₁ + h₁ − h₂ + L (2 Q/(K₁ + K₂))² + C |h₁ − h₂|"
_METHODS = {
    "momentum": "By the balance of momentum, with the piers' drag",
    "yarnell": "By Yarnell's equation",
}


@dataclass(frozen=True)
class _Place:
    name: str
    state: State
    stretch: Stretch | None  # down to the place before


def backwater_lines(site: BridgeSite, river: RiverFlow, passage: Passage) -> Iterator[Line]:
    yield from _natural_lines(site, river)
    layout, flow = site.layout, river.flow
    bare = around(site.valley, layout, river.z_natural)
    reach, up = with_bridge(bare, layout, river.z_natural).reach, bare.river_m.index(layout.face)
    before = river.natural_levels(bare)
    highest = max(range(up + 1), key=lambda i: round(passage.levels[i].z_water - before[i], 6))
    places: list[_Place] = []
    for i in range(min(up + 2, len(reach.sections) - 1), highest - 1, -1):
        section, level, metres = reach.sections[i], passage.levels[i], bare.river_m[i]
        state = State(waterway(section), flow, level.z_water, method=level.bridge_method)
        stretch = Stretch(section.lengths, section.contraction, section.expansion, reach.friction)
        if i == up and level.bridge_method == "energy" and not level.weir_flow:
            span = Span(reach.bridges[-1], state.way, places[-1].state.way, stretch)
            _, inlet, outlet = energy_steps(span, places[-1].state, flow, span.inside)
            places.append(_Place("Under the deck, downstream edge", outlet, span.legs[2]))
            places.append(_Place("Under the deck, upstream edge", inlet, span.legs[1]))
            stretch = span.legs[0]
        name = f"{metres:.1f} m upstream" if metres > 0 else f"{-metres:.1f} m downstream"
        places.append(_Place(name, state, stretch if places else None))
    for index, place in enumerate(places):
        yield _section_line(place)
        yield _level_line(place, places[index - 1].state)
    what = f"Level without the bridge, {bare.river_m[highest]:.1f} m upstream"
    yield Line(what, "Where the bridge raises the water most", f"{before[highest]:.3f} m", _ENERGY)
    working = f"max({places[-1].state.z:.3f} − {before[highest]:.3f}, 0)"
    yield Line("Backwater", working, f"{passage.backwater:.3f} m", _ENERGY, "Δz = z − zn")


def _natural_lines(site: BridgeSite, river: RiverFlow) -> Iterator[Line]:
    section, level, layout = river.section, river.natural, site.layout
    x, z = np.transpose(section.ground)
    wet = np.flatnonzero(z < max(layout.z_soffit, level.z_water))
    shown = slice(max(wet[0] - 1, 0), wet[-1] + 2)
    pairs = zip(x[shown] - river.centre, z[shown], strict=True)
    points = "; ".join(f"{offset:.2f}: {height:.3f}" for offset, height in pairs)
    yield Line("Ground at the upstream face", points, "", "Offset from the stream, and level (m)")
    roughness = " / ".join(dict.fromkeys(figure(n) for _, n in section.manning))
    working = f"Q = {river.flow:.3f} m³/s, S = {river.valley.slope:.6f}, n = {roughness}"
    yield Line("River", working, "", "Flow, the bed's slope and roughness")
    working = f"xl = {layout.left:.2f} m, xr = {layout.right:.2f} m, W = {layout.deck_width:.2f} m"
    source = "The abutments' offsets, and the deck's width along the flow"
    yield Line("Opening", working, "", source)
    what, area = f"Conveyance without the bridge, at {level.z_water:.3f} m", level.area
    perimeter, n = (
        float(waterway(section).at(level.z_water).perimeters.sum()),
        section.manning[0][1],
    )
    working, formula = f"{area:.3f} × ({area:.3f}/{perimeter:.3f})^(2/3)/{n:g}", "K = A R^(2/3)/n"
    if abs(area ** (5 / 3) / perimeter ** (2 / 3) / n / level.conveyance - 1) > 1e-4:
        parts = (level.conveyance * flow / level.flow for flow in level.flows)
        working, formula = " + ".join(f"{part:.2f}" for part in parts), "K = Σ Aᵢ Rᵢ^(2/3)/nᵢ"
    yield Line(what, working, f"{level.conveyance:.2f} m³/s", _MANNING, formula)
    carried = level.conveyance * river.valley.slope**0.5
    if river.is_steep:
        working = f"{level.alpha:.3f} × {river.flow:.3f}^2 × {level.top_width:.3f}"
        working += f"/(9.81 × {area:.3f}^3)"
        froude = level.alpha * river.flow**2 * level.top_width / (9.81 * area**3)
        source = "The stream is steep, so its level is taken as critical"
        yield Line(
            "Froude number, squared", working, f"{froude:.2f}", source, "Fr² = α Q² T/(g A³)"
        )
    elif abs(carried / river.flow - 1) < 1e-3:
        working = f"{level.conveyance:.2f} × {river.valley.slope:.6f}^0.5"
        yield Line(
            "Uniform flow at that level", working, f"{carried:.2f} m³/s", _MANNING, "Q = K √S"
        )


def _section_line(place: _Place) -> Line:
    state, water = place.state, place.state.sample
    perimeter = float(state.way.at(state.z).perimeters.sum())
    working = (
        f"A = {water.area:.3f} m², P = {perimeter:.3f} m, K = {water.conveyance:.2f} m³/s, "
        f"α = {water.alpha:.3f}, h = {water.velocity_head(state.flow):.4f} m"
    )
    source = "Area, perimeter, conveyance and velocity head of the moving water"
    return Line(f"{place.name}: section", working, "", source)


def _level_line(place: _Place, below: State) -> Line:
    state, stretch = place.state, place.stretch
    what, result = f"{place.name}: level", f"{state.z:.3f} m"
    if stretch is None:
        return Line(what, "The river's own, below the bridge", result, _ENERGY)
    ends = (state.sample, state.flow, below.sample, below.flow)
    if state.method not in (None, "energy"):
        working = _METHODS.get(str(state.method), "By flow under pressure, or over the road")
        return Line(what, working, result, "")
    if abs(stretch.surplus(*ends)) > TOLERANCE:
        working = "No subcritical level balances the energy: the critical or the nearest is taken"
        return Line(what, working, result, _ENERGY)
    down, up = (at.sample.velocity_head(at.flow) for at in (below, state))
    loss = stretch.contraction if down > up else stretch.expansion
    conveyances = f"{below.sample.conveyance:.2f} + {state.sample.conveyance:.2f}"
    working = (
        f"{below.z:.3f} + {down:.4f} − {up:.4f} + {stretch.length(*ends):.2f} × "
        f"(2 × {state.flow:.3f}/({conveyances}))^2 + {loss:g} × {abs(down - up):.4f}"
    )
    return Line(what, working, result, _ENERGY, _BALANCE)


def velocity_lines(river: RiverFlow, passage: Passage) -> Iterator[Line]:
    what, flow = "Velocity under the bridge", river.flow - passage.weir_flow
    working = "Under the centreline, at the depth of the shallower face"
    yield Line("Level under the bridge", working, f"{passage.z_under:.3f} m", _ENERGY)
    if not passage.velocity:
        return
    working, speed, formula = (
        f"{flow:.3f}/{flow / passage.velocity:.3f}",
        passage.velocity,
        "V = Q/A",
    )
    source = "The flow over the clear area below that level"
    if river.is_steep:
        uniform = river.supercritical_velocity()
        working = f"max({working}, {river.flow:.3f}/{river.flow / uniform:.3f})"
        speed, formula = max(speed, uniform), "V = max(Q/A, Q/An)"
        source = "The flow over the clear area, or over that of the supercritical uniform flow"
    yield Line(what, working, f"{speed:.2f} m/s", source, formula)
