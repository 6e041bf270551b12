"""One run from the command line: read the inputs, run the step, write all its results or none."""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from .drafts import Draft, put_in_place
from .errors import CauceError
from .language import current
from .places import same_file
from .progress import Progress
from .steps.parameters import FILE_KINDS, LAYER_KINDS, Outputs, Tool, file_content
from .table import Raster, Table


class Stopped(KeyboardInterrupt):
    """By the signal whose number is the argument."""


def flag(name: str) -> str:
    return "--" + name.lower().replace("_", "-")


def run(tool: Tool, arguments: dict[str, Any], progress: Progress) -> None:
    output = arguments["output"]
    if output and output.suffix.lower() != ".gpkg":
        raise CauceError(f"The output {output} is not a GeoPackage: end its name in .gpkg.")
    kinds = {
        o.name: o.kind
        for o in tool.outputs
        if o.kind in FILE_KINDS and ((o.by_default and output) or arguments[o.name])
    }
    layers = (o for o in tool.outputs if o.kind not in FILE_KINDS)
    wanted = [*kinds, *(o.name for o in layers if not o.on_request or arguments[o.name])]
    paths = [output] if output else []
    paths += [arguments[name] or output.with_suffix(f".{kind}") for name, kind in kinds.items()]
    _check_destinations(tool, arguments, paths)
    with _stoppable() as see_it_through, contextlib.ExitStack() as stack:
        drafts = [stack.enter_context(Draft(path)) for path in paths]
        for path in paths:  # only now: a draft puts back what a killed run had moved aside
            if path.exists() and not arguments["overwrite"]:
                raise CauceError(f"{path} exists: choose another name, or add --overwrite.")
        outputs = tool.run(_inputs(tool, arguments), progress, wanted, current())
        files = dict(zip(kinds, drafts[bool(output) :], strict=True))
        _write(outputs, drafts[0] if output else None, files, kinds)
        see_it_through()
        put_in_place(drafts)
    written = (str(path) for path in paths if path.exists())
    progress.info(f"Wrote {', '.join(written)}.")


@contextlib.contextmanager
def _stoppable() -> Iterator[Callable[[], None]]:
    """Signals to end unwind the run, once; after the function given is called, they are ignored."""
    names = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    numbers = [n for n in numbers if signal.getsignal(n) != signal.SIG_IGN]  # as under nohup

    def ignore() -> None:
        for number in numbers:
            signal.signal(number, signal.SIG_IGN)

    def stop(number: int, _: object) -> None:
        ignore()
        raise Stopped(number)

    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        yield ignore
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _check_destinations(tool: Tool, arguments: dict[str, Any], paths: list[Path]) -> None:
    if not paths:
        flags = ", ".join(flag(o.name) for o in tool.outputs if o.kind in FILE_KINDS)
        raise CauceError(f"No file to write is named: give at least one of {flags}.")
    sources = {
        flag(p.name): Path(arguments[p.name].partition("|")[0])
        for p in tool.parameters
        if p.kind in (*LAYER_KINDS, "raster", "map", "file") and arguments[p.name]
    }
    for index, path in enumerate(paths):
        for name, source in sources.items():
            if same_file(path, source):
                raise CauceError(f"{path} is the input {name}: give the result another name.")
        if any(same_file(path, earlier) for earlier in paths[:index]):
            raise CauceError(f"Two results would be written to {path}: give each its own name.")


def _inputs(tool: Tool, arguments: dict[str, Any]) -> dict[str, Any]:
    from .formats.layers import read_layer  # not before the help has had its turn
    from .formats.maps import read_map

    inputs = {}
    for parameter in tool.parameters:
        value = arguments[parameter.name]
        if value is not None and parameter.kind == "raster":
            value = Raster(value, arguments[f"{parameter.name}_CRS"])
        elif value is not None and parameter.kind == "map":
            value = read_map(value, arguments[f"{parameter.name}_CRS"])
        elif value is not None and parameter.kind in LAYER_KINDS:
            value = read_layer(value)
        inputs[parameter.name] = value
    return inputs


def _write(
    outputs: Outputs, package: Draft | None, files: dict[str, Draft], kinds: dict[str, str]
) -> None:
    from .formats.package import write_package

    if package:
        with package.writing():
            write_package({n: t for n, t in outputs.items() if isinstance(t, Table)}, package.path)
    for name, output in outputs.items():
        if name in files and not isinstance(output, Table):
            with files[name].writing():
                files[name].path.write_bytes(file_content(output, kinds[name]))
