"""QGIS styles as QML text, written with the standard library so that either side can make them."""

from .looks import height
from .qml import layer_style

__all__ = ["height", "layer_style"]
