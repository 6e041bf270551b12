"""The checksum by which documents know that a row was edited after its run."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping
from typing import Any


def digest(values: Mapping[str, Any], fields: Iterable[str]) -> str:
    """It starts with a letter, lest it be read as a number, and outlives a change of format.

    >>> digest({"a": 2, "b": "Fail "}, "abc") == digest({"a": 2.0, "b": "fail", "c": ""}, "abc")
    True
    """

    def plain(value: Any) -> str:
        if isinstance(value, int | float):
            return f"{value + 0.0:.6f}"
        return "" if value is None else str(value).strip().lower()

    return f"c{zlib.crc32('|'.join(plain(values.get(name)) for name in fields).encode()):08x}"
