"""Runs pip inside a new environment, with only those of the user's settings that find packages."""

from __future__ import annotations

import ast
import contextlib
import io
import os
import re
import runpy
import sys
import sysconfig
from pathlib import Path

#: The others (user, target, prefix, no-binary, constraint...) would change what goes where.
_HONOURED = (
    *("index-url", "extra-index-url", "find-links", "no-index", "trusted-host", "proxy"),
    *("cert", "client-cert", "cache-dir", "no-cache-dir"),
)


def install(arguments: list[str]) -> int:
    # From the wheel that comes with Python, so that pip itself need not be installed first.
    folders = (
        sysconfig.get_config_var("WHEEL_PKG_DIR"),
        Path(os.__file__).with_name("ensurepip") / "_bundled",
    )
    wheels = [wheel for f in folders if f for wheel in sorted(Path(f).glob("pip-*.whl"))[-1:]]
    if not wheels:
        raise ModuleNotFoundError("No module named 'pip'")
    sys.path.insert(0, str(wheels[0]))
    settings = {} if "--no-index" in arguments else _settings()
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        del os.environ[name]
    os.environ.update(settings, PIP_CONFIG_FILE=os.devnull)
    return _pip("install", *arguments)


def _settings() -> dict[str, str]:
    """As variables. The user's variables win over the section install, and that over global."""
    variables = {key: f"PIP_{key.upper().replace('-', '_')}" for key in _HONOURED}
    given = {name: os.environ[name] for name in variables.values() if name in os.environ}
    os.environ.update(PIP_USER="0", PIP_QUIET="0")  # either would shorten the list
    with contextlib.redirect_stdout(io.StringIO()) as listed:
        _pip("config", "list")
    found = sorted(re.findall(r"(?m)^(global|install)\.([\w-]+)=(.+)$", listed.getvalue()))
    return {variables[k]: ast.literal_eval(text) for _, k, text in found if k in variables} | given


def _pip(*arguments: str) -> int:
    sys.argv = ["pip", *arguments]
    try:
        runpy.run_module("pip", run_name="__main__")
    except SystemExit as end:
        return 1 if end.code else 0
    return 0
