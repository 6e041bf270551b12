"""A picture's bytes, and its size on paper."""

from __future__ import annotations

import base64
import io

from PIL import Image

from .document import Picture

TEXT_WIDTH_CM = 17.4  # A4, less its margins
_MOST_HEIGHT_CM = 14.0
HALF_WIDTH_CM = 8.4
_SMALL_PIXELS = 620  # across
_PIXELS_PER_CM = 64  # a fifth smaller than drawn, so that a plot's type is that of a table


def content(picture: Picture) -> bytes:
    return base64.b64decode(picture.image.partition(",")[2])


def _pixels(picture: Picture) -> tuple[int, int]:
    with Image.open(io.BytesIO(content(picture))) as image:
        return image.size


def is_small(picture: Picture) -> bool:
    return _pixels(picture)[0] <= _SMALL_PIXELS


def size_cm(picture: Picture, room: float = TEXT_WIDTH_CM) -> tuple[float, float]:
    width, height = _pixels(picture)
    scale = min(1 / _PIXELS_PER_CM, room / width, _MOST_HEIGHT_CM / height)
    return width * scale, height * scale
