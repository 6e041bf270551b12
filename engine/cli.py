"""``cauce``: the same steps from a shell, without QGIS."""

from __future__ import annotations

import argparse
import locale
import os
import re
import sys
import traceback
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from . import compiled
from .cli_run import Stopped, flag, run
from .errors import CauceError
from .language import LANGUAGES, current, tr, using
from .places import version
from .progress import Progress
from .steps.parameters import FILE_KINDS, Parameter, Tool
from .steps.tools import TOOLS

_TYPES = {"number": float, "integer": int, "band": int}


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


def _run(arguments: argparse.Namespace) -> None:
    language = current()  # the step itself runs in that of its documents
    progress = Progress(
        info=lambda text: None if arguments.quiet else _say(text, language),
        warn=lambda text: _say(f"warning: {text}", language),
    )
    job = partial(run, TOOLS[arguments.tool], vars(arguments), progress)
    try:
        job()
    except Exception:
        if not compiled.is_blamed(traceback.format_exc()):
            raise
        progress.info(compiled.DAMAGED)
        compiled.forget()
        job()


def main(argv: Sequence[str] | None = None) -> int:
    language = _language(argv)
    try:
        with using(language):
            _run(_parser().parse_args(argv))
    except CauceError as error:
        _say(f"cauce: {error}", language)
        return 1
    except KeyboardInterrupt as stop:
        _say("cauce: stopped; nothing was written.", language)
        return 128 + stop.args[0] if isinstance(stop, Stopped) else 130
    return 0
