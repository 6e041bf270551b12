"""What it costs to refuse an input past each limit: the whole command, under a cap on memory."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import checkout

sys.path.append(str(checkout.ROOT / "tests"))
from oversize import CASES, capped, far_road


def main() -> None:
    print("| Past the limit of | Processor (s) | Peak (MB) |\n|---|---|---|")
    for name, case in {**CASES, "none: a road 8,000 km long": far_road}.items():
        with tempfile.TemporaryDirectory() as folder:
            arguments, words = case(Path(folder))
            ((_, said, seconds, peak),) = capped([(folder, arguments)])
        print(f"| {name} | {seconds:.1f} | {peak:.0f} |", flush=True)
        if words not in said:
            raise RuntimeError(said)


if __name__ == "__main__":
    main()
