"""The script that the private interpreter runs.

Its arguments are PARENT_PID, check, example FOLDER, or install PIP_ARGUMENTS.
"""

import importlib
import importlib.util
import os
import sys
import threading
import time
from pathlib import Path


def main() -> None:
    # The plugin's folder may have any name, but compiled code is cached under one.
    root = Path(__file__).resolve().parents[2]
    spec = importlib.util.spec_from_file_location("cauce", root / "__init__.py")
    if spec is None or spec.loader is None:
        raise ImportError(f"{root} is not a package")
    sys.modules["cauce"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["cauce"])
    if sys.argv[1] in ("check", "install"):
        threading.Thread(target=_exit_when_unheard, daemon=True).start()
    if sys.argv[1] == "check":
        importlib.import_module("cauce.engine.worker.rehearsal").rehearse()
    elif sys.argv[1] == "install":
        sys.exit(importlib.import_module("cauce.engine.worker.installer").install(sys.argv[2:]))
    elif sys.argv[1] == "example":
        importlib.import_module("cauce.engine.example").write_example(Path(sys.argv[2]))
    else:
        importlib.import_module("cauce.engine.worker.server").serve(int(sys.argv[1]))


def _exit_when_unheard() -> None:
    """If QGIS dies, pip must not go on writing in a folder that the next window builds again."""
    try:
        while True:
            os.write(1, b"\n")
            time.sleep(0.2)
    finally:
        os._exit(1)


if __name__ == "__main__":
    main()
