"""The figures on one crossing's sheet."""

from __future__ import annotations

from .bridge_figures import bridge_figures
from .study import Study


def sheet_figures(study: Study, index: int) -> list[tuple[str, str]]:
    """Each image, with its caption."""
    values, views = study.layers["CROSSINGS"].features[index].values, study.bridges[index]
    return bridge_figures(values, views) if views else []
