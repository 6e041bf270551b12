"""The calculation report: its chapters, in order."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..fields.ditches import is_relief
from ..progress import Progress
from ..table import Table
from . import schedules, structure_lines
from .basis import Provenance, assumptions, repetition
from .conclusions import conclusions
from .crossing_sheet import crossing_sheet
from .document import Block, Document, Heading, PageBreak, Paragraph, Picture, Verbatim, joined
from .maps import study_map
from .rainfall import idf_blocks, record_blocks
from .sheets import Values
from .site_visit import field_sheet, site_visit
from .study import MOST_DRAWN, Study
from .warning_list import warning_list
from .workings import Calculation, calculation


@dataclass(frozen=True)
class Sheet:
    """What is known of one crossing, beyond the study."""

    values: Values
    withheld: Collection[str]  # the stages whose working would not give these values
    figures: Sequence[Picture]


@dataclass(frozen=True)
class LayerChapter:
    title: str
    table: Table
    write: Callable[[Table, Study], Iterable[Block]]


def study_document(
    study: Study,
    sheets: Sequence[Sheet],
    chapters: Sequence[LayerChapter],
    run: Provenance,
    progress: Progress,
) -> Document:
    if chapters and not sheets:
        parts = (
            _chapters(study, chapters),
            _warnings(study, [], run, chapters),
            repetition(study, run),
        )
        return Document(study.title, [block for part in parts for block in part], has_contents=True)
    rows = [sheet.values for sheet in sheets]
    worked = list(_calculations(study, sheets, progress.part(0.0, 0.3)))
    blocks = list(_summary(study, rows, run))
    progress.at(0.7)
    blocks += assumptions(study, run, rows)
    blocks += _rainfall(study, progress.part(0.7, 0.9))
    blocks += schedules.basins(rows)
    blocks += schedules.schedule(worked)
    blocks += schedules.existing_structures(rows)
    blocks += schedules.bridges(rows)
    blocks += _chapters(study, chapters)
    blocks += _warnings(study, rows, run, chapters)
    blocks += site_visit(_rows(study, "ROAD_FLAGS"), {row["structure"] for row in rows})
    blocks += conclusions(worked)
    if sheets:
        blocks += (PageBreak(), Heading("Calculation sheets"))
    if sum(row["z_natural"] is not None for row in rows) > MOST_DRAWN:
        blocks.append(Paragraph(f"Only the {MOST_DRAWN} bridges of the greatest flow are drawn."))
    if sum(map(is_relief, rows)) > MOST_DRAWN:
        text = f"Only the {MOST_DRAWN} relief culverts of the greatest flow are drawn."
        blocks.append(Paragraph(text))
    for index, sheet in enumerate(progress.part(0.9, 1.0).each(sheets)):
        compared = study.compared and study.compared.features[index].values
        remarks = structure_lines.comparisons(compared) if compared else []
        page = list(crossing_sheet(index, worked[index], sheet.figures, remarks, study.standard))
        blocks += page if index else page[1:]  # the first shares its page with the chapter's title
    blocks += (*field_sheet(), *repetition(study, run))
    return Document(study.title, blocks, has_contents=True)


def _chapters(study: Study, chapters: Sequence[LayerChapter]) -> Iterator[Block]:
    for chapter in chapters:
        yield from (Heading(chapter.title), *chapter.write(chapter.table, study))


def _rows(study: Study, layer: str) -> list[Values]:
    return [f.values for f in study.layers[layer].features] if layer in study.layers else []


def _calculations(
    study: Study, sheets: Sequence[Sheet], progress: Progress
) -> Iterator[Calculation]:
    methods: dict[str, dict[str, list[Values]]] = defaultdict(lambda: defaultdict(list))
    for layer in ("SCOUR_METHODS", "RIPRAP_METHODS"):
        for row in _rows(study, layer):
            methods[str(row["crossing"])][layer].append(row)
    for index, sheet in enumerate(progress.each(sheets)):
        own = methods[str(sheet.values["id"])]
        yield calculation(study, sheet.values, index, sheet.withheld, own)


def _summary(study: Study, rows: Sequence[Values], run: Provenance) -> Iterator[Block]:
    counts = Counter(row["status"] for row in rows)
    yield Heading("Summary and location")
    yield Paragraph(
        joined(
            f"The study has {len(rows)} crossings, of which {counts['warning']} have warnings and "
            f"{counts['error']} have errors.",
            f"The standard is {study.standard.name}.",
            "The figures must be checked on site.",
        )
    )
    if run.is_rebuilt:
        yield Paragraph(
            "This report was written from saved layers. Their results were computed again with "
            "the report's inputs and settings, and any difference is among the warnings."
        )
    if study.relief:
        caption = joined("Location map.", Verbatim(study.relief.crs_name))
        yield Picture(study_map(study), caption)
    elif any(feature.wkb for feature in study.layers["CROSSINGS"].features):
        yield Picture(study_map(study), "Location map, without relief: no DEM was given.")
    else:
        yield Paragraph("There is no map, because the crossings have no geometry.", "minor")


def _rainfall(study: Study, progress: Progress) -> Iterator[Block]:
    yield Heading("Rainfall")
    if not study.gauges:
        yield Paragraph("No rainfall was given, so the design flows are not worked or checked.")
    periods = sorted({kind.years for kind in study.standard.classes.values()})
    for record in progress.part(0.0, 0.5).each(list(study.records.values())):
        yield from record_blocks(record, study.periods, 2)
    for code, gauge in progress.part(0.5, 1.0).each(list(study.gauges.items())):
        yield Heading(joined("IDF curves", Verbatim(code)), 2)
        yield from idf_blocks(gauge, periods, study.records.get(code))


def _warnings(
    study: Study, rows: Sequence[Values], run: Provenance, chapters: Sequence[LayerChapter]
) -> Iterator[Block]:
    of_rain = (text for gauge in study.gauges.values() for text in gauge.warnings)
    others = {chapter.title: [f.values for f in chapter.table.features] for chapter in chapters}
    return warning_list(rows, list(dict.fromkeys((*run.warnings, *of_rain))), others)
