"""Rechecks of the demonstration's bents, from their plain inputs to their results, without the database.

pip install -r benchmarks/requirements.txt
python -m benchmarks.recheck
"""

import multiprocessing
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import median
from typing import Any

from benchmarks.harness import new_project, seconds_of, serving
from wharfsite.cli import tune_process


def timed(label: str, work: Callable[[], object], runs: int = 5) -> float:
    seconds = median(seconds_of(work, runs))
    print(f"{label}: {seconds:.3f} s", flush=True)
    return seconds


def against_opensees(design: Any) -> None:
    import numpy as np

    from benchmarks.opensees import wheel_envelope
    from design.recheck.idealise import idealise
    from design.recheck.inputs import Load
    from design.recheck.solving import solved

    wheel = replace(design, loads=(Load("wheel", "vehicle", 0, down_kN=200, travel_m=25),))
    frame = idealise(design, design)
    places = [step / 8 for step in range(201)]

    def ours() -> tuple[Any, float]:
        analysis = solved(wheel, frame)
        greatest = analysis.combinations.greatest
        return greatest(analysis.by_case.axial_kN), greatest(analysis.moments).max()

    opensees = partial(wheel_envelope, frame.bent, places, 1.4 * 200)
    theirs = opensees(False)
    assert np.allclose(np.hstack(ours()), np.hstack(theirs), rtol=5e-3), (ours(), theirs)
    fast = timed(f"A wheel in {len(solved(wheel, frame).cases)} positions, with its envelopes", ours, 21)
    for label, once in (("solving each of 201 positions (target: 10 times ours)", False), ("factorising once", True)):
        print(f"  {timed(f'OpenSeesPy, {label}', partial(opensees, once), 11) / fast:.1f} times ours")


def outcome_of(design: Any) -> str:
    from design.recheck.run import recheck

    return recheck(design).outcome


def measure() -> None:
    from design.models import Bent
    from design.recheck.budget import offset_budget
    from design.recheck.inputs import Placement
    from design.recheck.run import recheck
    from qc.calculations.rechecks.inputs import gather
    from qc.calculations.rechecks.queuing import BENTS_IN_A_JOB
    from qc.demo import wharf
    from qc.demo.files import design_workbook
    from qc.piles.readings.verdicts import site_of
    from wharfsite.uploads import services as uploads

    def bent() -> Any:
        record = Bent.objects.get(name="1")
        design = gather(record.project, site_of(record.project), [record.pk])[record.pk].design
        assert recheck(design).outcome == "adequate"
        return design

    def scattered(design: Any, count: int) -> list[Any]:
        places = [Placement(n % 90, n % 70) for n in range(count)]
        return [replace(design, piles=tuple(replace(pile, placement=at) for pile in design.piles)) for at in places]

    member = new_project("recheck", 1)[0]
    plain = bent()
    against_opensees(plain)
    for workers in (1, 2):
        with multiprocessing.Pool(workers, tune_process) as pool:
            label = f"300 bents, as designed and as built, with {workers} at work (target 10 s)"
            timed(label, partial(pool.map, outcome_of, scattered(plain, 300), BENTS_IN_A_JOB), 3)
    timed("One offset budget (target 1 s)", lambda: offset_budget(plain, "1-4"))
    uploads.save(member, uploads.receive(member, "design", "whole", design_workbook(wharf.whole_design(27)), {}))
    whole = bent()
    timed(
        "300 with shared forces, a fender and a crane beam",
        lambda: [outcome_of(one) for one in scattered(whole, 300)],
        1,
    )
    timed("One offset budget of those", lambda: offset_budget(whole, "1-4"), 3)


if __name__ == "__main__":
    tune_process()
    with serving():
        measure()
