"""The study's parameters, in Processing's own widgets."""

from __future__ import annotations

from typing import Any

from qgis import core, gui
from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import Qt

from ..algorithms import attributes, definitions
from ..algorithms.language import tr
from ..engine.errors import CauceError
from .saved import MAP_KINDS, PARAMETERS

_MAIN = (
    "DEM",
    "ROADS",
    "RAINFALL",
    "STANDARD",
    "MIN_AREA",
    "LAND_COVER",
    "CN",
    "RUNOFF_C",
    "ROADSIDE",
)


class _Contexts(gui.QgsProcessingContextGenerator):
    def __init__(self) -> None:
        super().__init__()
        self.context = core.QgsProcessingContext()
        self.context.setProject(core.QgsProject.instance())

    def processingContext(self) -> core.QgsProcessingContext:
        return self.context


class Form(gui.QgsScrollArea):  # in which scrolling does not turn the values that it passes over
    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QtWidgets.QFrame.Shape.NoFrame)
        self._contexts = _Contexts()
        self._definitions = {n: definitions.input_definition(p) for n, p in PARAMETERS.items()}
        self._wrappers: dict[str, Any] = {}
        self._rows = {name: self._row(name) for name in PARAMETERS}
        for wrapper in self._wrappers.values():
            wrapper.postInitialize(list(self._wrappers.values()))
        self.folder = gui.QgsFileWidget()
        self.folder.setStorageMode(gui.QgsFileWidget.StorageMode.GetDirectory)
        self.folder.lineEdit().setPlaceholderText(tr("Temporary layers"))
        self.search = gui.QgsFilterLineEdit(placeholderText=tr("Search the settings"))
        self.search.textChanged.connect(self._filter)
        self.more = gui.QgsCollapsibleGroupBoxBasic(tr("All other settings"))
        others = QtWidgets.QVBoxLayout(self.more)
        others.addWidget(self.search)
        for name in sorted(PARAMETERS, key=lambda name: PARAMETERS[name].advanced):
            if name not in _MAIN:
                others.addWidget(self._rows[name])
        self.more.setCollapsed(True)
        self.setWidget(QtWidgets.QWidget())
        column = QtWidgets.QVBoxLayout(self.widget())
        saving = (QtWidgets.QLabel(tr("Folder to save in")), self.folder)
        for widget in (*(self._rows[name] for name in _MAIN), *saving, self.more):
            column.addWidget(widget)
        column.addStretch()

    def _row(self, name: str) -> QtWidgets.QWidget:
        parameter, registry = PARAMETERS[name], gui.QgsGui.processingGuiRegistry()
        standard = gui.QgsProcessingGui.WidgetType.Standard
        wrapper = registry.createParameterWidgetWrapper(self._definitions[name], standard)
        place = gui.QgsProcessingParameterWidgetContext()
        place.setProject(core.QgsProject.instance())
        wrapper.setWidgetContext(place)
        wrapper.registerProcessingContextGenerator(self._contexts)
        editor = wrapper.createWrappedWidget(self._contexts.context)
        if editor.inherits("QgsProcessingMapLayerComboBox"):
            for button in editor.findChildren(QtWidgets.QToolButton):
                if not button.icon().isNull():  # iterating and limiting mean nothing here
                    button.hide()
        for box in (editor, *editor.findChildren(QtWidgets.QComboBox)):
            if isinstance(box, QtWidgets.QComboBox):  # or its longest option sets the dock's width
                box.setMinimumContentsLength(12)
                box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        label = QtWidgets.QLabel(
            tr(parameter.title), wordWrap=True, textFormat=Qt.TextFormat.PlainText
        )
        row = QtWidgets.QWidget(toolTip=tr(parameter.help))
        if parameter.kind == "flag":
            editor.setText("")  # a check box cannot wrap its own text
            layout = QtWidgets.QHBoxLayout(row)
            layout.addWidget(editor)
            layout.addWidget(label, 1)
        else:
            layout = QtWidgets.QVBoxLayout(row)
            layout.addWidget(label)
            layout.addWidget(editor)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        self._wrappers[name] = wrapper
        return row

    def _filter(self, text: str) -> None:
        for name, parameter in PARAMETERS.items():
            about = f"{name} {tr(parameter.title)} {tr(parameter.help)}".casefold()
            self._rows[name].setVisible(name in _MAIN or text.casefold() in about)

    def values(self) -> dict[str, Any]:
        """As a ``Study`` keeps them. Defaults too, since a later version may change one."""
        values = {name: self._value(name) for name in PARAMETERS}
        for name, parameter in PARAMETERS.items():
            if parameter.required and values[name] is None:
                raise CauceError(f"“{tr(parameter.label)}” is empty: choose it under Inputs.")
        return {name: value for name, value in values.items() if value is not None}

    def _value(self, name: str) -> Any:
        parameter, value = PARAMETERS[name], self._wrappers[name].parameterValue()
        only_selected = False
        if isinstance(value, core.QgsProcessingFeatureSourceDefinition):
            only_selected, value = value.selectedFeaturesOnly, value.source.staticValue()
        if attributes.is_null(value) or value == "" or (parameter.kind == "band" and value < 1):
            return None
        if parameter.kind == "choice":
            return parameter.options[value][0]
        if parameter.kind in MAP_KINDS and (layer := _layer(value)) is not None:
            # The features of this moment: a later selection must not change the study.
            features = {"features": layer.selectedFeatureIds()} if only_selected else {}
            return {"layer": layer.id(), **features}
        return {"file": value} if parameter.kind in (*MAP_KINDS, "file") else value

    def show_values(self, values: dict[str, Any]) -> None:
        """Layers first, because their fields and bands depend on them."""
        for name in sorted(PARAMETERS, key=lambda name: bool(PARAMETERS[name].parent)):
            parameter = PARAMETERS[name]
            value = values.get(name, parameter.default)
            if parameter.kind == "choice":
                keys = [key for key, _ in parameter.options]
                value = keys.index(value if value in keys else parameter.default)
            elif isinstance(value, dict) and "file" in value:
                value = value["file"]
            elif isinstance(value, dict):
                layer, features = _layer(value["layer"]), value.get("features")
                value = None if layer is None else layer.id()
                if layer is not None and features is not None:
                    layer.selectByIds(features)
                    value = core.QgsProcessingFeatureSourceDefinition(value, True)
            self._wrappers[name].setParameterValue(value, self._contexts.context)


def _layer(value: Any) -> core.QgsMapLayer | None:
    if isinstance(value, core.QgsMapLayer):
        return value
    return core.QgsProject.instance().mapLayer(value)
