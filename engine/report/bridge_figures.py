"""The two drawings of the river on a bridge's sheet."""

from __future__ import annotations

import numpy as np

from ..language import tr
from .figures import small_image, small_plot
from .river_figures import bridge_outline, draw_profile, draw_section
from .sheets import Values
from .study import BridgeViews


def bridge_figures(values: Values, views: BridgeViews) -> list[tuple[str, str]]:
    """Each image, with its caption."""
    bridge = views.at_road.bridges[0]
    section = next(s for s in views.at_road.sections if s.name == bridge.below)
    named = {"Design flood": values.get("z_head"), "Check flood": values.get("z_rare")}
    levels = {tr(name): z for name, z in named.items() if z is not None}
    outline = bridge_outline(bridge.upstream, section)
    axes = small_plot("Offset (m)", "Level (m)")
    draw_section(axes, section, levels, outline, views.scoured)
    # The valley's sides above the deck would leave the bridge a speck.
    x, z = np.transpose(section.ground)
    top = max(float(np.nanmax(outline[1])), *levels.values())
    low = min(z.min(), np.nanmin(views.scoured[1]) if views.scoured else z.min())
    fine = np.linspace(x[0], x[-1], 400)
    below = fine[np.interp(fine, x, z) <= top]
    if len(below) > 1:
        axes.set(xlim=below[[0, -1]], ylim=(low - 0.08 * (top - low), top + 0.12 * (top - low)))
    face, caption = small_image(axes), "The upstream face, looking downstream."
    if views.scoured is not None:
        caption = "The upstream face, looking downstream, with the scour of the rarer flood."
    axes = small_plot("Distance upstream (m)", "Level (m)")
    floods = {tr(name): found for name, found in views.floods.items()}
    draw_profile(axes, views.reach, floods, views.river_m)
    return [(face, caption), (small_image(axes), "The profile through the bridge.")]
