import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil
import pytest
from cauce.engine.errors import CancelledError, CauceError
from cauce.engine.progress import SILENT, Progress
from cauce.engine.worker import environment
from cauce.engine.worker.child import clean_environment
from cauce.engine.worker.client import Worker
from synthetic import run, table

PYTHON = Path(sys.executable)
INPUTS = {"INPUT": table(q_m3s=[1.0, 9.0], name=["Ñaña\n“3”", None])}


@pytest.fixture
def worker():
    made = Worker()
    yield made
    made.stop()


def test_the_worker_gives_what_the_step_gives_and_stays_alive(worker):
    assert worker.run(PYTHON, "size", INPUTS, SILENT) == run("size", **INPUTS)
    first = worker.pid
    with pytest.raises(CauceError, match="INPUT is missing"):
        worker.run(PYTHON, "size", {}, SILENT)
    assert worker.pid == first and psutil.pid_exists(first)


def test_cancel_kills_the_worker_and_the_next_run_starts_another(worker):
    started = []
    progress = Progress(info=lambda text: started.append(worker.pid))
    with pytest.raises(CancelledError):
        worker.run(PYTHON, "size", INPUTS, progress, lambda: bool(started))
    assert not psutil.pid_exists(started[0])
    assert worker.run(PYTHON, "size", INPUTS, SILENT) == run("size", **INPUTS)


def test_a_worker_that_dies_gives_a_message_and_is_restarted(worker):
    many = {"INPUT": table(q_m3s=[5.0] * 20_000)}
    killer = Progress(info=lambda text: psutil.Process(worker.pid).kill())
    with pytest.raises(CauceError, match="stopped unexpectedly"):
        worker.run(PYTHON, "size", many, killer)
    assert worker.run(PYTHON, "size", INPUTS, SILENT) == run("size", **INPUTS)


def test_a_worker_that_dies_before_it_takes_a_job_is_replaced_without_an_error(worker):
    expected, said = worker.run(PYTHON, "size", INPUTS, SILENT), []
    # A dying process looks alive for a moment. A suspended one does so until it is killed.
    dying = psutil.Process(worker.pid)
    dying.suspend()
    death = threading.Timer(0.3, dying.kill)
    death.start()
    assert worker.run(PYTHON, "size", INPUTS, Progress(info=said.append)) == expected
    death.join()
    assert worker.pid != dying.pid and said[0] == "The worker had stopped; starting a new one."


def test_a_job_that_kills_a_worker_in_use_is_not_tried_again(worker):
    worker.run(PYTHON, "size", INPUTS, SILENT)
    first, many = psutil.Process(worker.pid), {"INPUT": table(q_m3s=[5.0] * 20_000)}
    with pytest.raises(CauceError, match="stopped unexpectedly"):
        worker.run(PYTHON, "size", many, Progress(info=lambda text: first.kill()))
    assert worker.pid is None


def test_a_busy_worker_does_not_outlive_its_parent(root):
    script = (
        "import conftest, os, sys, synthetic\n"
        "from cauce.engine.worker.client import *\n"
        "worker = Worker()\n"
        "def leave(text): print(worker.pid, flush=True); os._exit(0)\n"
        "many = {'INPUT': synthetic.table(q_m3s=[5.0] * 100_000)}\n"
        "worker.run(sys.executable, 'size', many, Progress(info=leave))"
    )
    pid = int(subprocess.check_output([sys.executable, "-c", script], cwd=root / "tests"))

    def is_running():
        return Path(f"/proc/{pid}").exists() and " Z " not in Path(f"/proc/{pid}/stat").read_text()

    for _ in range(200):
        if is_running():
            time.sleep(0.1)
    assert not is_running()


def test_an_interpreter_that_is_missing_or_bare_is_named(worker, tmp_path):
    with pytest.raises(CauceError, match="cannot be started"):
        worker.run(tmp_path / "python", "size", INPUTS, SILENT)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    with pytest.raises(CauceError, match="lacks a library"):
        worker.run(tmp_path / "bare" / "bin" / "python", "size", INPUTS, SILENT)


def test_the_paths_of_qgis_do_not_reach_the_worker(monkeypatch):
    names = {"PYTHONHOME", "PYTHONPATH", "PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"}
    for name in names:
        monkeypatch.setenv(name, "/qgis")
    assert (
        not names & set(clean_environment()) and clean_environment()["PATH"] == os.environ["PATH"]
    )


@pytest.mark.parametrize(
    ("executable", "prefix", "python"),
    [
        ("bin/qgis-bin.exe", "apps/Python312", "apps/Python312/python.exe"),
        (
            "QGIS.app/Contents/MacOS/QGIS",
            "QGIS.app/Contents/MacOS",
            "QGIS.app/Contents/MacOS/bin/python3",
        ),
        ("usr/bin/qgis", "usr", "usr/bin/python3.12"),
    ],
)
def test_the_interpreter_is_found_when_the_executable_is_qgis(tmp_path, executable, prefix, python):
    for name in (executable, python):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert (
        environment.base_python(tmp_path / executable, tmp_path / prefix, (3, 12))
        == tmp_path / python
    )


def test_a_failed_install_is_said_and_is_not_taken_for_an_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("CAUCE_CACHE", str(tmp_path))
    monkeypatch.delenv("CAUCE_PYTHON", raising=False)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    with pytest.raises(CauceError, match="could not be installed"):
        environment.build(SILENT)
    assert environment.existing() is None
