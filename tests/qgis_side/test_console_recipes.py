"""The manual's Python, as it is printed."""

import os
import subprocess
import zipfile

import recipes
from qgis import core


def test_the_console_recipes_run(tmp_path, monkeypatch):
    import processing

    subprocess.run([os.environ["CAUCE_PYTHON"], recipes.__file__, tmp_path], check=True)
    monkeypatch.chdir(tmp_path)
    console = {"processing": processing}
    try:
        for block in recipes.blocks("python"):
            exec(block, console)
        (row,) = console["sized"].getFeatures()
        assert (row["q_m3s"], row["structure"]) == (2.5, "culvert")
    finally:
        console.clear()
        core.QgsProject.instance().clear()

    for name in ("crossings.gpkg", "report.html", "obras.xlsx", "obras.dxf"):
        assert (tmp_path / name).stat().st_size
    with zipfile.ZipFile(tmp_path / "memoria.docx") as report:
        text = report.read("word/document.xml").decode()
    assert "Dado por el ingeniero" in text and "cambia los valores" not in text
