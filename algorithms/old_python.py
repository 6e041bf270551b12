"""What QGIS loads in place of the plugin when its Python cannot read the rest of the code."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog

_MESSAGE = (
    "Cauce needs Python 3.10 or later, and this QGIS has an older one: install a current QGIS "
    "from qgis.org."
)


def _translated() -> str:
    # engine.language is among the code that this Python cannot run.
    translations = Path(__file__).resolve().parent.parent / "resources" / "translations"
    files = (translations / QgsApplication.locale()[:2].lower()).glob("*.json")
    found = (json.loads(file.read_text("utf-8")).get(_MESSAGE) for file in files)
    return next(filter(None, found), _MESSAGE)


class Notice:
    def __init__(self, iface: Any) -> None:
        self.iface = iface

    def initProcessing(self) -> None:
        QgsMessageLog.logMessage(_translated(), "Cauce", Qgis.MessageLevel.Critical)

    def initGui(self) -> None:
        self.iface.messageBar().pushMessage("Cauce", _translated(), Qgis.MessageLevel.Critical, 0)

    def unload(self) -> None:
        """Nothing was added to QGIS."""
