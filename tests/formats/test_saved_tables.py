"""Tables as people save them give the clean file's result, or a message that names the doubt."""

import io

import openpyxl
import pytest
from cauce.engine.errors import CauceError
from cauce.engine.fields import FIELDS
from cauce.engine.formats.hecras.plan import read_plan
from cauce.engine.formats.standards import read_standard, shipped
from cauce.engine.headings import field_of
from cauce.engine.numbers import parse_groups, parse_list
from cauce.engine.steps.records import Edit
from cauce.engine.steps.tools import TOOLS
from cauce.engine.table import Feature, Table
from ras_project import project
from table_samples import SAMPLES, VARIANTS, fields, flat, rows_of, save, text, workbook


def read(kind, folder, content):
    return flat(SAMPLES[kind][0](save(folder, content)))


@pytest.mark.parametrize("kind", SAMPLES)
def test_every_variant_reads_as_the_clean_file(kind, tmp_path):
    rows, differ = rows_of(kind), {}
    clean = read(kind, tmp_path, text(rows))
    assert any(isinstance(leaf, float) and leaf % 1 for leaf in clean)
    for name, variant in VARIANTS.items():
        try:
            found = read(kind, tmp_path, variant(rows))
        except CauceError as error:
            found = str(error)
        if found != clean:
            differ[name] = found
    assert not differ


@pytest.mark.parametrize("kind", [k for k in SAMPLES if k not in ("rainfall", "pumps")])
def test_of_two_sheets_neither_is_taken_for_being_the_first(kind, tmp_path):
    with pytest.raises(CauceError, match="each of the sheets"):
        read(kind, tmp_path, workbook(rows_of(kind), rows_of(kind)))


