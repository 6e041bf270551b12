"""A library of one line, and servers on loopback, so that set-up is tested without a network."""

import base64
import contextlib
import os
import socket
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from cauce.engine.worker import child, environment, interpreters

WHEEL = "tiny-1.0-py3-none-any.whl"
#: Where the tests' own environment has the pinned libraries.
REAL = next(
    Path(os.environ.get("CAUCE_PYTHON", sys.executable)).parents[1].glob("lib/*/site-packages"), ""
)
_create = interpreters.create


def _create_with_compiled_pip(home, *others):
    """The same pip, which takes seconds to start from its wheel."""
    _create(home, *others)
    if (Path(REAL) / "pip").is_dir():
        line = f"import sys; sys.path.append({str(REAL)!a}); import pip; sys.path.pop()"
        (next(home.glob("lib/*/site-packages")) / "compiled_pip.pth").write_text(line)


def pin_it(folder, monkeypatch, extra=()):
    """Make it Cauce's only library, in a cache of its own. Returns the folder of its wheel."""
    wheels = folder / "ruedas de año"
    wheels.mkdir()
    with zipfile.ZipFile(wheels / WHEEL, "w") as wheel:
        about = {
            "METADATA": "Metadata-Version: 2.1\nName: tiny\nVersion: 1.0\n",
            "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
            "RECORD": "",
        }
        listed = [(f"tiny-1.0.dist-info/{name}", text) for name, text in about.items()]
        for name, text in (("tiny.py", "WORKS = True\n"), *listed, *extra):
            wheel.writestr(name, text)
    (folder / "pins.txt").write_text("tiny==1.0\n")
    for name in list(os.environ):
        if name.startswith(("PIP_", "CAUCE_")) or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")  # until a test names its own
    monkeypatch.setenv("CAUCE_CACHE", str(folder / "caché de Cauce"))
    monkeypatch.setattr(environment, "REQUIREMENTS", folder / "pins.txt")
    monkeypatch.setattr(environment, "NEEDED_BYTES", 1e6)
    monkeypatch.setattr(interpreters, "create", _create_with_compiled_pip)
    # The small study needs the real libraries.
    monkeypatch.setattr(environment, "check", lambda python, *_: use(python))
    return wheels


def use(python):
    child.run([str(python), "-I", "-c", "from tiny import WORKS"], lambda: False)


def index_at(url, monkeypatch):
    monkeypatch.delenv("PIP_NO_INDEX", raising=False)
    monkeypatch.setenv("PIP_INDEX_URL", url)
    monkeypatch.setenv("PIP_NO_CACHE_DIR", "1")


@contextlib.contextmanager
def port(listening=False):
    """One that refuses connections or, ``listening``, takes them and never answers."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        if listening:
            held.listen()
            held.settimeout(60)
        yield held, f"127.0.0.1:{held.getsockname()[1]}"


@contextlib.contextmanager
def serving(wheels, login=None, offers=WHEEL):
    """An index, which also answers as a proxy for any other. It forwards nothing."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            given = self.headers.get("Proxy-Authorization", "").removeprefix("Basic ")
            if login and base64.b64decode(given).decode() != login:
                return self.send_error(407)
            is_wheel = self.path.endswith(".whl")
            link = f'<!DOCTYPE html><a href="/{offers}">{offers}</a>'.encode()
            body = (wheels / WHEEL).read_bytes() if is_wheel else link
            self.send_response(200)
            self.send_header("Content-Type", "application/zip" if is_wheel else "text/html")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def do_CONNECT(self):
            self.send_error(407)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"127.0.0.1:{server.server_port}", asked
        finally:
            server.shutdown()
