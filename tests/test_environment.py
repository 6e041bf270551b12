"""Building the private environment when things go wrong, with the real venv and pip."""

import os
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil
import pytest
from cauce.engine import compiled
from cauce.engine.errors import CancelledError, CauceError
from cauce.engine.language import tr
from cauce.engine.progress import SILENT, Progress
from cauce.engine.worker import child, environment, interpreters, libraries, lock
from cauce.engine.worker.libraries import Source
from tiny_library import index_at, pin_it, port, serving, use


@pytest.fixture
def wheels(tmp_path, monkeypatch):
    return pin_it(tmp_path, monkeypatch)


def refusal(match, **options):
    with pytest.raises(CauceError, match=match) as raised:
        environment.build(SILENT, **options)
    message = str(raised.value)
    assert not {"and", "the", "or"} & set(tr(message, "es").split())
    return message


def environments():
    return {path.name for path in environment.folder().parent.glob("env-*")}


def test_without_a_network_a_folder_of_wheels_does_and_a_repair_loses_nothing(wheels, monkeypatch):
    refusal("holds no wheels", source=Source(str(wheels.parent)))
    assert environments() == set()
    with port() as (_, nowhere):
        index_at(f"http://{nowhere}/simple", monkeypatch)
        python = environment.build(SILENT, source=Source(str(wheels)))
        refusal("could not be downloaded: check the connection", afresh=True)
    assert environment.existing() == python and environments() == {environment.folder().name}
    use(python)
    assert not environment.is_damaged()
    next(environment.folder().rglob("tiny.py")).write_text("")
    assert environment.is_damaged()
    python.unlink()
    python.symlink_to(wheels / "a Python that QGIS took with it")
    assert environment.existing() is None


def test_a_network_that_never_answers_is_given_up(wheels, monkeypatch):
    monkeypatch.setattr(libraries, "PATIENCE_SECONDS", 0.3)
    with port(listening=True) as (_, silent):
        index_at(f"http://{silent}/simple", monkeypatch)
        refusal("could not be downloaded")
    assert environments() == set()


def test_of_the_users_pip_settings_only_the_index_counts(wheels, tmp_path, monkeypatch):
    monkeypatch.delenv("PIP_NO_INDEX")
    for name, value in (("CONFIG_FILE", "pip.conf"), ("PREFIX", "other"), ("LOG", "log")):
        monkeypatch.setenv(f"PIP_{name}", str(tmp_path / value))
    # Were the file not read, pip would go to this proxy and not to the public index.
    with serving(wheels) as (index, asked), port() as (_, nowhere):
        monkeypatch.setenv("https_proxy", f"http://{nowhere}")
        (tmp_path / "pip.conf").write_text(
            f"[global]\nuser = true\nquiet = 2\nrequire-virtualenv = true\nno-cache-dir = true\n"
            f"index-url = http://{nowhere}\n[install]\nindex-url = http://{index}/simple\n"
            f"target = {tmp_path / 'other'}\nno-binary = :all:\nrequire-hashes = true\n"
        )
        use(environment.build(SILENT))
    assert asked[0] == "/simple/tiny/" and not (tmp_path / "other").exists()


def test_nothing_is_compiled_from_source(wheels, monkeypatch):
    with serving(wheels, offers="tiny-1.0.tar.gz") as (index, asked):
        index_at(f"http://{index}/simple", monkeypatch)
        refusal("no wheel of tiny==1.0 for this system")
    assert asked == ["/simple/tiny/"]


def test_a_proxy_that_refuses_the_password_is_named_without_it(wheels, monkeypatch):
    with serving(wheels) as (proxy, _), port() as (_, nowhere):
        index_at(f"https://{nowhere}/simple", monkeypatch)
        source = Source(proxy=f"http://ana:secreto@{proxy}")
        assert "secreto" not in refusal("did not accept the user name", source=source)
    said = libraries.explain(f"ERROR: Failed to parse: {source.proxy}", source)
    assert "Failed to parse" in said and "secreto" not in said + repr(source)


def test_a_full_disk_is_found_before_anything_is_downloaded(wheels, monkeypatch):
    monkeypatch.setattr(environment, "NEEDED_BYTES", 2 * shutil.disk_usage(wheels).total)
    refusal("GB free: free some space")
    monkeypatch.setenv("CAUCE_CACHE", str(environment.REQUIREMENTS / "under a file"))
    refusal("cannot write in")


@pytest.mark.parametrize(
    ("log", "cure"),
    [
        ("due to an OSError: [Errno 28] No space left on device", "The disk filled up"),
        ("HINT: this system does not have Windows Long Path support enabled.", "to a short one"),
        ("connection broken by 'SSLError([SSL: CERTIFICATE_VERIFY_FAILED]", "set PIP_CERT"),
        ("connection broken by 'ProxyError('Cannot connect to proxy.'", "working HTTP proxy"),
        ("ModuleNotFoundError: No module named 'pip'", "install python3-venv"),
        ("ERROR: No matching distribution found for tiny==1.0", "download the wheels again"),
    ],
)
def test_each_complaint_of_pip_has_its_cure(log, cure):
    message = libraries.explain(log, Source("wheels"))
    assert cure in message and cure not in tr(message, "es")


