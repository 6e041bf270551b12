"""What QGIS loads and unloads."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication

from .algorithms.provider import Provider

if TYPE_CHECKING:
    from .ui.menu import Menu


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.menu: Menu | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        from .ui.consent import Consent
        from .ui.menu import Menu

        self.initProcessing()
        if self.provider and self.iface:
            self.provider.runner.confirm = Consent(self.iface.mainWindow()).ask
            self.menu = Menu(self.iface, self.provider.runner)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self.provider is not None:
            self.provider.runner.stop()
            QgsApplication.processingRegistry().removeProvider("cauce")
            self.provider = None
