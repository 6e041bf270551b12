"""All of a study's errors and warnings in one list, each once, with its crossings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .. import notes
from .columns import Attributes, status_cell
from .document import Block, Heading, Paragraph, Row, Tabular, Verbatim, said

_NUMBER = re.compile(r"((?<![A-Za-z_\d])\d+(?:\.\d+)?)")
# Each bridge names other sections, which would give it lines of its own. Its sheet has the names.
_SECTIONS = re.compile(r"(?:(?<=the ends of )|(?<=depth at )|(?<=energy at ))sections? [^:]+(?=: )")
_SOME = "some sections"


def id_list(rows: Sequence[Attributes]) -> Verbatim:
    """
    >>> id_list([{"id": n} for n in (1, 2, 3, 5, 6, "A")])
    '1–3, 5, 6, A'
    """
    runs: list[list[int | str]] = []
    for name in dict.fromkeys(row["id"] for row in rows):
        if runs and isinstance(name, int) and runs[-1][-1] == name - 1:
            runs[-1].append(name)
        else:
            runs.append([name])
    texts = (f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
    return Verbatim(", ".join(texts))


def warning_list(rows: Sequence[Attributes], general: Sequence[str]) -> Iterator[Block]:
    """``general`` are the warnings about the study as a whole."""
    groups: dict[tuple[str, ...], list[tuple[list[str], Attributes]]] = {}
    for row in rows:
        for note in notes.parse(row["notes"]):
            if note.level != "note":
                # Translated first: a text with ranges in it is in no catalogue.
                parts = _NUMBER.split(said(_SECTIONS.sub(_SOME, note.text)))
                groups.setdefault((note.level, *parts[::2]), []).append((parts, row))
    listed: list[Row] = []
    for (level, *_), found in sorted(groups.items(), key=lambda g: (g[0][0], -len(g[1]))):
        texts, owners = zip(*found, strict=True)
        listed.append((status_cell(level), _merged(texts), id_list(owners)))
    known = {"".join(parts) for found in groups.values() for parts, _ in found}
    listed += [(status_cell("warning"), t, Verbatim("—")) for t in general if said(t) not in known]
    yield Heading("Errors and warnings")
    if not listed:
        yield Paragraph("There are no errors or warnings.")
        return
    yield Paragraph(
        "Where a figure differs between crossings, its least and greatest are in square brackets; "
        "each crossing's sheet has its own."
    )
    yield Tabular(("Level", "Remark", "Crossings"), listed, (), (12, 68, 20))


def _merged(texts: Sequence[list[str]]) -> Verbatim:
    """Of texts that differ only in their numbers."""
    return Verbatim(
        "".join(
            parts[0]
            if len(set(parts)) == 1
            else f"[{min(parts, key=float)}–{max(parts, key=float)}]"
            for parts in zip(*texts, strict=True)
        )
    )
