"""Fetching the pinned libraries into an environment, and saying why that failed."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import CauceError
from ..progress import Progress
from . import child, interpreters

#: For the first answer. pip's own limit is for each address of a host, and for each try.
PATIENCE_SECONDS = 45.0
_OPTIONS = (
    *("--only-binary", ":all:", "--timeout", "30", "--retries", "2", "--progress-bar", "off"),
    *("--no-input", "--disable-pip-version-check", "--no-warn-script-location"),
)
_FETCHING = re.compile(r"(?:Collecting |Processing .*[/\\])([\w.-]+?)(?:[=<>]|-\d|\s|$)")
_NO_NETWORK = (
    "Cauce's libraries could not be downloaded: check the connection and the proxy in Settings, "
    "Options, Network, and run again, or install from a folder of wheels (docs/install.md)."
)
#: What pip or the system says, and what the user is told. The first match wins.
_CAUSES = {
    re.compile(r"No space left|Errno 28\]|WinError 112\]|quota exceeded"): (
        "The disk filled up while Cauce's libraries were being installed: free some space, or set "
        "CAUCE_CACHE to a folder on another disk, and run again."
    ),
    re.compile(r"Long Path|WinError 206\]"): (
        "The path of Cauce's cache folder is too long for Windows: set CAUCE_CACHE to a short "
        "one, and run again."
    ),
    re.compile(r"No module named 'pip'"): (
        "QGIS's Python has no pip: on Debian and Ubuntu, install python3-venv and run again; "
        "elsewhere, set CAUCE_PYTHON to an interpreter that has Cauce's libraries."
    ),
    re.compile(r"connection failed: 407|HTTP error 407"): (
        "The proxy did not accept the user name and password: correct them in Settings, Options, "
        "Network, and run again."
    ),
    re.compile(r"ProxyError|SOCKS support"): (
        "The proxy could not be used to download Cauce's libraries: give a working HTTP proxy in "
        "Settings, Options, Network, or install from a folder of wheels (docs/install.md)."
    ),
    re.compile(r"CERTIFICATE_VERIFY_FAILED|CA certificate bundle|SSL module is not available"): (
        "No trusted connection could be made to download Cauce's libraries: check the computer's "
        "date, set PIP_CERT to your network's certificate, or install from a folder of wheels "
        "(docs/install.md)."
    ),
    re.compile(r"connection broken|timed out|Max retries|IncompleteRead|DO NOT MATCH THE HASHES"): (
        _NO_NETWORK
    ),
}


@dataclass(frozen=True)
class Source:
    """Where the libraries come from. By default, from wherever the user's pip takes them."""

    wheels: str = ""  # a folder; nothing is then downloaded
    proxy: str = field(default="", repr=False)  # a URL, which may hold a password
    direct: tuple[str, ...] = ()  # hosts that are reached without the proxy

    def variables(self) -> dict[str, str]:
        """Not arguments, which every user of the computer can read."""
        if not self.proxy:
            return {}
        values = {"http_proxy": self.proxy, "https_proxy": self.proxy}
        values["no_proxy"] = ",".join(self.direct)
        capitals = {name.upper(): value for name, value in values.items()}
        return capitals | {"PIP_PROXY": ""} | ({} if sys.platform == "win32" else values)


def install(
    home: Path, pins: Path, source: Source, progress: Progress, cancelled: Callable[[], bool]
) -> None:
    arguments = [*_OPTIONS, "--requirement", str(pins)]
    if source.wheels:
        folder = Path(source.wheels).expanduser().absolute()
        if not any(folder.glob("*.whl")):
            raise CauceError(
                f"The folder {folder} holds no wheels: correct CAUCE_WHEELS or the provider's "
                "setting, or clear them to download the libraries."
            )
        arguments += ["--no-index", "--find-links", str(folder)]
    fetched, deadline = 0, time.monotonic() + PATIENCE_SECONDS

    def heard(line: str) -> None:
        nonlocal fetched
        if found := _FETCHING.match(line):
            fetched += 1
            progress.at(0.7 * fetched / (fetched + 15), f"Fetching the library {found[1]}.")
        elif line.startswith("Installing"):
            progress.at(0.7, "Installing the libraries.")
        elif not (fetched or source.wheels) and time.monotonic() > deadline:
            raise CauceError(_NO_NETWORK)

    # Downloads go to the disk whose space was checked, and are deleted with a failed environment.
    variables = source.variables() | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(home))
    command = child.launching(interpreters.inside(home), "install", *arguments)
    try:
        child.run(command, cancelled, variables, heard)
    except child.FailedError as failure:
        raise CauceError(explain(failure.log, source)) from None


def explain(log: str, source: Source) -> str:
    """pip's complaint, as a cause and a cure."""
    for pattern, message in _CAUSES.items():
        if pattern.search(log):
            return message
    if lacking := re.search(r"No matching distribution found for ([^\s;]+)", log):
        python = f"{sys.version_info.major}.{sys.version_info.minor}"
        if source.wheels:
            return (
                f"The folder {source.wheels} has no wheel of {lacking[1]} for this system and "
                f"Python {python}: download the wheels again as docs/install.md says."
            )
        return (
            "Cauce's libraries could not be installed, because the package index offers no wheel "
            f"of {lacking[1]} for this system and Python {python}: upgrade Cauce and the system, "
            "or set CAUCE_PYTHON to an interpreter that has the libraries (docs/install.md)."
        )
    last = re.sub(r"://\S*@", "://", log.rpartition("\n")[2])  # without any password
    return (
        f"Cauce's libraries could not be installed ({last}): run again, or set CAUCE_PYTHON to "
        "an interpreter that has them."
    )