@pytest.mark.parametrize(
    ("kind", "content", "doubt"),
    [
        ("inventory", "span_m;q_m3s\n1.250;2,5", "point in “1.250”"),
        ("inventory", "z_inlet;barrels\n980;1\n1.020;2", "point in “1.020”"),
        ("inventory", "span_m,rise_m,q_m3s\n1,5,2,\n", "more values"),
        ("inventory", "span_m rise_m q_m3s\n1.5 2 3\n1.5 3", "fewer values"),
        ("inventory", 'road,span_m\nA,1\n"B,2\nC,3', "quote opens at line 3"),
        ("inventory", "span_m,q_m3s\ncm,m3/s\n150,2", "cm contradicts the heading span_m"),
        ("inventory", workbook([["span_m", "q_m3s"], ["1", "=1+1"]]), "cell B2 has no result"),
        ("flood", "minute;q_m3s\n0;1,5\n60;1.250\n120;3", "point in “1.250”"),
        ("flood", "minute;q_m3s\n0;1.5\n60;1,250\n120;3", "comma in “1,250”"),
        ("flood", "minute,q (l/s)\n0,1\n60,5\n120,3", "minute and q_m3s"),
        ("idf", "mm/h;10 años;50 años\n60 min;30;40\n1.440 min;3;4", "point in “1.440”"),
        ("cells", "cuenca,distance_m,area_km2\n1,5,2\n2,6,3", "meant as id"),
        ("pools", "id,z_pool,area_m2,volume_hm3,q_m3s\n1,0,1,0,0\n1,1,2,3,4", "as volume_m3"),
        ("land cover", "class,cn,% impermeable\n1,70,35", "meant as imperv_pct"),
        ("land cover", "class,cn_a,CN grupo B\n1,70,80", "meant as cn_b"),
        ("roughness", "class,n", "only headings"),
        ("storm", "minute,rain_mm\n1e308,2\n20,5", "beyond any real value"),
        ("road profile", "progresiva,cota,rasante\n0,1,2\n9,2,3", "mean the same"),
        ("survey", "x,z,Coef. Manning\n0,3,0.03\n4,0,0.03", "meant as n"),
        ("sieves", "mm,% pasa M1,% pasa M2\n1,10,20\n5,90,95", "several samples"),
        ("pumps", "q_ls,head_m,Efic. (%)\n0,30,0\n9,20,70", "meant as eff_pct"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "xlsx",
)
def test_a_doubt_is_named(kind, content, doubt, tmp_path):
    with pytest.raises(CauceError, match=doubt):
        read(kind, tmp_path, content)


def test_thousands_are_read_where_another_number_proves_them(tmp_path):
    rows = fields(save(tmp_path, "z_inlet;z_road\n3.812;3.815,5"))
    assert (rows[0]["z_inlet"], rows[0]["z_road"]) == (3812, 3815.5)


def test_a_total_is_left_out_but_not_a_basin_called_so(tmp_path):
    table = "name,area_km2,cn\nA,2,70\nB,3,80\nTotal,5,{}"
    assert [len(fields(save(tmp_path, table.format(cn)))) for cn in ("", 76)] == [2, 3]


@pytest.mark.parametrize("page", ["cp850", "mac_roman"])
def test_the_other_csv_files_of_excel(page, tmp_path):
    assert fields(save(tmp_path, "road,span_m\nCañón,2".encode(page)))[0]["road"] == "Cañón"


def test_cells_shown_in_per_cent(tmp_path):
    book = openpyxl.Workbook()
    for row in (("imperv_pct", "slope_bed"), (0.35, 0.02)):
        book.active.append(row)
    for cell in book.active[2]:
        cell.number_format = "0%"
    book.save(data := io.BytesIO())
    (row,) = fields(save(tmp_path, data.getvalue()))
    assert (row["imperv_pct"], row["slope_bed"]) == (35, 0.02)


def layer(**values):
    return Table(dict.fromkeys(values, "text"), [Feature(values)])


def test_numbers_held_as_text_in_a_layer():
    given = layer(**{"Span (m)": " 1,5\xa0", "Z_INLET": "3 812,25", "barrels": "2,0"})
    (record,) = Edit(given, "size", ()).records
    assert [record.number(name) for name in ("span_m", "z_inlet", "barrels")] == [1.5, 3812.25, 2]


def test_every_field_is_its_own_heading():
    assert [name for name in FIELDS if field_of(name.upper()) != name] == []


@pytest.mark.parametrize("heading", ["maning_n", "n", "n_manning", "slope_bar (%)", "barrel"])
def test_a_column_that_nearly_names_a_field_is_not_passed_over_in_silence(heading):
    given = layer(shape="box", span_m="2", rise_m="1.5", q_m3s="3", **{heading: "2"})
    (row,) = TOOLS["checkculverts"].run({"INPUT": given})["OUTPUT"].features
    assert f"“{heading}” is not read" in row.values["notes"]


@pytest.mark.parametrize("typed", ["0.3 12.5", "0,3; 12,5", "0,3 12,5", " 0.3,\xa012.5; "])
def test_lists(typed):
    assert parse_list(typed, "SIZES") == [0.3, 12.5]


@pytest.mark.parametrize("typed", ["10,20", "10,20,30", "10,20, 30", "800 1.200", "1 200; 1 500"])
def test_a_list_that_reads_two_ways_is_refused(typed):
    with pytest.raises(CauceError, match=r"In SIZES, .* may "):
        parse_list(typed, "SIZES")


def test_pairs_share_their_marks():
    assert parse_groups("0:3.812 4:3.810,5", 2, "ground") == [(0, 3812), (4, 3810.5)]


@pytest.mark.parametrize("page", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_standard_and_a_plan_saved_by_notepad(page, tmp_path):
    standard, plan = shipped("peru_mtc"), project(tmp_path)
    before = read_standard(standard), read_plan(plan).reaches
    (tmp_path / standard.name).write_bytes(standard.read_bytes())
    for file in tmp_path.iterdir():
        content = file.read_bytes().decode("utf-8" if file.suffix == ".toml" else "cp1252")
        file.write_bytes(content.encode(page, "replace"))
    assert read_standard(tmp_path / standard.name).catalogue == before[0].catalogue
    assert read_plan(plan).reaches == before[1]


def test_decimal_commas_in_the_list_of_a_standard(tmp_path):
    with pytest.raises(CauceError, match="decimal commas"):
        read_standard(save(tmp_path, "format = 1\nsizes = [1,2, 1,5]"))


def test_blank_properties_of_ice_are_no_ice(tmp_path):
    clean = read_plan(project(tmp_path)).reaches
    ice = "Ice Thickness={}\nIce Mann=,,\nIce Specific Gravity=0.916\nIce Is Channel=0\nBank Sta"
    assert read_plan(project(tmp_path, "Bank Sta", ice.format(",,"))).reaches == clean
    with pytest.raises(CauceError, match="has ice"):
        read_plan(project(tmp_path, "Bank Sta", ice.format(",0.3,")))
