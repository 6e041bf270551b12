"""An empty A4 Word document with the report's styles, language and page numbers."""

from __future__ import annotations

import datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor

from ..language import current
from .pictures import TEXT_WIDTH_CM

_LOCALES = {"en": "en-GB", "es": "es-419"}
#: The model's styles, as Word's character styles: colour, and whether bold.
_CHARACTERS = {
    "minor": ("5B636C", False),
    "strong": ("1D2126", True),
    "code": ("1D2126", False),
    "ok": ("1B7837", False),
    "warning": ("8A5200", False),
    "error": ("B3261E", True),
}


def character_style(style: str) -> str:
    return f"Cauce{style.capitalize()}"


def blank_document(title: str) -> Any:
    word = docx.Document()
    about = word.core_properties
    about.title, about.author, about.comments, about.last_modified_by = title[:255], "", "", ""
    about.created = about.modified = datetime.datetime.now(datetime.timezone.utc)
    about.language = _LOCALES.get(current(), current())
    for language in word.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), about.language)
    page = word.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm((21 - TEXT_WIDTH_CM) / 2)
    page.top_margin = page.bottom_margin = Cm(2)
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    number = f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    footer._p.append(parse_xml(number))
    _add_styles(word.styles)
    return word


def _add_styles(styles: Any) -> None:
    normal = styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10)
    normal.paragraph_format.space_before = normal.paragraph_format.space_after = Pt(4)
    normal.paragraph_format.line_spacing = 1
    styles["Caption"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    styles["Caption"].font.bold = False
    for name, size, space in (("Table Text", 8, 1), ("Table Gap", 3, 0), ("toc 1", 10, 1)):
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size = normal, Pt(size)
        style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(space)
    for name, (colour, bold) in _CHARACTERS.items():
        font = styles.add_style(character_style(name), WD_STYLE_TYPE.CHARACTER).font
        font.color.rgb, font.bold = RGBColor.from_string(colour), bold or None
        if name == "code":
            font.name, font.size = "Consolas", Pt(8)
