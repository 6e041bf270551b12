"""Make the checkout importable as ``cauce``, whatever its folder is called."""

import importlib.util
import os
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("CAUCE_SHARED") or ROOT.parent / "shared")

os.environ["LC_ALL"] = "C.UTF-8"  # the tests expect English unless they ask for Spanish
os.environ.setdefault("CAUCE_CACHE", str(Path(tempfile.gettempdir(), "cauce-tests")))
_spec = importlib.util.spec_from_file_location("cauce", ROOT / "__init__.py")
sys.modules["cauce"] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(sys.modules["cauce"])


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip(f"the reference data is not in {SHARED}")
    return SHARED


@pytest.fixture(scope="session")
def rainfall():
    return str(ROOT / "resources" / "example" / "acayucan.csv")
