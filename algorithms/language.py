"""The language of QGIS's interface."""

from __future__ import annotations

from qgis.core import QgsApplication

from ..engine import language


def interface_language() -> str:
    code = QgsApplication.locale()[:2].lower()
    return code if code in language.LANGUAGES else "en"


def tr(text: str) -> str:
    return language.tr(text, interface_language())
