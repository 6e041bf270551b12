"""A document, apart from its format. Renderers translate every text that is not ``Verbatim``."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ..language import tr
from ..places import version

# XML cannot hold these, and a browser shows them as boxes.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_WORD = re.compile(r"[^\W\d_]{2}")


class Verbatim(str):
    """The user's own text, or text that is translated already."""


def said(text: str) -> str:
    """As the reader sees it."""
    words = text if isinstance(text, Verbatim) or not _WORD.search(text) else tr(text)
    return _UNPRINTABLE.sub(" ", words)


def joined(*texts: str, by: str = " ") -> Verbatim:
    """Whole sentences or labels in a row, each translated on its own."""
    return Verbatim(by.join(said(text) for text in texts if text))


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1  # those of level 1 are in the contents
    anchor: str = ""  # names a sheet, which runs to the next page break


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""  # minor, strong, code, ok, warning or error


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Paragraph]


@dataclass(frozen=True)
class Cell:
    text: str
    style: str = ""  # as a paragraph's
    link: str = ""  # the anchor of a heading


@dataclass(frozen=True)
class Band:
    """A row that names the rows below it."""

    text: str


Row = Sequence[str | Cell] | Band


@dataclass(frozen=True)
class Tabular:
    head: Sequence[str]  # repeated on each page; may be empty
    rows: Sequence[Row]
    numeric: Collection[int] = ()  # the columns set to the right
    widths: Sequence[float] = ()  # relative; by default they follow the contents
    form: bool = False  # ruled, with room to write by hand


@dataclass(frozen=True)
class Picture:
    image: str  # a data URI
    caption: str


@dataclass(frozen=True)
class Gallery:
    """Small pictures, two to a row."""

    pictures: Sequence[Picture]


@dataclass(frozen=True)
class PageBreak:
    """The next heading starts a page."""


Block = Heading | Paragraph | Bullets | Tabular | Picture | Gallery | PageBreak


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    has_contents: bool = False

    @property
    def imprint(self) -> Verbatim:
        return Verbatim(f"Cauce {version()} · {datetime.date.today().isoformat()}")

    @property
    def contents(self) -> dict[int, Heading]:
        """The chapters' headings, by their place among the blocks."""
        listed = enumerate(self.blocks if self.has_contents else ())
        return {n: block for n, block in listed if isinstance(block, Heading) and block.level == 1}


def cells(row: Sequence[str | Cell]) -> list[Cell]:
    return [cell if isinstance(cell, Cell) else Cell(cell) for cell in row]
