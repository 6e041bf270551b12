"""What the toolbox and the styles take from tables of their own must follow the declarations."""

import pytest
from cauce.engine.design.fords import FORD_SHAPES
from cauce.engine.errors import CauceError
from cauce.engine.fields import FIELDS, GROUPS
from cauce.engine.formats.layers import read_layer
from cauce.engine.formats.package import write_package
from cauce.engine.hydraulics.shapes import SHAPES
from cauce.engine.steps.declarations import dialogs
from cauce.engine.steps.declarations.tags import TAGS
from cauce.engine.steps.tools import TOOLS
from cauce.engine.styles import forms, layer_style
from cauce.engine.styles.looks import LOOKS
from cauce.engine.table import Feature, Table
from defusedxml import ElementTree


def test_every_tool_has_tags_in_both_languages():
    assert set(TOOLS) <= set(TAGS)
    assert all(english and spanish for english, spanish in TAGS.values())


@pytest.mark.parametrize("tool", TOOLS.values(), ids=TOOLS)
def test_a_dialog_opens_on_few_parameters_and_hides_none_that_is_required(tool):
    names = [parameter.name for parameter in tool.parameters]
    assert sum(not parameter.advanced for parameter in tool.parameters) <= 15
    assert not any(parameter.required and parameter.advanced for parameter in tool.parameters)
    assert set(dialogs._DETAILS.get(tool.name, ())) <= set(names)
    for index, parameter in enumerate(tool.parameters):
        assert not parameter.parent or parameter.parent in names[:index]


def test_styles_name_only_fields_groups_and_words_that_exist():
    needed = {name for look in LOOKS for name in look.needs}
    assert {*needed, *forms.WORDS, *forms._LONG, *forms._SUGGESTED} <= set(FIELDS)
    assert {group for groups in forms._TABS.values() for group in groups} <= set(GROUPS)
    assert set(forms.WORDS["shape"]) == {*SHAPES, *FORD_SHAPES}


@pytest.mark.parametrize("geometry", [None, "Point Z", "MultiLineString", "Polygon", "Unknown"])
def test_every_field_is_in_the_form_once_whatever_its_name(geometry):
    columns = dict.fromkeys((*FIELDS, 'a "b" <c> & d'), "text")
    style = ElementTree.fromstring(layer_style(columns, geometry, "OUTPUT"))
    assert sorted(f.get("name") for f in style.iter("attributeEditorField")) == sorted(columns)


def test_a_package_reads_back_and_a_missing_folder_gets_a_sentence(tmp_path):
    layers = {"OUTPUT": Table({"q_m3s": "real"}, [Feature({"q_m3s": 1.5})])}
    write_package(layers, tmp_path / "study.gpkg")
    assert read_layer(str(tmp_path / "study.gpkg")).features == layers["OUTPUT"].features
    with pytest.raises(CauceError, match="choose a folder that exists"):
        write_package(layers, tmp_path / "absent" / "study.gpkg")
    assert [path.name for path in tmp_path.iterdir()] == ["study.gpkg"]
