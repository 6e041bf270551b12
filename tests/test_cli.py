import os
import sqlite3
import subprocess
import sys

import numba
import pytest
from cauce.engine.cli import main
from cauce.engine.example import write_example
from cauce.engine.formats.layers import read_layer
from synthetic import dem, layer, rows, valley


def test_pip_installs_a_command_that_runs_a_study_without_qgis(root, tmp_path):
    target = tmp_path / "site"
    install = ["install", "--quiet", "--no-deps", "--target", str(target), str(root)]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    terrain, road, rain = write_example(tmp_path / "datos año")
    command = [target / "bin" / "cauce", "study", "--dem", terrain, "--roads", road]
    command += ["--rainfall", rain, "--min-area", "1", "--output", tmp_path / "study.gpkg"]
    subprocess.run(command, check=True, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(target)})
    found = rows(read_layer(f"{tmp_path}/study.gpkg|layername=crossings"))
    assert len(found) > 5 and all(row["span_m"] for row in found)
    assert "Schedule of structures" in (tmp_path / "study.html").read_text(encoding="utf-8")
    version = sqlite3.connect(tmp_path / "study.gpkg").execute("pragma user_version").fetchone()
    assert version == (10200,)


def test_a_table_in_a_csv_is_sized_and_keeps_its_columns(tmp_path):
    (tmp_path / "in.csv").write_text("Obras\n\nfid;Lugar;Q_M3S\n7;=1+1;0,4\n7;Ñaña;9,0\n", "cp1252")
    assert (
        main(["size", "--input", str(tmp_path / "in.csv"), "--output", str(tmp_path / "o.gpkg")])
        == 0
    )
    found = rows(read_layer(str(tmp_path / "o.gpkg")))
    assert [(r["fid"], r["Lugar"], r["q_m3s"]) for r in found] == [
        ("7", "=1+1", 0.4),
        ("7", "Ñaña", 9),
    ]


def test_stations_come_from_the_m_values_of_a_file(tmp_path):
    (tmp_path / "road.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="road"><SrcDataSource relativeToVRT="1">road.csv'
        f"</SrcDataSource><LayerSRS>{layer([]).crs}</LayerSRS></OGRVRTLayer></OGRVRTDataSource>"
    )
    (tmp_path / "road.csv").write_text('WKT,name\n"LINESTRING M (5 200 7000, 1005 200 8000)",A\n')
    terrain = dem(tmp_path / "dem.tif", valley(), 1010, 1000, 10).path
    output = str(tmp_path / "o.gpkg")
    assert (
        main(
            [
                "crossings",
                "--dem",
                terrain,
                "--roads",
                str(tmp_path / "road.vrt"),
                "--output",
                output,
            ]
        )
        == 0
    )
    assert rows(read_layer(f"{output}|layername=crossings"))[0]["station"] == "7+500.0"


@pytest.mark.parametrize("overwrite", [[], ["--overwrite"]])
def test_a_failure_says_one_line_and_leaves_earlier_results(tmp_path, capsys, overwrite):
    (tmp_path / "rain.csv").write_text("1990,5\n1991,6\n")
    (tmp_path / "o.gpkg").write_text("earlier")
    arguments = ["--rainfall", str(tmp_path / "rain.csv"), "--output", str(tmp_path / "o.gpkg")]
    assert main(["frequency", *arguments, *overwrite]) == 1
    *progress, failure = capsys.readouterr().err.splitlines()
    assert failure.startswith("cauce: ") and progress in ([], ["Fitting the distributions."])
    assert sorted(path.name for path in tmp_path.iterdir()) == ["o.gpkg", "rain.csv"]
    assert (tmp_path / "o.gpkg").read_text() == "earlier"


def test_damaged_compiled_code_is_compiled_again(tmp_path, monkeypatch, capsys):
    def compile_and_run(*_):
        """One small kernel stands for the terrain's, which take half a minute to compile."""
        answers.append(numba.njit(cache=True)(lambda: 7)())

    answers = []
    monkeypatch.setenv("CAUCE_CACHE", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "compiled"))
    monkeypatch.setattr("cauce.engine.cli.run", compile_and_run)
    compile_and_run()
    next(tmp_path.rglob("*.nbi")).write_bytes(b"")
    assert main(["idf", "--rainfall", "rain.csv", "--output", "idf.gpkg"]) == 0
    assert answers == [7, 7] and "compiling them again" in capsys.readouterr().err
