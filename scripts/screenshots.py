"""Make the tutorial's pictures: /usr/bin/python3 scripts/screenshots.py FOLDER [LANGUAGE]."""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path

from window import Window, launch


def main(window: Window) -> None:
    folder, panel = Path(os.environ["CAUCE_PICTURES"]), window.panel
    details = panel.details
    window.picture(folder / "start.png")
    panel.example_button.click()
    window.wait()
    window.picture(folder / "study.png")
    panel.pages.setCurrentIndex(0)
    window.picture(folder / "inputs.png", panel)
    panel.pages.setCurrentIndex(1)
    culverts = [item.row for item in window.session.items.values() if item.row["shape"] == "box"]
    window.select(culverts[len(culverts) // 2]["station"])
    window.picture(folder / "crossing.png")
    window.choose_structure(structure="culvert", shape="circular", span_m="1.5", barrels="2")
    window.wait()
    window.picture(folder / "structure.png", panel)
    details.tabs.setCurrentWidget(details.notes)
    window.picture(folder / "warnings.png", panel)
    details.tabs.setCurrentWidget(details.plots)
    window.wait(lambda: not details.plots.jobs.busy)
    window.picture(folder / "plots.png", panel)
    window.menu.actions["setup"].trigger()
    window.wait(window.menu.dialog.facts["cache"].text)
    window.picture(folder / "setup.png", window.menu.dialog)


if __name__ == "__main__":
    pictures = Path(sys.argv[1]).resolve()
    pictures.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="cauce") as home:
        launch(Path(__file__).resolve(), Path(home), *sys.argv[2:3], CAUCE_PICTURES=str(pictures))
