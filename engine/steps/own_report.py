"""A tool's chapter of the calculation report, as a page of its own."""

from __future__ import annotations

import importlib
from typing import Any

from ..report.document import Document, Paragraph
from ..report.web_page import web_page
from ..table import Table
from .parameters import Inputs, Outputs
from .report_layers import completed


def own_report(inputs: Inputs, title: str, writer: str, *tables: Table, **options: Any) -> Outputs:
    """The output REPORT, if it is wanted.

    ``writer`` names a function of ``engine.report``, since those that plot are slow to load.
    """
    if "REPORT" not in inputs["WANTED"]:
        return {}
    module, function = writer.split(".")
    write = getattr(importlib.import_module(f"..report.{module}", __package__), function)
    statuses = [feature.values["status"] for table in tables for feature in table.features]
    count = Paragraph(
        f"Of {len(statuses)} rows, {statuses.count('warning')} have warnings and "
        f"{statuses.count('error')} have errors: see their notes."
    )
    blocks = [count] * (set(statuses) != {"ok"})
    blocks += write(*map(completed, tables), **options)
    return {"REPORT": web_page(Document(title, blocks))}
