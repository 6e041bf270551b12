"""Builds the plugin's zip, to the rules of the QGIS plugin repository."""

from __future__ import annotations

import argparse
import configparser
import io
import sys
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOST_BYTES = 25 * 10**6
_FILES = ("__init__.py", "plugin.py", "LICENSE", "README.md")
_FOLDERS = ("algorithms", "ui", "engine", "resources", "docs")
_SUFFIXES = {".py", ".md", ".txt", ".csv", ".toml", ".json", ".html", ".css", ".model3"}
_PICTURES = {".svg", ".png", ".jpg"}
#: The repository asks for these, and they belong to whoever publishes.
_PUBLISHER = ("email", "repository", "tracker", "homepage")


def shipped() -> Iterator[Path]:
    yield from (ROOT / name for name in _FILES)
    for path in sorted(path for folder in _FOLDERS for path in (ROOT / folder).rglob("*")):
        hidden = any(part.startswith(".") for part in path.relative_to(ROOT).parts)
        if path.suffix in _SUFFIXES | _PICTURES and not hidden:
            yield path


def build(folder: Path, publisher: Mapping[str, str]) -> Path:
    """The same sources always give the same bytes."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.optionxform = str  # type: ignore[assignment,method-assign]  # keys keep their case
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    # QGIS reads the file with interpolation, in which % is special.
    metadata["general"].update({key: text.replace("%", "%%") for key, text in publisher.items()})
    page, archive = io.StringIO(), io.BytesIO()
    metadata.write(page, space_around_delimiters=False)
    contents = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in shipped()}
    with zipfile.ZipFile(archive, "w") as package:
        for name, data in ({"metadata.txt": page.getvalue().encode()} | contents).items():
            entry = zipfile.ZipInfo(f"cauce/{name}")
            entry.external_attr = 0o100644 << 16
            package.writestr(entry, data, zipfile.ZIP_DEFLATED)
    if archive.tell() > MOST_BYTES:
        sys.exit(
            "The zip is over the repository's 25 MB: look for large files in docs and resources."
        )
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"cauce-{metadata['general']['version']}.zip"
    path.write_bytes(archive.getvalue())
    if lacking := [f"--{key}" for key in _PUBLISHER if key not in metadata["general"]]:
        print(
            f"It installs in QGIS. To upload it, also give {', '.join(lacking)}.", file=sys.stderr
        )
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser("scripts/package", description=__doc__)
    parser.add_argument("--into", type=Path, default=ROOT / "dist", help="By default, dist.")
    for key in _PUBLISHER:
        parser.add_argument(f"--{key}", help="For metadata.txt; the repository asks for it.")
    given = vars(parser.parse_args())
    print(build(given["into"], {key: given[key] for key in _PUBLISHER if given[key]}))
