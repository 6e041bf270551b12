"""What a release offered, every later one offers."""

import runpy

import pytest


@pytest.fixture(scope="module")
def surface(root):
    script = runpy.run_path(str(root / "scripts" / "surface.py"))
    recorded = script["RECORD"].read_text("utf-8").splitlines()
    return script["broken"], recorded, [line.strip() for line in script["facts"]()]


def test_nothing_public_is_removed_or_changed(surface):
    broken, recorded, now = surface
    assert not broken(recorded, now)


def test_all_that_is_public_is_recorded(surface):
    _, recorded, now = surface
    assert set(now) <= set(recorded), "run scripts/surface.py"


@pytest.mark.parametrize(
    ("before", "after", "breaks"),
    [
        ("size options SHAPE box pipe", "size options SHAPE box pipe arch", False),
        ("size options SHAPE box pipe", "size options SHAPE arch box pipe", True),
        ("size flags --a --c", "size flags --a --b --c", False),
        ("size flags --a --c", "size flags --a --b", True),
        ("size requires INPUT", "size requires DEM INPUT", True),
        ("size requires DEM INPUT", "size requires INPUT", False),
        ("size takes SNAP number m = 50", "size takes SNAP number km = 50", True),
        ("field q_m3s real m³/s", "field q_ls real L/s", True),
    ],
)
def test_only_additions_are_allowed(surface, before, after, breaks):
    assert bool(surface[0]([before], [after])) == breaks
