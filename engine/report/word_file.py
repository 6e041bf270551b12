"""A document as an editable DOCX.

The body is written as XML, a block at a time: python-docx searches the whole document for each
cell, paragraph and picture that it adds, which takes minutes on a long road.
"""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.shape import CT_Inline
from docx.shared import Cm

from ..progress import SILENT, Progress
from .document import (
    Band,
    Bullets,
    Cell,
    Document,
    Gallery,
    Heading,
    PageBreak,
    Paragraph,
    Picture,
    Row,
    Tabular,
    cells,
    said,
)
from .pictures import HALF_WIDTH_CM, TEXT_WIDTH_CM, content, size_cm
from .word_styles import blank_document, character_style

_TEXT_WIDTH = Cm(TEXT_WIDTH_CM).twips
_KEEP = "<w:keepNext/>"


def word_file(document: Document, progress: Progress = SILENT) -> bytes:
    word = blank_document(said(document.title))
    end, numbers = word.element.body.sectPr, itertools.count(1)

    def add(xml: str) -> None:
        for element in list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>")):
            end.addprevious(element)

    def figure(picture: Picture, room: float) -> str:
        drawing = _drawing(picture, next(numbers), room, word.part)
        image = _paragraph(f"<w:r><w:drawing>{drawing}</w:drawing></w:r>", "Caption", _KEEP)
        return image + _paragraph(_run(picture.caption), "Caption")

    add(_paragraph(_run(document.title), "Title") + _paragraph(_run(document.imprint, "minor")))
    add("".join(_contents(document)))
    starts_page = False
    for place, block in enumerate(progress.part(0.0, 0.8).each(document.blocks)):
        if isinstance(block, Heading):
            add(_heading(block, place, starts_page))
        elif isinstance(block, Paragraph):
            add(_paragraph(_run(block.text, block.style)))
        elif isinstance(block, Bullets):
            add("".join(_paragraph(_run(i.text, i.style), "ListBullet") for i in block.items))
        elif isinstance(block, Tabular):
            add(_table(block))
        elif isinstance(block, Picture):
            add(figure(block, TEXT_WIDTH_CM))
        elif isinstance(block, Gallery):
            add(_gallery([figure(picture, HALF_WIDTH_CM) for picture in block.pictures]))
        starts_page = isinstance(block, PageBreak)
    file = io.BytesIO()
    word.save(file)
    return file.getvalue()


def _run(text: str, style: str = "") -> str:
    named = f'<w:rPr><w:rStyle w:val="{character_style(style)}"/></w:rPr>' if style else ""
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in said(text).splitlines())
    return f"<w:r>{named}{'<w:br/>'.join(lines)}</w:r>"


