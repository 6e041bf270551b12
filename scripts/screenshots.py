"""Make the manual's pictures in every language: /usr/bin/python3 scripts/screenshots.py [FOLDER].

The folder is docs by default.
"""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path

from window import ROOT, Window, launch

LANGUAGES = ("en", "es")


def main(window: Window) -> None:
    folder, language = Path(os.environ["CAUCE_PICTURES"]), os.environ["CAUCE_PICTURES_IN"]
    panel, details = window.panel, window.panel.details

    def picture(name: str, widget: object = None) -> None:
        window.picture(folder / "pictures" / f"{name}.{language}.jpg", widget)

    panel.example_button.click()
    window.wait()
    panel.pages.setCurrentIndex(0)
    picture("inputs", panel)
    panel.pages.setCurrentIndex(1)
    culverts = [item.row for item in window.session.items.values() if item.row["shape"] == "box"]
    window.select(culverts[len(culverts) // 2]["station"])
    picture("crossing")
    if language == "en":
        details.tabs.setCurrentWidget(details.plots)
        window.wait(lambda: not details.plots.jobs.busy)
        window.picture(folder / "example.jpg")
    window.choose_structure(structure="culvert", shape="circular", span_m="1.5", barrels="2")
    window.wait()
    picture("structure", panel)
    details.tabs.setCurrentWidget(details.notes)
    picture("warnings", panel)


if __name__ == "__main__":
    docs = Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT / "docs"
    (docs / "pictures").mkdir(parents=True, exist_ok=True)
    for code in LANGUAGES:
        with tempfile.TemporaryDirectory(prefix="cauce") as home:
            variables = {"CAUCE_PICTURES": str(docs), "CAUCE_PICTURES_IN": code}
            launch(Path(__file__).resolve(), Path(home), code, **variables)
