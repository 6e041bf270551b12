"""The manual's commands, as they are printed."""

import shlex

import docx
from cauce.engine.cli import main
from cauce.engine.formats.layers import read_layer
from recipes import blocks, write_inputs
from synthetic import rows


def test_the_command_line_recipes_run(tmp_path, monkeypatch):
    write_inputs(tmp_path)
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks("sh")).replace("\\\n", " ").splitlines():
        if line.startswith("cauce "):
            assert main(shlex.split(line)[1:]) == 0, line

    for name in ("study.html", "design.html", "design.xlsx", "design.dxf", "quantiles.html"):
        assert (tmp_path / name).stat().st_size
    (usual,) = rows(read_layer("design.gpkg|layername=crossings"))
    (wetter,) = rows(read_layer("wetter_sized.gpkg"))
    assert round(wetter["q_m3s"] / usual["q_m3s"], 3) == 1.2  # the rational method is linear
    text = "\n".join(paragraph.text for paragraph in docx.Document("memoria.docx").paragraphs)
    assert "Resumen y ubicación" in text and "cambia los valores" not in text