def _paragraph(runs: str, style: str = "Normal", layout: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{layout}</w:pPr>{runs}</w:p>'


def _linked(runs: str, anchor: str) -> str:
    return f'<w:hyperlink w:anchor="{anchor}">{runs}</w:hyperlink>' if anchor else runs


def _anchor(heading: Heading, place: int) -> str:
    return heading.anchor or f"part_{place}"


def _heading(heading: Heading, place: int, starts_page: bool) -> str:
    runs = (
        f'<w:bookmarkStart w:id="{place}" w:name="{_anchor(heading, place)}"/>'
        f'{_run(heading.text)}<w:bookmarkEnd w:id="{place}"/>'
    )
    return _paragraph(runs, f"Heading{heading.level}", "<w:pageBreakBefore/>" * starts_page)


def _contents(document: Document) -> Iterator[str]:
    """A field, which Word gives page numbers when it is updated."""
    entries = [_linked(_run(h.text), _anchor(h, place)) for place, h in document.contents.items()]
    if not entries:
        return
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    entries[0] = (
        f'{begin}<w:r><w:instrText>TOC \\o "1-1" \\h</w:instrText></w:r>{separate}{entries[0]}'
    )
    entries[-1] += end
    yield _paragraph(_run("Contents"), "TOCHeading")
    yield from (_paragraph(entry, "toc1") for entry in entries)


def _drawing(picture: Picture, number: int, room: float, owner: Any) -> str:
    kind = picture.image[len("data:image/") : picture.image.index(";")]
    name, relation = f"picture{number}.{kind}", f"rIdPicture{number}"
    part = Part(PackURI(f"/word/media/{name}"), f"image/{kind}", content(picture), owner.package)
    owner.rels.add_relationship(RELATIONSHIP_TYPE.IMAGE, part, relation)
    width, height = size_cm(picture, room)
    inline = CT_Inline.new_pic_inline(number, relation, name, Cm(width), Cm(height))
    inline.docPr.set("descr", said(picture.caption))
    return str(inline.xml)


def _gallery(figures: Sequence[str]) -> str:
    half = _TEXT_WIDTH // 2
    box = f'<w:tc><w:tcPr><w:tcW w:w="{half}" w:type="dxa"/></w:tcPr>'
    pairs = itertools.zip_longest(figures[::2], figures[1::2], fillvalue="<w:p/>")
    rows = "".join(
        f"<w:tr><w:trPr><w:cantSplit/></w:trPr>{box}{left}</w:tc>{box}{right}</w:tc></w:tr>"
        for left, right in pairs
    )
    grid = f'<w:gridCol w:w="{half}"/>' * 2
    return (
        f'<w:tbl><w:tblPr><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
        f"{rows.replace(_KEEP, '')}</w:tbl>{_paragraph('', 'TableGap')}"
    )


def _widths(table: Tabular) -> list[int]:
    """Without given widths, a column has room for its longest word, and more for long texts."""
    shares = list(table.widths)
    if not shares:
        rows = [cells(row) for row in table.rows if not isinstance(row, Band)]
        for index, title in enumerate(table.head):
            texts = [said(row[index].text) for row in rows]
            words = " ".join((said(title), *texts)).split()
            longest = max(map(len, texts), default=0)
            shares.append(2.5 + min(max(longest * 0.7, *map(len, words), 2), 30))
    return [round(_TEXT_WIDTH * share / sum(shares)) for share in shares]


def _table(table: Tabular) -> str:
    widths = _widths(table)
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:color="B8BEC5"/>'
        for side in (sides if table.form else ("bottom", "insideH"))
    )
    margins = "".join(f'<w:{side} w:w="50" w:type="dxa"/>' for side in ("left", "right"))
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows = [_row(table, table.head, widths, is_head=True)] if table.head else []
    rows += (_row(table, row, widths) for row in table.rows)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{_TEXT_WIDTH}" w:type="dxa"/>'
        f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>"
        f"{''.join(rows)}</w:tbl>{_paragraph('', 'TableGap')}"  # or Word joins it to the next
    )


def _row(table: Tabular, row: Row, widths: Sequence[int], is_head: bool = False) -> str:
    layout = "<w:cantSplit/>"
    if isinstance(row, Band):
        made = [_cell(Cell(row.text), sum(widths), False, True, len(widths))]
    else:
        sized = enumerate(zip(cells(row), widths, strict=True))
        made = [_cell(cell, width, n in table.numeric, is_head) for n, (cell, width) in sized]
        layout += "<w:tblHeader/>" if is_head else '<w:trHeight w:val="500"/>' * table.form
    return f"<w:tr><w:trPr>{layout}</w:trPr>{''.join(made)}</w:tr>"


def _cell(cell: Cell, width: int, is_number: bool, is_title: bool, span: int = 1) -> str:
    box = f'<w:tcW w:w="{width}" w:type="dxa"/>' + f'<w:gridSpan w:val="{span}"/>' * (span > 1)
    box += '<w:shd w:val="clear" w:color="auto" w:fill="EEF2F6"/>' * is_title
    runs = _linked(_run(cell.text, "strong" if is_title else cell.style), cell.link)
    layout = _KEEP * is_title + '<w:jc w:val="right"/>' * is_number
    return f"<w:tc><w:tcPr>{box}</w:tcPr>{_paragraph(runs, 'TableText', layout)}</w:tc>"
