"""The zip, the wheel and the git URL: each way in which Cauce is installed."""

import configparser
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path, PurePosixPath

import pytest
from cauce.engine.places import version


@pytest.fixture(scope="module")
def package(root, tmp_path_factory):
    command = [root / "scripts" / "package", "--into", tmp_path_factory.mktemp("dist")]
    command += ["--repository", "https://example.org/v%C3%ADas"]
    made = subprocess.run(command, check=True, capture_output=True, text=True)
    assert "--email" in made.stderr and "--repository" not in made.stderr
    return Path(made.stdout.strip())


def test_the_zip_keeps_the_repositorys_rules(package):
    assert package.name == f"cauce-{version()}.zip" and package.stat().st_size < 25e6
    with zipfile.ZipFile(package) as archive:
        paths = [PurePosixPath(name) for name in archive.namelist()]
        metadata = configparser.ConfigParser()
        metadata.read_string(archive.read("cauce/metadata.txt").decode())
    assert {path.parts[0] for path in paths} == {"cauce"}
    parts = {part for path in paths for part in path.parts}
    assert not {p for p in parts if p.startswith(".") or p in ("tests", "__pycache__", "scripts")}
    general = metadata["general"]
    for name in ("LICENSE", "__init__.py", general["icon"]):
        assert PurePosixPath("cauce", name) in paths
    assert (general["qgisMaximumVersion"], general["hasProcessingProvider"]) == ("4.99", "yes")
    assert general["repository"] == "https://example.org/v%C3%ADas"


def test_the_zip_lacks_no_file_of_the_plugin(root, package):
    folders = ("algorithms", "ui", "engine", "resources")
    files = (p for folder in folders for p in (root / folder).rglob("*") if p.is_file())
    own = {f"cauce/{p.relative_to(root).as_posix()}" for p in files if p.suffix != ".pyc"}
    with zipfile.ZipFile(package) as archive:
        assert own <= set(archive.namelist())


def test_bandit_finds_nothing_in_the_zip(package, tmp_path):
    shutil.unpack_archive(package, tmp_path)
    scan = [sys.executable, "-m", "bandit", "--quiet", "--recursive", tmp_path]
    found = subprocess.run(scan, capture_output=True, text=True)
    assert found.returncode == 0, found.stdout


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments, "--no-deps"], check=True)


def test_a_wheel_built_from_a_git_url_gives_a_working_command(root, tmp_path):
    if not (shutil.which("git") and (root / ".git").exists()):
        pytest.skip("this is not a git checkout")
    pip("wheel", "--wheel-dir", tmp_path, f"git+{root.as_uri()}")
    site = tmp_path / "programas de Ñaña"
    pip("install", "--target", site, *tmp_path.glob("cauce-*.whl"))
    (tmp_path / "in.csv").write_text("q_m3s\n0.4\n")
    command = [site / "bin" / "cauce", "size", "--input", "in.csv", "--output", "out.gpkg"]
    environment = os.environ | {"PYTHONPATH": str(site)}
    done = subprocess.run(
        [*command, "--ui-language", "es"], cwd=tmp_path, env=environment, capture_output=True
    )
    assert done.returncode == 0 and (tmp_path / "out.gpkg").exists()
    assert b"aviso" in done.stderr