def test_a_window_that_dies_takes_pip_with_it_and_the_next_one_builds(wheels, root, monkeypatch):
    script = (
        "import conftest, pathlib, sys\n"
        "from cauce.engine.worker import environment as e\n"
        "e.REQUIREMENTS, e.NEEDED_BYTES = pathlib.Path(sys.argv[1]), 0\n"
        "e.build(e.Progress())"
    )
    said, built = [], []

    def second_window():
        built.append(environment.build(Progress(info=said.append), source=Source(str(wheels))))

    with port(listening=True) as (listener, silent):
        index_at(f"http://{silent}/simple", monkeypatch)
        command = [sys.executable, "-c", script, environment.REQUIREMENTS]
        with subprocess.Popen(command, cwd=root / "tests") as first, listener.accept()[0] as line:
            (pip,) = psutil.Process(first.pid).children()
            assert environment.existing() is None
            second = threading.Thread(target=second_window)
            second.start()
            while not said:
                time.sleep(0.01)
            first.kill()
            line.settimeout(20)  # less than pip's own
            while line.recv(4096):
                pass
            second.join()
    assert not pip.is_running() or pip.status() == psutil.STATUS_ZOMBIE
    assert said[0].startswith("Waiting for another window") and built == [environment.existing()]
    use(built[0])
    said.clear()
    second_window()
    assert said == []


def test_cancel_leaves_nothing_whether_waiting_or_building(wheels):
    with lock.changing(SILENT, lambda: False), pytest.raises(CancelledError):
        environment.build(SILENT, lambda: True)
    with pytest.raises(CancelledError):
        environment.build(SILENT, (environment.folder() / "pyvenv.cfg").exists)
    assert environments() == set()


def test_new_pins_replace_the_old_environment_and_spare_those_in_use(wheels):
    old = environment.build(SILENT, source=Source(str(wheels))).parents[1]
    names = ("in use", "idle", "orphan", "unfinished")
    others = {name: old.with_name(f"env-3.10-{n:010}") for n, name in enumerate(names)}
    for name, home in others.items():
        shutil.copytree(old, home, symlinks=True)
        python = wheels / "gone" if name == "orphan" else sys.base_prefix
        (home / "cauce-ready").write_text(f"another profile\n{python}")
    os.utime(others["idle"] / "cauce-ready", (0, 0))
    (others["unfinished"] / "cauce-ready").unlink()
    environment.REQUIREMENTS.write_text("tiny>=1.0\n")
    assert environment.existing() is None
    use(environment.build(SILENT, source=Source(str(wheels))))
    assert environments() == {environment.folder().name, others["in use"].name}


@pytest.mark.skipif(sys.version_info < (3, 11), reason="such bundles bring Python 3.12")
def test_a_macos_bundle_gives_an_environment_that_finds_its_library(tmp_path):
    name = f"python{sys.version_info.major}.{sys.version_info.minor}"
    programs, prefix = (tmp_path / "QGIS.app/Contents" / f for f in ("MacOS", "Frameworks"))
    for folder in (programs, prefix / "lib"):
        folder.mkdir(parents=True)
    shutil.copy(Path(sys.executable).resolve(), programs / name)
    (prefix / "lib" / name).symlink_to(Path(os.__file__).parent)
    base = interpreters.base_python(programs / "QGIS", prefix, sys.version_info[:2])
    interpreters.create(tmp_path / "env", base, prefix, lambda: False)
    script, said = "import sys; print(sys.prefix); print(sys.base_prefix)", []
    command = [str(interpreters.inside(tmp_path / "env")), "-I", "-c", script]
    child.run(command, lambda: False, heard=said.append)
    assert said == [str(tmp_path / "env"), str(prefix)]


def test_on_macos_an_installed_python_of_the_same_version_comes_first(tmp_path, monkeypatch):
    monkeypatch.setattr(interpreters, "_PYTHON_ORG", tmp_path)
    installed, bundled = tmp_path / "3.12/bin/python3.12", tmp_path / "MacOS/python3.12"
    for path in (installed, bundled):
        path.parent.mkdir(parents=True)
        path.touch()
    assert interpreters.base_python(bundled.with_name("QGIS"), tmp_path, (3, 12)) == installed


def test_osgeo4w_gives_an_environment_that_finds_its_dlls(tmp_path, monkeypatch):
    prefix, dlls = tmp_path / "Año/apps/Python312", tmp_path / "Año/bin"
    packages = tmp_path / "env/Lib/site-packages"  # as venv makes it on Windows
    for folder in (prefix, dlls, packages):
        folder.mkdir(parents=True)
        (folder / "python.exe").touch()
    assert interpreters.base_python(dlls / "python.exe", prefix, (3, 12)) == prefix / "python.exe"
    interpreters.create(tmp_path / "env", Path(sys.executable), prefix, lambda: False)
    added = []
    monkeypatch.setattr(os, "add_dll_directory", added.append, raising=False)
    exec((packages / "osgeo4w.pth").read_text("ascii"))
    assert added == [str(dlls)]


def test_files_that_windows_holds_open_are_blamed_on_another_window(wheels):
    error = PermissionError(13, "Access is denied")
    error.winerror = 5
    with pytest.raises(CauceError, match="other QGIS"), lock.changing(SILENT, lambda: False):
        raise error


def test_a_corrupt_cache_of_compiled_code_is_recognised(tmp_path):
    (tmp_path / "kernel.py").write_text("import numba\nnumba.njit(cache=True)(lambda: 1)()\n")
    command = [sys.executable, str(tmp_path / "kernel.py")]
    variables = {"NUMBA_CACHE_DIR": str(tmp_path)}
    child.run(command, lambda: False, variables)
    next(tmp_path.rglob("*.nbi")).write_bytes(b"")
    with pytest.raises(child.FailedError) as raised:
        child.run(command, lambda: False, variables)
    assert compiled.is_blamed(raised.value.log)
