"""Built channels in the schedule, the quantities and the drawing."""

from __future__ import annotations

from collections.abc import Iterator

from ..formats.channel_rows import channel_name, has_its_section, label, size_text
from ..language import tr
from ..places import coefficients
from .entries import Entry, Item, Measure, OverallSpan, Pen, Sheet, Values, positive, text

_UNLINED = {row["key"] for row in coefficients("channel_linings") if row["lined"] == "0"}
_SHEET = Sheet(
    "Channels",
    (
        *("id", "length_m", "slope_used", "q_m3s", "ch_shape", "lining", "base_m", "top_m"),
        *("diam_m", "height_m", "side_hv", "side_r_hv", "manning_n", "depth_m", "y_crit_m"),
        *("ch_regime", "v_wet_ms", "v_max_ms", "fb_m", "q_safe_m3s", "verdict", "status"),
    ),
)


def _measures(values: Values, _: OverallSpan) -> Iterator[Measure]:
    length, area, perimeter, thickness = (
        positive(values, name) for name in ("length_m", "ch_area_m2", "ch_per_m", "lining_t_m")
    )
    lining = label(values, "lining")
    item = Item(tr("Channel"), "m", lining, size_text(values))
    if not length:
        yield Measure(item, None, tr("The channel has no length: fill in length_m."))
        return
    yield Measure(item, length, f"{length:.2f}")
    if text(values, "ch_shape") == "circular" and values.get("height_m") in (
        None,
        values.get("diam_m"),
    ):
        return  # a pipe is paid by the metre
    hollow = Item(tr("Channel excavation, net section"), "m³")
    if not (area and perimeter and has_its_section(values)):
        yield Measure(hollow, None, tr("The section was edited: run channels again."))
        return
    yield Measure(hollow, area * length, f"{area:g} × {length:.2f}")
    if text(values, "lining").lower() not in _UNLINED:
        working = f"{perimeter:g} × {length:.2f}"
        yield Measure(Item(tr("Channel lining"), "m²", lining), perimeter * length, working)
        if thickness:
            item = Item(tr("Channel lining, volume"), "m³", lining)
            yield Measure(item, perimeter * length * thickness, f"{working} × {thickness:g}")


ENTRY = Entry(
    "OPEN_CHANNELS",
    "table",
    "Built channels",
    "The output of channels.",
    Pen("CAUCE-OPEN-CHANNELS", 4, "Built channels", 35),
    lambda values: " · ".join(filter(None, (channel_name(values), size_text(values)))),
    sheets=(_SHEET,),
    measures=_measures,
)
