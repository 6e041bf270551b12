"""Whatever a parser is given, it returns finite values or raises Cauce's own error.

CAUCE_EXAMPLES multiplies the number of examples, for a long run.
"""

import contextlib
import io
import os
import zipfile

import pytest
from cauce.engine import notes
from cauce.engine.errors import CauceError
from cauce.engine.formats import section_text
from cauce.engine.formats.pump_curves import curves_from
from cauce.engine.formats.road_profile import read_station
from cauce.engine.formats.standards import read_standard, shipped
from cauce.engine.formats.surveyed_sections import pairs_from_text
from cauce.engine.numbers import MIXED, decimal_mark, parse_groups, parse_list, parse_number
from cauce.engine.steps.pipe_walls import fittings
from cauce.engine.steps.profile_floods import typed_list
from cauce.engine.steps.records import Record
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from table_samples import SAMPLES, fields, is_finite, rows_of, save, text, workbook

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
FIGURES = ["0", "1", "-1", "2.5", "2,5", "1.250", "1,250", "1e308", "1e-320", "1e999", "9" * 400]
WORDS = ["", "nan", "inf", "-", "%", "²", "٣", "m", "total", "pan", "1+000", '"', "\u200b", "\0"]
CELLS = st.sampled_from(FIGURES) | st.sampled_from(WORDS) | st.text(max_size=4)
SIGNS = st.sampled_from([*" :;,|=+\n", "elbow_90", "enlargement_", " x "])
TYPED = st.lists(st.tuples(CELLS, SIGNS).map("".join), max_size=6).map(lambda p: "".join(p)[:-1])
PARSERS = (
    *(lambda t, mark=mark: parse_number(t, mark) for mark in (None, ".", ",", ".,", ",.", MIXED)),
    lambda t: parse_list(t, "SIZES"),
    lambda t: parse_groups(t, 3, "blocks"),
    lambda t: typed_list(t, "FLOWS"),
    lambda t: pairs_from_text(t, "ground"),
    lambda t: read_station(t, None),
    lambda t: fittings(Record.scratch("pipes", {"fittings": t}), "fittings"),
    section_text.from_text,
    curves_from,
    notes.parse,
)


def seeded(examples):
    return settings(
        max_examples=examples * int(os.environ.get("CAUCE_EXAMPLES", "1")),
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def check(parser, value):
    with contextlib.suppress(CauceError):
        assert is_finite(parser(value))


@seeded(150)
@given(TYPED)
def test_typed_text(typed):
    for parser in PARSERS:
        check(parser, typed)


@seeded(60)
@given(
    st.lists(st.tuples(st.integers(-(10**9), 10**9), st.integers(0, 4)), min_size=1, max_size=4),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ",")]),
)
def test_numbers_in_one_style_are_read_rightly_unless_nothing_shows_the_style(figures, style):
    marks = str.maketrans({",": style[0], ".": style[1]})
    values = [whole / 10**places for whole, places in figures]
    texts = [f"{whole / 10**places:,.{places}f}".translate(marks) for whole, places in figures]
    mark = decimal_mark(texts)
    if mark or style[0] != ".":  # alone, 1.250 is a decimal
        with contextlib.suppress(CauceError):
            assert [parse_number(each, mark) for each in texts] == values


@pytest.mark.parametrize("kind", SAMPLES)
@seeded(20)
@given(
    st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), CELLS), min_size=1, max_size=4),
    st.sampled_from(";;;,\t "),
    st.sampled_from([9, 9, 9, 2, 1]),
)
def test_a_table_with_any_cells(tmp_path, kind, changes, separator, length):
    rows = rows_of(kind)[:length]
    for row, column, cell in changes:
        rows[-1 - row % len(rows)][column % len(rows[0])] = cell
    check(SAMPLES[kind][0], save(tmp_path, text(rows, separator)))


@seeded(30)
@given(st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"sep=;\n"]), st.binary(max_size=60))
def test_any_bytes(tmp_path, start, data):
    for reader in (*(reader for reader, _ in SAMPLES.values()), read_standard):
        check(reader, save(tmp_path, start + data))


@pytest.fixture(scope="module")
def parts():
    with zipfile.ZipFile(io.BytesIO(workbook(rows_of("inventory")))) as book:
        return {name: book.read(name).decode() for name in book.namelist() if "theme" not in name}


@seeded(30)
@given(st.integers(0, 20), st.integers(0, 9999), st.integers(0, 9), CELLS)
def test_a_damaged_workbook(tmp_path, parts, index, start, length, patch):
    chosen = [*parts, *["xl/worksheets/sheet1.xml"] * 21][index]
    with zipfile.ZipFile(data := io.BytesIO(), "w") as book:
        for name, xml in parts.items():
            at = start % len(xml)
            book.writestr(name, xml[:at] + patch + xml[at + length :] if name == chosen else xml)
    check(fields, save(tmp_path, data.getvalue()))


STANDARD = shipped("peru_mtc").read_text(encoding="utf-8").splitlines()
VALUES = [*FIGURES, "nan", "inf", "true", '""', '"box"', "[]", "[[]]", "[1, 2]", "{}", "1979-05-27"]


@seeded(40)
@given(
    st.sampled_from([n for n, line in enumerate(STANDARD) if "=" in line and line[0] != "#"]),
    st.sampled_from(VALUES),
)
def test_a_standard_with_any_value(tmp_path, number, value):
    lines = list(STANDARD)
    lines[number] = f"{lines[number].partition('=')[0]}= {value}"
    check(lambda path: {**vars(read_standard(path)), "rules": ()}, save(tmp_path, "\n".join(lines)))
