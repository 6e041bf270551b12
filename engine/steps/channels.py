"""``channels``: design or check lined and unlined channels in uniform flow."""

from __future__ import annotations

from ..design.channel_sizing import Brief, design
from ..design.channels import ALLOWED_RATIOS, BEST_RATIOS, Assessment, Channel, Duty, assess, regime
from ..errors import CauceError
from ..fields import names
from ..fields.channels import SHARED, SHARED_DATA
from ..formats.channel_rows import channel_name, size_text, stamp
from ..hydraulics.channel_tables import BY_DEPTH, DEPTHS
from ..hydraulics.linings import LEAST_VELOCITY, Lining, linings
from ..hydraulics.prismatic import size_class
from ..progress import Progress
from .channel_settings import GIVEN, Settings
from .line_measures import LineMeasures
from .own_report import own_report
from .parameters import Inputs, Outputs
from .records import Edit, Record, require_features
from .typed_values import DESIGN, PARAMETER, TABLE, fill

_RIGID = ("concrete", "brick", "masonry", "asphalt", "rock")
_WIDTHS = {"circular": "diam_m", "parabolic": "top_m", "triangular": ""}
_FASTEST_CONCRETE = 6.0  # m/s: MTC, Table 10
# Cauce's own thresholds.
_STEEP, _NEAR_CRITICAL, _LARGEST = 0.1, (0.9, 1.1), 500.0


def run(inputs: Inputs, progress: Progress) -> Outputs:
    table = inputs["INPUT"]
    require_features(table)
    if inputs["MODE"] == "design" and inputs["METHOD"] == "ratio" and not inputs["RATIO"]:
        raise CauceError("The method of a fixed ratio needs RATIO: give it, or change METHOD.")
    lines = LineMeasures(table, inputs["DEM"], z_unit=inputs["Z_UNIT"])
    fills = (*SHARED_DATA, *names("Line levels", "Channel, given"))
    edit = Edit(table, "channels", (*names("Channel"), *SHARED, "filled_in", "row_check"), fills)

    def compute(record: Record) -> None:
        _channel(Settings(record, inputs), _slope(record, lines, inputs, progress))
        record.values["row_check"] = stamp(record.values)

    progress.at(0.0, "Computing the channels.")
    edit.apply(compute, progress.part(0.0, 0.7))
    result = edit.table()
    return {
        "OUTPUT": result,
        **own_report(inputs, "Built channels", "open_channels.chapter", result),
    }


def _slope(record: Record, lines: LineMeasures, inputs: Inputs, progress: Progress) -> float:
    if not record.is_locked("length_m") and not record.feature.wkb:
        record.values["length_m"] = record.before.get("length_m")  # typed, so kept even on error
    line = lines.of(record)
    record.put("length_m", line.length)
    record.warn(*line.warnings)
    found, source = line.slope, line.source
    if record.is_locked("slope_used"):
        source = "slope"
    elif found is None:
        if source == "levels":
            raise CauceError("The levels give no slope without a length: fill in length_m.")
        found, source = inputs["SLOPE"], "parameter"
    slope: float | None = record.put("slope_used", found)
    if slope is None:
        raise CauceError(
            "The channel has no slope: fill in slope, or z_start and z_end, or give DEM or SLOPE."
        )
    record.put("slope_from", source)
    name = channel_name(record.values)
    if slope <= 0:
        text = (
            f"Channel {name} runs uphill, at a slope of {slope:g}: reverse its line, or correct "
            "its levels or its slope."
            if slope
            else f"Channel {name} is level, so it has no uniform flow: give it a slope."
        )
        progress.warn(text)
        raise CauceError(text)
    if slope > 1:
        raise CauceError(f"The slope is {slope:g}: give it in m/m, not in percent.")
    if source == "dem":
        record.warn("The slope is the DEM's from end to end: check it against the bed's design.")
    if slope > _STEEP:
        record.warn(
            f"The slope is {100 * slope:.1f} %: entrained air and waves, which are not computed, "
            "need more freeboard."
        )
    return slope


def _channel(settings: Settings, slope: float) -> None:
    record = settings.record
    lining = linings()[settings.word("lining", "LINING")]
    duty, brief = _duty(settings, lining, slope), _brief(settings, lining)
    channel, method = design(brief, duty)
    if width := _WIDTHS.get(channel.shape, "base_m"):
        fill(record, width, channel.width, DESIGN)
    if channel.shape != "circular":  # left empty, a pipe stays whole when its diameter is edited
        fill(record, "height_m", channel.height, DESIGN)
    if lining.lined:
        settings.number("lining_t_m", "THICKNESS")
    found = assess(channel, duty)
    depth = found.water.depth if found.water else channel.height
    fill(record, "v_max_ms", duty.permissible(depth), TABLE)
    record.put_all(ch_method=method, ch_size=size_text(record.values))
    _put(record, channel, duty, found)
    _remark(record, brief, channel, duty, found)
    if brief.method in ("equations", "ratio") and method not in (brief.method, "given"):
        record.warn(f"The method {brief.method} gives no section that suits, so another is used.")


