"""Rechecks of the demonstration's bent, from its plain inputs to its result, without the database.

python -m benchmarks.recheck
"""

import os
import time
from collections.abc import Callable
from dataclasses import replace

from benchmarks.survey import new_project, serving


def timed(label: str, work: Callable[[], object]) -> None:
    start = time.perf_counter()
    work()
    print(f"{label}: {time.perf_counter() - start:.2f} s", flush=True)


def measure() -> None:
    from design.models import Bent
    from design.recheck.budget import offset_budget
    from design.recheck.inputs import Load, Placement
    from design.recheck.run import as_built, recheck
    from qc.piling.judging import site_of
    from qc.rechecks.inputs import gather

    new_project("recheck", 1)
    bent = Bent.objects.get()
    design = gather(bent.project, site_of(bent.project), [bent.pk])[bent.pk].design
    assert recheck(design).outcome == "adequate"
    moving = replace(design, loads=(*design.loads, Load("wheel", "vehicle", 0, down_kN=200, travel_m=25)))
    wharf = [
        replace(design, piles=tuple(replace(pile, placement=Placement(n % 90, n % 70)) for pile in design.piles))
        for n in range(300)
    ]
    timed("One bent with over 200 load positions, all checks", lambda: as_built(moving))
    timed("300 bents, as designed and as built (target 10 s)", lambda: list(map(recheck, wharf)))
    timed("One offset budget (target 1 s)", lambda: offset_budget(design, "1-4"))


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with serving():
        measure()
