"""The command line and its drafts, when a run is stopped or cannot write."""

import contextlib
import os
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
from cauce.engine import sqlite_files
from cauce.engine.cli import main
from cauce.engine.drafts import Draft, put_in_place
from cauce.engine.errors import CauceError
from cauce.engine.formats.layers import read_layer
from synthetic import table

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def database(path, value, *pragmas):
    with contextlib.closing(sqlite3.connect(path)) as made:
        made.executescript(f"{';'.join(pragmas)}; CREATE TABLE t AS SELECT '{value}' AS v")


def value(path):
    with contextlib.closing(sqlite3.connect(path)) as opened:
        return opened.execute("SELECT v FROM t").fetchone()[0]


def in_child(root, script, *arguments):
    command = [sys.executable, "-c", f"import conftest, os, sys\n{script}", *map(str, arguments)]
    return subprocess.run(command, cwd=root / "tests", capture_output=True, text=True)


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(sqlite_files, "PATIENCE_SECONDS", 0.05)


@pytest.fixture
def frequency(rainfall, tmp_path):
    """A run whose two results exist."""
    database(tmp_path / "o.gpkg", "earlier")
    (tmp_path / "o.html").write_text("earlier")
    results = ["--output", str(tmp_path / "o.gpkg"), "--report", str(tmp_path / "o.html")]
    return ["frequency", "--rainfall", rainfall, *results, "--overwrite"]


@pytest.fixture
def quick(frequency, monkeypatch):
    """Without the computation, where only the writing is tried."""
    made = {"OUTPUT": table(q_m3s=[1.0]), "REPORT": "new"}
    monkeypatch.setattr("cauce.engine.steps.parameters.Tool.run", lambda *_: made)
    return frequency


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("stage", ["_inputs", "file_content"])
def test_a_signal_leaves_the_earlier_results(quick, tmp_path, monkeypatch, number, stage):
    before, usual = contents(tmp_path), signal.signal(number, signal.default_int_handler)
    monkeypatch.setattr(f"cauce.engine.cli_run.{stage}", lambda *_: signal.raise_signal(number))
    try:
        assert main(quick) == 128 + number
    finally:
        assert signal.signal(number, usual) is signal.default_int_handler
    assert contents(tmp_path) == before


def test_a_signal_that_comes_too_late_lets_all_the_results_arrive(quick, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGTERM))
    assert main(quick) == 0 and (tmp_path / "o.html").read_text() == "new"
    assert len(read_layer(str(tmp_path / "o.gpkg")).features) == 1


@pytest.mark.parametrize("fault", ["locked", "folder", "missing", "read-only"])
def test_a_bad_destination_is_refused_before_computing(
    frequency, tmp_path, capsys, monkeypatch, fault
):
    with contextlib.closing(sqlite3.connect(tmp_path / "o.gpkg")) as other:
        (tmp_path / "folder").mkdir()
        before = contents(tmp_path)
        if fault == "locked":
            other.execute("BEGIN IMMEDIATE")
        elif fault == "read-only":
            (tmp_path / "o.html").chmod(0o444)
            if os.access(tmp_path / "o.html", os.W_OK):  # root may write anything
                monkeypatch.setattr(os, "access", lambda path, _: Path(path).stat().st_mode & 0o200)
        else:
            frequency += [
                "--report",
                str(tmp_path / ("folder" if fault == "folder" else "a/b.html")),
            ]
        assert main(frequency) == 1
    (line,) = capsys.readouterr().err.splitlines()
    causes = {"folder": "not a file", "missing": "No such file"}
    assert causes.get(fault, fault) in line and contents(tmp_path) == before


def test_a_full_disk_is_told_of_the_destination(quick, tmp_path, capsys):
    import resource

    before, usual = contents(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, usual[1]))
    try:
        status = main(quick)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert status == 1 and contents(tmp_path) == before
    assert capsys.readouterr().err.startswith(f"cauce: {tmp_path}/o.gpkg cannot be written")
    assert main(quick) == 0


def test_a_fault_at_the_last_destination_puts_the_others_back(tmp_path):
    names = ("a.html", "new.html", "a.gpkg", "b.gpkg")
    (tmp_path / "a.html").write_text("earlier")
    for name in names[2:]:
        database(tmp_path / name, "earlier")
    with contextlib.ExitStack() as stack:
        drafts = [stack.enter_context(Draft(tmp_path / name)) for name in names]
        for draft in drafts[:3]:
            database(draft.path, "new")
        drafts[3].start_from_earlier(lambda: None)
        reader = stack.enter_context(contextlib.closing(sqlite3.connect(tmp_path / "b.gpkg")))
        reader.executescript("BEGIN; SELECT * FROM t")
        with pytest.raises(CauceError, match=r"b\.gpkg cannot be written \(database is locked"):
            put_in_place(drafts)
    assert contents(tmp_path).keys() == {"a.html", "a.gpkg", "b.gpkg"}
    assert (tmp_path / "a.html").read_text() == value(tmp_path / "a.gpkg") == "earlier"


def test_a_database_that_is_open_with_a_journal_is_replaced_under_its_reader(tmp_path):
    database(tmp_path / "a.gpkg", "earlier", "PRAGMA page_size=1024", "PRAGMA journal_mode=WAL")
    with contextlib.closing(sqlite3.connect(tmp_path / "a.gpkg", isolation_level=None)) as other:
        other.execute("UPDATE t SET v = 'edited'")
        with Draft(tmp_path / "a.gpkg") as draft:
            database(draft.path, "new")
            put_in_place([draft])
        assert other.execute("SELECT v FROM t").fetchall() == [("new",)]
    assert value(tmp_path / "a.gpkg") == "new"


def test_a_link_and_permissions_outlast_the_result(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    with Draft(tmp_path / "link") as draft:
        draft.path.write_text("new")
        put_in_place([draft])
    assert (tmp_path / "real").read_text() == "new" and (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


KILLED = """
from pathlib import Path
from cauce.engine.drafts import Draft, put_in_place
left, replace = int(sys.argv[2]), Path.replace
def counted(*paths):
    global left
    if (left := left - 1) < 0:
        os.kill(os.getpid(), 9)
    replace(*paths)
Path.replace = counted
with Draft(Path(sys.argv[1])) as draft:
    for suffix in (".shp", ".dbf"):
        draft.path.with_suffix(suffix).write_text("new")
    put_in_place([draft])
"""


@pytest.mark.parametrize("renames", range(4))
def test_a_kill_mixes_no_shapefile_and_the_next_run_tidies_up(root, tmp_path, renames):
    for name in ("a.shp", "a.dbf"):
        (tmp_path / name).write_text("earlier")
    before = contents(tmp_path)
    assert in_child(root, KILLED, tmp_path / "a.shp", renames).returncode == -9
    left = contents(tmp_path)
    assert "a.shp" not in left or before.items() <= left.items()
    with Draft(tmp_path / "other.html"):
        assert len(list(tmp_path.glob(".cauce-*"))) == 1
    assert contents(tmp_path) == before


def test_the_draft_of_a_living_run_is_left_alone(root, tmp_path):
    script = "from cauce.engine.drafts import *\nwith Draft(Path(sys.argv[1])): pass"
    with Draft(tmp_path / "a.html") as draft:
        draft.path.write_text("new")
        with Draft(tmp_path / "b.html"):
            assert in_child(root, script, tmp_path / "c.html").returncode == 0
        put_in_place([draft])
    assert contents(tmp_path) == {"a.html": b"new"}
