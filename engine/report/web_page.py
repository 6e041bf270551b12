"""A document as self-contained HTML that prints on A4. Every text is escaped."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import jinja2

from ..language import current
from ..progress import SILENT, Progress
from .document import Document, cells, said
from .pictures import size_cm


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(said=said, cells=cells, size_cm=size_cm)
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template("page.html")


def web_page(document: Document, progress: Progress = SILENT) -> str:
    return _template().render(
        document=document,
        blocks=enumerate(progress.each(document.blocks)),
        language=current(),
        contents_title="Contents",
    )
