"""The figures on one crossing's sheet."""

from __future__ import annotations

from collections.abc import Callable

from ..errors import CauceError
from ..fields.ditches import is_relief
from .basin_map import basin_map
from .bridge_figures import bridge_figures
from .flood_figures import channel_profile, flood_figure
from .ratings import rating_figure
from .sketches import sketch
from .study import Study


def sheet_figures(study: Study, index: int) -> list[tuple[str, str]]:
    """Each image as a data URI, with its caption in English. One that lacks data is left out."""
    values, views = study.layers["CROSSINGS"].features[index].values, study.bridges[index]
    if is_relief(values) and index not in study.drawn_reliefs:
        return []
    drawings: tuple[Callable[[], tuple[str, str] | None], ...] = (
        lambda: basin_map(study, index),
        lambda: channel_profile(values),
        lambda: flood_figure(values, study.rains[index], study.inputs),
        lambda: rating_figure(values, study.standard, study.inputs, views),
        lambda: sketch(values, study.standard, study.inputs),
    )
    figures = []
    for draw in drawings:
        try:
            figures.append(draw())
        except CauceError:
            continue  # a value typed into the row; the tool that reads it says what is wrong
    return [*filter(None, figures), *(bridge_figures(values, views) if views else ())]
