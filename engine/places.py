"""Where Cauce's own files are: those it ships, and those it can rebuild."""

from __future__ import annotations

import configparser
import csv
import os
import sys
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RESOURCES = ROOT / "resources"


@cache
def version() -> str:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


def cache_folder() -> Path:
    """The folder for the private environment, compiled code and routed DEMs."""
    if chosen := os.environ.get("CAUCE_CACHE"):
        return Path(chosen).absolute()
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local") / "cauce"
    if sys.platform == "darwin":
        return Path.home() / "Library/Caches/cauce"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cauce"


@cache
def coefficients(name: str) -> tuple[dict[str, str], ...]:
    """The rows of a table in resources/tables. Lines that start with # cite its source."""
    lines = (RESOURCES / "tables" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return tuple(csv.DictReader(line for line in lines if not line.startswith("#")))


def same_file(one: Path, other: Path) -> bool:
    """Whether or not they exist yet."""
    if os.path.exists(one) and os.path.exists(other):  # noqa: PTH110 (Path raises on odd names)
        return one.samefile(other)
    return os.path.realpath(one) == os.path.realpath(other)
