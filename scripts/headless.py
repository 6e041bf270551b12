"""Start QGIS without a window and load this checkout as the plugin ``cauce``."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path
from types import ModuleType

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QSettings

ROOT = Path(__file__).resolve().parent.parent


def start_qgis(profile: str) -> QgsApplication:
    # Outside the QGIS program, settings would go to one file that every script shares.
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
    application = QgsApplication([], True, profile)
    application.initQgis()
    # Again, because QGIS 3.40 has just chosen another.
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
    sys.path.append(str(Path(QgsApplication.pkgDataPath()) / "python" / "plugins"))
    from processing.core.Processing import Processing

    Processing.initialize()
    return application


def import_plugin() -> ModuleType:
    spec = importlib.util.spec_from_file_location("cauce", ROOT / "__init__.py")
    if spec is None or spec.loader is None:
        raise ImportError(f"{ROOT} is not a package")
    sys.modules["cauce"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
