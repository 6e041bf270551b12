"""The profile in a prismatic channel, by the direct step method."""

from __future__ import annotations

from ..errors import CauceError
from ..hydraulics.conveyance import normal_level
from ..hydraulics.direct_step import direct_step
from ..hydraulics.reach import RiverSection
from ..progress import Progress
from .parameters import Inputs, Outputs
from .profile_levels import STEEPEST, lowest
from .reaches import read_section
from .records import Record, numbered

_WALL_M = 100.0  # the height of a trapezoid


def run(inputs: Inputs, progress: Progress) -> Outputs:
    section, flow, slope = _section(inputs), inputs["FLOW"], inputs["SLOPE"]
    depths = inputs["START_DEPTH"], inputs["END_DEPTH"]
    points = direct_step(section, flow, slope, *depths, inputs["STEPS"], inputs["FRICTION"])
    bed, warnings = lowest(section), []
    if bed + max(point.depth for point in points) > min(section.ground[i][1] for i in (0, -1)):
        warnings.append("The flow overtops the section, whose ends are raised as walls.")
    if abs(slope) > STEEPEST:
        warnings.append("The slope is steeper than 1 in 10, beyond the method.")
    if slope > 0:
        progress.info(f"Normal depth is {normal_level(section, flow, slope) - bed:.3f} m.")
    rows = [
        {
            "x_step_m": point.distance,
            "y_step_m": point.depth,
            "v_xs_ms": point.velocity,
            "e_step_m": point.specific_energy,
            "slope_eg": point.friction_slope,
        }
        for point in points
    ]
    return {"OUTPUT": numbered(rows, "directstep", warnings)}


def _section(inputs: Inputs) -> RiverSection:
    n, width, side = inputs["MANNING"], inputs["WIDTH"], inputs["SIDE_SLOPE"]
    if inputs["GROUND"]:
        if width is not None:
            raise CauceError("The channel has two shapes: give WIDTH or GROUND, not both.")
        values = {"section": "GROUND", "ground": f"{inputs['GROUND']};", "n_channel": n}
        return read_section(Record.scratch("directstep", values))
    if width is None or not (width or side):
        raise CauceError("The channel has no shape: give WIDTH and SIDE_SLOPE, or GROUND.")
    left, right = -side * _WALL_M, width + side * _WALL_M
    ground = ((left, _WALL_M), (0.0, 0.0), (width, 0.0), (right, _WALL_M))
    return RiverSection("of the channel", ground, ((left, n),), (left, right))
