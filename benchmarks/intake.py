"""Reading and validating a survey: from the file's bytes to one reading for each scheduled pile.

python -m benchmarks.intake
"""

import random
import statistics
import time
import tracemalloc
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from qc.piles.offsets.reader import read_survey
from tests.support import files
from wharfsite.cli import tune_process
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report

WRITERS: dict[str, Callable[[Any], bytes]] = {
    "xlsx": files.xlsx,
    "csv": files.text,
    "xls": files.xls,
    "ods": files.ods,
    "html": files.page,
}
RUNS = 3


def measure(write: Callable[[Any], bytes], count: int) -> tuple[float, float]:
    """The median seconds, and the peak of memory in MB (traced in a run of its own, because tracing is slow)."""
    chance = random.Random(1)
    piles = files.schedule(*(f"{n // 7 + 1}-{n % 7 + 1}" for n in range(count)), rake=0.25)
    rows: list[list[object]] = [["桩号", "X(m)", "Y(m)", "H(m)", "测量日期"]]
    for index, pile in enumerate(piles.values()):
        x, y = (round(place + chance.gauss(0, 0.04), 4) for place in files.SITE.grid.to_national(pile.a_m, pile.b_m))
        rows.append([pile.name, x, y, round(chance.uniform(1.8, 2.4), 3), date(2026, 1, 1) + timedelta(index // 200)])
    content = write(rows)

    def seconds() -> float:
        start, report = time.perf_counter(), Report({"all:on-the-mark": "measured"})  # a few are so by chance
        found = read_survey(read_sheets(content, report), piles, files.SITE, report)
        assert len(found) == count and not report.blocked
        return time.perf_counter() - start

    median = statistics.median(seconds() for _ in range(RUNS))
    tracemalloc.start()
    seconds()
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return median, peak


def main() -> None:
    tune_process()
    print("Target: 50,000 rows within 3 s, with time and memory about ten times those of 5,000.")
    for name, write in WRITERS.items():
        (small_s, small_mb), (large_s, large_mb) = (measure(write, count) for count in (5_000, 50_000))
        print(
            f"{name:5} 5,000: {small_s:.2f} s {small_mb:3.0f} MB | 50,000: {large_s:.2f} s {large_mb:3.0f} MB | "
            f"time x{large_s / small_s:.1f}, memory x{large_mb / small_mb:.1f}"
        )


if __name__ == "__main__":
    main()
