"""A picture's bytes, and its size on paper."""

from __future__ import annotations

import base64
import io

from PIL import Image

from .document import Picture

TEXT_WIDTH_CM = 17.4  # A4, less its margins
_MOST_HEIGHT_CM = 16.0
_PIXELS_PER_CM = 64  # a fifth smaller than drawn, so that a plot's type is that of a table


def content(picture: Picture) -> bytes:
    return base64.b64decode(picture.image.partition(",")[2])


def size_cm(picture: Picture) -> tuple[float, float]:
    with Image.open(io.BytesIO(content(picture))) as image:
        width, height = image.size
    scale = min(1 / _PIXELS_PER_CM, TEXT_WIDTH_CM / width, _MOST_HEIGHT_CM / height)
    return width * scale, height * scale
