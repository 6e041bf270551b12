"""Adds what is new to tests/surface.txt, the record of all that models and scripts may rely on.

It only adds. A line that stops being true fails tests/test_surface.py, and breaks someone's work.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent / "benchmarks"))

import checkout
from cauce.engine.cli import _parser
from cauce.engine.fields import FIELDS
from cauce.engine.formats.standards import FORMAT
from cauce.engine.steps.tools import TOOLS

RECORD = checkout.ROOT / "tests" / "surface.txt"


def facts() -> Iterator[str]:
    yield f"standard format {FORMAT}"
    yield from (f"model {path.stem}" for path in checkout.ROOT.glob("resources/models/*.model3"))
    yield from (f"field {f.name} {f.kind} {f.unit}".strip() for f in FIELDS.values())
    for name, tool in TOOLS.items():
        # Whole, because a new required parameter breaks every call.
        yield f"{name} requires {' '.join(sorted(p.name for p in tool.parameters if p.required))}"
        for p in tool.parameters:
            words = (p.kind, p.unit, "" if p.default is None else f"= {p.default}")
            yield " ".join(filter(None, (name, "takes", p.name, *words)))
            if p.options:
                yield f"{name} options {p.name} {' '.join(key for key, _ in p.options)}"
        yield from (
            f"{name} gives {o.name} {o.kind}{' by default' * o.by_default}" for o in tool.outputs
        )
    for name, command in _commands().items():
        yield f"{name} flags {' '.join(sorted(command._option_string_actions))}"


def _commands() -> dict[str, argparse.ArgumentParser]:
    (tools,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    return dict(tools.choices)


def broken(recorded: list[str], now: list[str]) -> list[str]:
    """The recorded lines that no longer hold. Options and flags may grow, and requirements shrink."""
    lines = [line.split() for line in now]
    options = {tuple(words[:3]): words for words in lines if words[1] == "options"}
    required = {words[0]: set(words) for words in lines if words[1] == "requires"}
    flags = {words[0]: set(words) for words in lines if words[1] == "flags"}

    def holds(words: list[str]) -> bool:
        if words[1] == "options":
            return options.get(tuple(words[:3]), [])[: len(words)] == words
        if words[1] == "requires":
            return words[0] in required and required[words[0]] <= set(words)
        return set(words) <= flags.get(words[0], set()) if words[1] == "flags" else words in lines

    return [line for line in recorded if not holds(line.split())]


if __name__ == "__main__":
    now = sorted(line.strip() for line in facts())
    recorded = RECORD.read_text("utf-8").splitlines() if RECORD.exists() else []
    if lost := broken(recorded, now):
        sys.exit("\n".join(("These no longer hold; restore them:", *lost)))
    RECORD.write_text("\n".join(now) + "\n", "utf-8")