def _duty(settings: Settings, lining: Lining, slope: float) -> Duty:
    record, flow = settings.record, settings.number("q_m3s", "FLOW")
    if flow is None:
        raise CauceError("q_m3s is empty: fill it in, or give FLOW.")
    low = record.number("q_silt_m3s")
    if low is not None and not 0 < low <= flow:
        raise CauceError(f"q_silt_m3s is {low:g}: give a flow above zero and up to q_m3s.")
    least = settings.number("v_min_ms", "MIN_VELOCITY")
    fill(record, "v_min_ms", LEAST_VELOCITY, TABLE)
    return Duty(
        flow,
        slope,
        settings.roughness(lining),
        settings.permissible(lining),
        LEAST_VELOCITY if least is None else least,
        low,
        (settings.number("fb_pct", "FREEBOARD") or 0.0) / 100,
        settings.number("fb_min_m", "MIN_FREEBOARD") or 0.0,
    )


def _size(settings: Settings, name: str, needed: bool) -> float | None:
    size = settings.record.number(name)
    if size is None and needed:
        raise CauceError(f"{name} is empty: fill it in, or set MODE to design.")
    if size is not None and not 0.01 <= size <= _LARGEST:
        raise CauceError(f"{name} is {size:g}: give a value from 0.01 to {_LARGEST:g}.")
    return size


def _brief(settings: Settings, lining: Lining) -> Brief:
    record, inputs = settings.record, settings.inputs
    if record.number("diam_m"):
        fill(record, "ch_shape", "circular", PARAMETER)
    shape, erodible = settings.word("ch_shape", "SHAPE"), lining.key not in _RIGID
    left = right = 0.0
    if shape in ("trapezoidal", "triangular") or (shape == "parabolic" and erodible):
        if settings.checks and shape != "parabolic" and record.number("side_hv") is None:
            record.warn(
                "side_hv is empty, so the banks are assumed to have the slope of SIDE_SLOPE."
            )
        left = settings.number("side_hv", "SIDE_SLOPE") or 0.0
        other = record.number("side_r_hv")
        right = left if other is None else other
        if not 0 <= right <= 100:
            raise CauceError(f"side_r_hv is {right:g}: give a value from 0 to 100.")
        if shape == "triangular" and not left + right:
            raise CauceError("A triangle needs a sloping bank: give side_hv above zero.")
    name = _WIDTHS.get(shape, "base_m")
    width = _size(settings, name, settings.checks) if name else None
    height = _size(settings, "height_m", settings.checks and shape != "circular")
    if shape == "circular" and width and height and height > width:
        raise CauceError("height_m is more than diam_m: correct it, or clear it for a whole pipe.")
    options = (inputs["RATIO"], inputs["VELOCITY"], width, height, inputs["STEP"])
    return Brief(shape, left, right, inputs["METHOD"], erodible, *options, inputs["MIN_WIDTH"])


def _put(record: Record, channel: Channel, duty: Duty, found: Assessment) -> None:
    area, perimeter, _ = channel.prism.wetted(channel.height)
    broken = [check for check in found.checks if not check.passes]
    record.put_all(
        y_crit_m=found.critical_depth,
        slope_crit=found.critical_slope,
        slope_min=found.least_slope,
        q_safe_m3s=found.capacity,
        ch_area_m2=area,
        ch_per_m=perimeter,
        verdict="fail" if broken else "pass",
        fails="; ".join(check.label.split(" (")[0] for check in broken) or None,
    )
    record.warn(*(f"{check}." for check in broken))
    if water := found.water:
        record.put_all(
            depth_m=water.depth,
            wet_m2=water.area,
            wet_per_m=water.perimeter,
            wet_r_m=water.radius,
            wet_top_m=water.top,
            v_wet_ms=water.velocity,
            v_low_ms=found.low_velocity,
            ch_froude=water.froude,
            ch_regime=regime(water.froude),
            shear_pa=water.shear,
            fb_m=channel.height - water.depth,
            fb_need_m=duty.freeboard(water.depth),
            ch_class=size_class(duty.flow, water.depth),
        )


def _remark(record: Record, brief: Brief, channel: Channel, duty: Duty, found: Assessment) -> None:
    if not (water := found.water):
        record.warn("The pipe cannot carry the flow with a free surface: enlarge it.")
        return
    if water.depth > channel.height:
        record.warn("The channel overflows: its figures are those of banks that go on rising.")
    if duty.erodes(channel.prism):
        record.warn("The flow would erode it: choose a stronger lining, or flatten it with drops.")
    if _NEAR_CRITICAL[0] < water.froude < _NEAR_CRITICAL[1]:
        record.warn("The flow is close to critical, so its surface is unstable.")
    elif water.froude > 1:
        record.note("The flow is supercritical: bends and jumps, not computed, raise the water.")
    if record.text("v_case").lower() in BY_DEPTH and record.text("v_source") != GIVEN:
        if water.depth < DEPTHS[0]:
            record.warn("The table of velocities starts at a depth of 0.5 m, and this is less.")
        if water.velocity > _FASTEST_CONCRETE:
            record.warn("The velocity is over the 6 m/s that the MTC allows on concrete.")
    if brief.erodible and channel.shape in ("rectangular", "trapezoidal", "triangular"):
        if not (channel.left and channel.right):
            record.warn("A vertical bank needs a rigid lining or a wall.")
        ratio = round(channel.width / water.depth, 2)
        if ratio and not ALLOWED_RATIOS[0] <= ratio <= ALLOWED_RATIOS[1]:
            record.warn(f"The bed is {ratio:g} depths wide; an erodible one should be 1 to 6.")
        elif ratio and not BEST_RATIOS[0] <= ratio <= BEST_RATIOS[1]:
            record.note(f"The bed is {ratio:g} depths wide; an erodible one is best at 2.2 to 5.")
