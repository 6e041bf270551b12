"""The manual's code blocks, and a small valley to run them on. As a script: recipes.py FOLDER."""

import re
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def blocks(language):
    pages = (ROOT / "README.md", ROOT / "docs" / "recipes.md")
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


def write_inputs(folder):
    # QGIS's Python, which reads the blocks, has none of these libraries.
    from cauce.engine.formats.layers import write_layer
    from synthetic import dem, lines, valley

    dem(folder / "dem.tif", valley(305.0), 610, 700, 10)
    write_layer(lines([(100, 200), (500, 200)]), folder / "road.gpkg", "road")
    shutil.copyfile(ROOT / "resources" / "example" / "acayucan.csv", folder / "maxima.csv")


if __name__ == "__main__":
    import conftest  # noqa: F401 - makes the checkout importable

    write_inputs(Path(sys.argv[1]))
