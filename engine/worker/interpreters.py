"""QGIS's Python on each system, and an empty environment made from it."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path

from ..errors import CauceError
from . import child

_PYTHON_ORG = Path("/Library/Frameworks/Python.framework/Versions")


def inside(home: Path) -> Path:
    """The interpreter of an environment."""
    return home / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def base_python(executable: Path, prefix: Path, version: tuple[int, int]) -> Path:
    """The interpreter to build on. On Windows and macOS ``executable`` is QGIS itself."""
    number = f"{version[0]}.{version[1]}"
    candidates = [
        prefix / "python.exe",  # not OSGeo4W's copy in bin, which cannot find its own library
        prefix / "bin" / f"python{number}",
        executable.parent / f"python{number}",
        executable.parent / "bin" / f"python{number}",
        executable.parent / "bin" / "python3",
        prefix / "bin" / "python3",
    ]
    if executable.name.lower().startswith("python") and executable.suffix.lower() != ".exe":
        candidates.insert(0, executable)
    if executable.parent.name == "MacOS":
        # The bundle's own may be signed so that it loads no library that pip has brought.
        candidates.insert(0, _PYTHON_ORG / number / "bin" / f"python{number}")
    for candidate in candidates:
        if candidate.is_file():
            return candidate
    raise CauceError(
        f"No Python interpreter was found in {prefix}: install Cauce's "
        "resources/requirements.txt in any Python 3.10 or later and set CAUCE_PYTHON to it."
    )


def create(home: Path, base: Path, prefix: Path, cancelled: Callable[[], bool]) -> None:
    """An environment whose interpreter starts without any of QGIS's variables."""
    # The macOS bundle keeps the program in MacOS and its library in Frameworks.
    is_apart = prefix.name == "Frameworks" and base.parent.name == "MacOS"
    command = [str(base), "-s" if is_apart else "-I", "-m", "venv", "--without-pip", str(home)]
    try:
        child.run(command, cancelled, {"PYTHONHOME": str(prefix)} if is_apart else {})
    except child.FailedError as failure:
        raise CauceError(
            f"The environment could not be created ({failure}): on Debian and Ubuntu, install "
            "python3-venv; elsewhere, set CAUCE_CACHE to another folder."
        ) from None
    if is_apart:
        # Python looks for its library from "home" upwards.
        settings = home / "pyvenv.cfg"
        lines = settings.read_text("utf-8").splitlines()
        others = (line for line in lines if not line.startswith("home"))
        settings.write_text("\n".join((f"home = {prefix / 'bin'}", *others, "")), "utf-8")
    if prefix.parent.name.lower() == "apps" and (home / "Lib" / "site-packages").is_dir():
        # OSGeo4W keeps the DLLs of ssl and sqlite3 in bin, and tells Python so in a
        # sitecustomize.py that an environment does not see.
        dlls = ascii(str(prefix.parent.parent / "bin"))
        line = f"import os; os.path.isdir({dlls}) and os.add_dll_directory({dlls})\n"
        (home / "Lib" / "site-packages" / "osgeo4w.pth").write_text(line, "ascii")
