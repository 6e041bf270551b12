"""Finds Cauce's texts, and keeps resources/translations in step with them.

python scripts/translations.py missing es   # the texts to translate, and their values
python scripts/translations.py tidy es      # files each entry by topic, drops unused ones
"""

from __future__ import annotations

import ast
import csv
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

sys.path.append(str(Path(__file__).resolve().parent.parent / "benchmarks"))

import checkout
from cauce.engine.language.current import catalogue

ROOT = checkout.ROOT
#: The catalogue's files, and the sources whose texts go in each. The first match wins.
_TOPICS = {
    "fields": ("engine/fields/**/*.py",),
    "tools": ("engine/steps/declarations/*.py",),
    "documents": ("engine/report/**/*.py", "engine/exports/**/*.py", "engine/styles/**/*.py"),
    "files": ("engine/formats/**/*.py",),
    "steps": ("engine/steps/**/*.py",),
    "methods": ("engine/**/*.py",),
    "interface": ("algorithms/**/*.py", "ui/**/*.py", "plugin.py"),
}
_PROSE_COLUMNS = ("text", "source", "case", "lc_name", "lc_source", "work", "remark", "label")
_FORMAT_SLOT = re.compile(r"\{(\w*)(?::([^{}]*))?\}")
_NUMBER_FORMAT = re.compile(r"[+,]*(\.(\d+|\{\w+\}))?[gfed%]|,")

#: Word's XML, SQL, and the expressions of QGIS.
_CODE = re.compile(
    r"""^(<w:|<!DOCTYPE|CREATE |INSERT |WHEN |\[%|"\w+" (=|IS) |'\w+', '"""
    r"|(coalesce|concat|if|replace)\()"
)
_FUNCTION = re.compile(r"(?<![A-Za-z])(max|min)\(")


class Text(NamedTuple):
    topic: str
    place: str
    values: tuple[str, ...]  # the code that fills each slot


def needs_translation(template: str) -> bool:
    """False for keys and symbols. A lone word in lower case may still be given an entry."""
    if _CODE.search(template) or _is_list_of_fields(template):
        return False
    words = _FUNCTION.sub("(", re.sub(r"\{\d+(:g)?\}", "\0", template))
    if " " in words:
        return bool(
            re.search(
                r"(?<![\w/.-])([A-Za-z][a-z]{2,}|[A-Z][a-z]|eq|by|to|of|at|in|on|or|is|no)(?![\w/]|\.\w)",
                words,
            )
        )
    return bool(re.fullmatch(r"[A-Z][a-z'-]+[.:…]?", words))


def _is_list_of_fields(template: str) -> bool:
    """Names, perhaps with their decimals, of which a third or more could be nothing else."""
    names = template.split()
    if len(names) < 4 or not all(re.fullmatch(r"[a-z0-9_]+(:\d)?", name) for name in names):
        return False
    return 3 * sum("_" in name for name in names) >= len(names)


def texts() -> dict[str, Text]:
    found: dict[str, Text] = {}
    for topic, patterns in _TOPICS.items():
        for path in sorted(path for pattern in patterns for path in ROOT.glob(pattern)):
            if path.name == "tags.py":  # already in both languages
                continue
            for template, line, values in _in_code(ast.parse(path.read_text("utf-8"))):
                place = f"{path.relative_to(ROOT).as_posix()}:{line}"
                found.setdefault(template, Text(topic, place, values))
    for path, text in _in_resources():
        found.setdefault(text, Text("tables", path.relative_to(ROOT).as_posix(), ()))
    return found


def _in_code(node: ast.AST) -> Iterator[tuple[str, int, tuple[str, ...]]]:
    if _is_for_programmers(node):
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield _template([node])
    elif isinstance(node, ast.JoinedStr):
        yield _template(node.values) if node.values else ("", 0, ())
        for part in node.values:
            if isinstance(part, ast.FormattedValue):
                yield from _in_code(part.value)
    else:
        for child in ast.iter_child_nodes(node):
            yield from _in_code(child)


def _is_for_programmers(node: ast.AST) -> bool:
    """A docstring, a regular expression, or the message of a bug."""
    if isinstance(node, ast.Expr):
        return isinstance(node.value, ast.Constant)
    called = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
    return called in ("re.compile", "re.fullmatch", "re.search", "re.findall", "ValueError")


def _template(parts: list[ast.expr]) -> tuple[str, int, tuple[str, ...]]:
    values: list[str] = []

    def slot(code: str, form: str | None) -> str:
        values.append(code)
        return f"{{{len(values) - 1}{':g' if _NUMBER_FORMAT.fullmatch(form or '') else ''}}}"

    text = ""
    for part in parts:
        if isinstance(part, ast.FormattedValue):
            form = ast.unparse(part.format_spec)[2:-1] if part.format_spec else ""
            text += slot(ast.unparse(part.value), form)
        elif isinstance(part, ast.Constant):  # which may be filled later by str.format
            text += _FORMAT_SLOT.sub(lambda match: slot(match[1], match[2]), str(part.value))
    return text.strip(), parts[0].lineno, tuple(values)


def _in_resources() -> Iterator[tuple[Path, str]]:
    for path in sorted(ROOT.glob("resources/tables/*.csv")):
        lines = (line for line in path.read_text("utf-8").splitlines() if not line.startswith("#"))
        for row in csv.DictReader(lines):
            yield from ((path, row[name]) for name in _PROSE_COLUMNS if row.get(name))
    for path in sorted(ROOT.glob("resources/standards/*.toml")):
        quoted = re.findall(r'\b(?:name|source|label) = "([^"]+)"', path.read_text("utf-8"))
        yield from ((path, text) for text in quoted)


def missing(language: str) -> dict[str, Text]:
    known = catalogue(language)
    return {k: text for k, text in texts().items() if k not in known and needs_translation(k)}


def tidy(language: str) -> None:
    folder, found, known = ROOT / "resources/translations" / language, texts(), catalogue(language)
    for file in folder.glob("*.json"):
        file.unlink()
    for topic in (*_TOPICS, "tables"):
        kept = {k: known[k] for k in sorted(known) if k in found and found[k].topic == topic}
        page = json.dumps(kept, ensure_ascii=False, indent=0)
        (folder / f"{topic}.json").write_text(page + "\n", "utf-8")


if __name__ == "__main__":
    if sys.argv[1] == "tidy":
        tidy(sys.argv[2])
    else:
        for english, text in missing(sys.argv[2]).items():
            print(text.place, json.dumps(english, ensure_ascii=False), *text.values, sep="\t")
