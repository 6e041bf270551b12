"""The report and the exports, made from the layers as they now stand."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingUtils
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from ..algorithms.language import tr
from ..engine.errors import CauceError
from . import layers
from .session import Session, made_folder

_EXPORTS = {"SCHEDULE": ".xlsx", "DRAWING": ".dxf", "PACKAGE": ".gpkg"}


def open_report(session: Session) -> None:
    crossings = session.crossings
    if crossings is not None and crossings.providerType() == "ogr":
        path = str(Path(crossings.source().split("|")[0]).with_suffix(".html"))
    else:
        path = QgsProcessingUtils.generateTempFilename("report.html")

    def show(made: dict[str, Any]) -> None:
        session.tell_done(tr(f"The report is in {path}."))
        QDesktopServices.openUrl(QUrl.fromLocalFile(made["REPORT"]))

    session.jobs.run_tool("report", _inputs(session) | {"REPORT": path}, show)


def save_docx(session: Session, path: str) -> None:
    values = _inputs(session) | {"DOCX": path}
    session.jobs.run_tool(
        "report", values, lambda _: session.tell_done(tr(f"The report is in {path}."))
    )


def export(session: Session, folder: str) -> None:
    stem = layers.unused(made_folder(folder), "drainage", _EXPORTS.values())
    values = _inputs(session) | {name: f"{stem}{suffix}" for name, suffix in _EXPORTS.items()}
    text = tr(f"The schedule, the drawing and the GeoPackage are in {folder}, as {stem.name}.")
    session.jobs.run_tool("export", values, lambda _: session.tell_done(text))


def _inputs(session: Session) -> dict[str, Any]:
    if session.stale:
        raise CauceError(
            "The crossings were edited outside the panel, so their results may not match: "
            "redesign all first."
        )
    return session.inputs()
