"""Cauce: road drainage for QGIS and the command line."""

from __future__ import annotations

import sys
from typing import Any


def classFactory(iface: Any) -> Any:  # noqa: N802
    """Entry point that QGIS calls; ``iface`` is None without a GUI."""
    if sys.version_info < (3, 10):  # noqa: UP036 - some installers of QGIS bring an older Python
        from .algorithms.old_python import Notice

        return Notice(iface)
    from .plugin import Plugin

    return Plugin(iface)
