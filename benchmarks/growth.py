"""Processor time and peak memory of each job at a usual size and at ten times that. For Linux.

Arguments name the jobs to run; without any, all are run.
"""

from __future__ import annotations

import multiprocessing
import re
import sys
import tempfile
import time
from pathlib import Path

from growth_jobs import GROWING, Job

MOST_RATIO = 20  # work that is quadratic gives 100; the rest of the margin is for noise
_LEAST_MB = 2  # less is lost in the allocator's own rounding


def _megabytes(name: str) -> float:
    status = Path("/proc/self/status").read_text()
    return int(re.findall(rf"{name}:\s+(\d+)", status)[0]) / 1024


def _measure(name: str, count: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        job: Job = GROWING[name][1]
        job(4, Path(first))()  # imports and caches
        work = job(count, Path(second))
        Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
        before, start = _megabytes("VmRSS"), time.process_time()
        work()
        return time.process_time() - start, _megabytes("VmHWM") - before


def main() -> None:
    print("| Job | n | s at n | s at 10n | Ratio | MB at n | MB at 10n | Ratio |")
    print("|---" * 8 + "|", flush=True)
    steep = []
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        for name in sys.argv[1:] or GROWING:
            count = GROWING[name][0]
            small, large = (pool.apply(_measure, (name, n)) for n in (count, 10 * count))
            slower = large[0] / small[0]
            larger = large[1] / small[1] if small[1] >= _LEAST_MB else None
            print(
                f"| {name} | {count} | {small[0]:.2f} | {large[0]:.2f} | {slower:.1f} | "
                f"{small[1]:.0f} | {large[1]:.0f} | {f'{larger:.1f}' if larger else ''} |",
                flush=True,
            )
            if max(slower, large[1] / max(small[1], _LEAST_MB)) > MOST_RATIO:
                steep.append(name)
    if steep:
        sys.exit(f"These grow faster than the job: {', '.join(steep)}")


if __name__ == "__main__":
    main()
