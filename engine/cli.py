"""``cauce``: the same steps from a shell, without QGIS."""

from __future__ import annotations

import argparse
import contextlib
import locale
import os
import re
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from .errors import CauceError
from .language import LANGUAGES, current, tr, using
from .places import same_file, version
from .progress import Progress
from .steps.parameters import FILE_KINDS, LAYER_KINDS, Outputs, Parameter, Tool, file_content
from .steps.tools import TOOLS
from .table import Raster, Table

_TYPES = {"number": float, "integer": int, "band": int}


def flag(name: str) -> str:
    return "--" + name.lower().replace("_", "-")


def _help(*texts: str) -> str:
    return " ".join(tr(text) for text in texts if text).replace("%", "%%")


def _language(argv: Sequence[str] | None) -> str:
    """Read before the other arguments, whose help is in it."""
    parser = argparse.ArgumentParser("cauce", add_help=False, allow_abbrev=False)
    parser.add_argument("--ui-language", choices=list(LANGUAGES))
    if chosen := parser.parse_known_args(argv)[0].ui_language:
        return str(chosen)
    names = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    system = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)
    return "es" if re.match(r"(?i)(es|spanish)(?![a-z])", system) else "en"


def _say(text: str, language: str) -> None:
    print(tr(text, language), file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "cauce", description=tr("Road drainage, from a DEM to structures.")
    )
    parser.add_argument("--version", action="version", version=f"cauce {version()}")
    commands = parser.add_subparsers(dest="tool", required=True, metavar="TOOL")
    for tool in TOOLS.values():
        command = commands.add_parser(
            tool.name, help=_help(tool.label), description=tr(tool.help), allow_abbrev=False
        )
        for parameter in tool.parameters:
            _add(command, parameter)
        _add_outputs(command, tool)
        command.add_argument(
            "--overwrite", action="store_true", help=_help("Replace existing results.")
        )
        command.add_argument(
            "--quiet", action="store_true", help=_help("Print only warnings and errors.")
        )
        text = _help("Of the messages and the notes. Empty: the system's.")
        command.add_argument("--ui-language", choices=list(LANGUAGES), help=text)
    return parser


def _add_outputs(command: argparse.ArgumentParser, tool: Tool) -> None:
    layers = [output for output in tool.outputs if output.kind not in FILE_KINDS]
    needed = any(layer.by_default for layer in layers)
    command.set_defaults(output=None)
    if layers:
        names = ", ".join(layer.name.lower() for layer in layers)
        text = f"GeoPackage to write, with the layers {names}."
        command.add_argument("--output", required=needed, type=Path, help=_help(text))
    for layer in (layer for layer in layers if layer.on_request):
        text = _help(f"Also write the layer {layer.name.lower()}.")
        command.add_argument(flag(layer.name), dest=layer.name, action="store_true", help=text)
    for file in (output for output in tool.outputs if output.kind in FILE_KINDS):
        usual = "beside the output" if file.by_default and layers else "not written"
        text = f"{file.label}, as a {FILE_KINDS[file.kind]} file. Empty: {usual}."
        command.add_argument(flag(file.name), dest=file.name, type=Path, help=_help(text))


def _add(command: argparse.ArgumentParser, parameter: Parameter) -> None:
    default = "" if parameter.default is None else f"Default: {parameter.default}."
    options: dict[str, Any] = {
        "dest": parameter.name,
        "required": parameter.required,
        "help": _help(f"{parameter.title}.", parameter.help, default),
    }
    if parameter.kind == "flag":
        options["action"] = argparse.BooleanOptionalAction
    elif parameter.options:
        options["choices"] = [key for key, _ in parameter.options]
    else:
        options["type"] = _TYPES.get(parameter.kind, str)
    command.add_argument(flag(parameter.name), **options)
    if parameter.kind in ("raster", "map"):
        name = f"{parameter.name}_CRS"
        command.add_argument(
            flag(name), dest=name, help=_help("Its CRS, if the file has none: EPSG:4326.")
        )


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


@contextlib.contextmanager
def _draft(path: Path, overwrite: bool) -> Iterator[Path]:
    """A file beside ``path`` that takes its place only if all goes well."""
    if path.exists() and not overwrite:
        raise CauceError(f"{path} exists: choose another name, or add --overwrite.")
    try:
        with tempfile.TemporaryDirectory(prefix=".cauce-", dir=path.parent) as scratch:
            yield Path(scratch, path.name)
            Path(scratch, path.name).replace(path)
    except OSError as error:
        raise CauceError(
            f"{path} cannot be written ({error.strerror}): choose a folder that exists and has "
            "room, and close the file in other programs."
        ) from None


def _write(outputs: Outputs, package: Path | None, files: dict[str, tuple[Path, str]]) -> None:
    from .formats.package import write_package

    if package:
        write_package({n: made for n, made in outputs.items() if isinstance(made, Table)}, package)
    for name, output in outputs.items():
        if name in files and not isinstance(output, Table):
            path, kind = files[name]
            path.write_bytes(file_content(output, kind))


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


def _run(arguments: argparse.Namespace) -> None:
    tool, output = TOOLS[arguments.tool], arguments.output
    if output and output.suffix.lower() != ".gpkg":
        raise CauceError(f"The output {output} is not a GeoPackage: end its name in .gpkg.")
    kinds = {
        o.name: o.kind
        for o in tool.outputs
        if o.kind in FILE_KINDS and ((o.by_default and output) or vars(arguments)[o.name])
    }
    layers = (o for o in tool.outputs if o.kind not in FILE_KINDS)
    wanted = [*kinds, *(o.name for o in layers if not o.on_request or vars(arguments)[o.name])]
    paths = [output] if output else []
    paths += [vars(arguments)[n] or output.with_suffix(f".{kind}") for n, kind in kinds.items()]
    _check_destinations(tool, vars(arguments), paths)
    language = current()  # the step itself runs in that of its documents
    progress = Progress(
        info=lambda text: None if arguments.quiet else _say(text, language),
        warn=lambda text: _say(f"warning: {text}", language),
    )
    with contextlib.ExitStack() as stack:
        drafts = [stack.enter_context(_draft(path, arguments.overwrite)) for path in paths]
        package = drafts.pop(0) if output else None
        outputs = tool.run(_inputs(tool, vars(arguments)), progress, wanted, language)
        files = {name: (path, kinds[name]) for name, path in zip(kinds, drafts, strict=True)}
        _write(outputs, package, files)
    progress.info(f"Wrote {', '.join(map(str, paths))}.")


def main(argv: Sequence[str] | None = None) -> int:
    language = _language(argv)
    try:
        with using(language):
            _run(_parser().parse_args(argv))
    except CauceError as error:
        _say(f"cauce: {error}", language)
        return 1
    except KeyboardInterrupt:
        _say("cauce: stopped; nothing was written.", language)
        return 130
    return 0
