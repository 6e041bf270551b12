"""The panel, in the window of the real QGIS program. The steps are in panel_steps.py."""

import json
from pathlib import Path

import pytest
from cauce.engine.progress import SILENT
from cauce.engine.worker import environment
from cauce.ui import rows


def test_a_user_works_through_a_study_in_a_real_window(tmp_path):
    from window import launch

    script = Path(__file__).with_name("panel_steps.py")
    launch(script, tmp_path / "home", CAUCE_STEPS=str(tmp_path))
    done = json.loads((tmp_path / "done.json").read_text())
    assert done[0] == "the_example_is_one_click" and done[-1] == "a_cleared_project_has_no_study"


@pytest.mark.parametrize(
    ("changes", "locked", "span"),
    [
        ({"cn": 80.0}, "structure, span_m, q_m3s, cn", 2.0),
        ({"span_m": None}, "structure, q_m3s", None),
        ({"structure": "ford"}, "structure, q_m3s", None),
        ({"structure": "bridge", "span_m": 12.0}, "structure, span_m, q_m3s", 12.0),
    ],
)
def test_another_kind_of_structure_inherits_the_flow_but_no_size(changes, locked, span):
    row = {"structure": "culvert", "span_m": 2.0, "q_m3s": 3.0, "locked": "structure span_m,q_m3s"}
    after = rows.edited(row, changes)
    assert (after["locked"], after["span_m"], after["q_m3s"]) == (locked, span, 3.0)


def test_unlocking_erases_nothing_that_cannot_be_computed_again():
    row = {"mine": "seen", "twin_m": 12.0, "skew_deg": 5.0, "station_m": 40.0}
    row["locked"] = "mine twin_m skew_deg"
    after = rows.edited(row, dict.fromkeys(rows.locks(row)))
    assert after == row | dict.fromkeys(("skew_deg", "station_m", "locked"))


def test_clearing_removes_only_what_cauce_can_rebuild(tmp_path, monkeypatch):
    monkeypatch.setenv("CAUCE_CACHE", str(tmp_path))
    monkeypatch.setenv("CAUCE_PYTHON", str(tmp_path / "env-3.9-chosen" / "bin" / "python"))
    own = environment.folder().name
    for name in ("routing", "compiled", "env-3.9-old", "env-3.9-chosen", "survey", own):
        (tmp_path / name).mkdir()
        (tmp_path / name / "pyvenv.cfg").write_bytes(b"12345")

    def left():
        return {path.name for path in tmp_path.iterdir() if path.is_dir()}

    assert environment.size([environment.folder()]) == 5
    environment.clear(SILENT, lambda: False)
    assert left() == {"env-3.9-chosen", "survey", own}
    environment.clear(SILENT, lambda: False, libraries=True)
    assert left() == {"env-3.9-chosen", "survey"}
