"""The Processing provider."""

from __future__ import annotations

import contextlib

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..engine.places import version
from ..engine.steps.tools import TOOLS
from . import models, settings
from .algorithm import ICON, StepAlgorithm
from .language import tr
from .runner import Runner


class Provider(QgsProcessingProvider):
    def __init__(self) -> None:
        super().__init__()
        self.runner = Runner()
        self.menu = [models.DesignerAction()]

    def id(self) -> str:
        return "cauce"

    def name(self) -> str:
        return "Cauce"

    def longName(self) -> str:
        return tr("Cauce road drainage")

    def versionInfo(self) -> str:
        return version()

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def load(self) -> bool:
        settings.register(self.name(), self.icon())
        self.refreshAlgorithms()
        QgsApplication.processingRegistry().providerAdded.connect(self._on_provider_added)
        # A standalone script may lack Processing's Python side, and then has no toolbox.
        with contextlib.suppress(ImportError):
            from processing.gui.ProviderActions import ProviderContextMenuActions

            ProviderContextMenuActions.registerProviderContextMenuActions(self.menu)
        return True

    def unload(self) -> None:
        settings.unregister()
        with contextlib.suppress(TypeError):  # if it was never loaded
            QgsApplication.processingRegistry().providerAdded.disconnect(self._on_provider_added)
        with contextlib.suppress(ImportError, ValueError):
            from processing.gui.ProviderActions import ProviderContextMenuActions

            ProviderContextMenuActions.deregisterProviderContextMenuActions(self.menu)

    def loadAlgorithms(self) -> None:
        for tool in TOOLS.values():
            self.addAlgorithm(StepAlgorithm(tool, self.runner))
        self._add_model()

    def _add_model(self) -> bool:
        # A model looks its tools up in the registry, which lists a provider only once it is loaded.
        if QgsApplication.processingRegistry().providerById(self.id()) is None:
            return False
        model = models.ChainModel()
        return models.load(model) and self.addAlgorithm(model)

    def _on_provider_added(self, provider_id: str) -> None:
        if provider_id == self.id() and self._add_model():
            self.algorithmsLoaded.emit()
