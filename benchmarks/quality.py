"""The dashboards and lists of a project with 5,000 piles and 200,000 readings, and the clash check of its piles.

python -m benchmarks.quality
"""

import random
import statistics
import time
from collections.abc import Callable
from datetime import date
from typing import Any

from benchmarks.harness import Browser, new_project, seconds_of, serving
from benchmarks.survey import BENTS

READINGS = 200_000
UNDRIVEN_BENTS = 15
PAGES = (
    *("", "quality/", "quality/trends/", "piles/", "findings/", "quality/driving-records/", "quality/bursts/"),
    *("quality/elements/", "quality/lots/", "quality/measurements/", "quality/measurements/?page=2000"),
    *("quality/measurements/?verdict=over", "quality/measurements/?work=precasting&segment=40&only=current"),
    *("quality/measurements/?item=width&source=M2", "quality/measurements/?element=ZL9-1", "audit/"),
)


def median_ms(act: Callable[[], object], runs: int) -> float:
    return 1000 * statistics.median(seconds_of(act, runs))


def build(bents: int, readings: int) -> tuple[Any, Any]:
    """Through the services that uploads use. About one reading in a hundred is over its limit."""
    from qc.demo import quality, wharf
    from qc.demo.files import send, survey_workbook
    from qc.elements.readings.recording import Recorder
    from wharfsite.jobs.queue import progress_of
    from wharfsite.projects.trail import recording
    from wharfsite.uploads import services as uploads

    member, client, _ = new_project("quality", bents)
    piles = wharf.piles(bents - UNDRIVEN_BENTS)
    today = date.today()
    chance = random.Random(1)
    survey = survey_workbook(piles, {}, today, spread_mm=40)
    uploads.save(member, uploads.receive(member, "pile-survey", "survey", survey, {}))
    send(member, "standards", stop_criteria=[quality.CRITERION])
    send(member, "driving", **quality.driving(piles, today))
    beams = [beam | {"cast_on": today} for beam in quality.beams(bents, today)]
    send(member, "elements", elements=beams)
    send(
        member,
        "lots",
        lots=[{"name": f"YZ-{n}", "work": "precasting", "segment": str(n)} for n in range(1, bents // 9 + 1)],
    )
    spreads = {"length": 3.7, "height": 3.0, "width": 2.0, "side-tilt": 2.6, "bow": 3.0}
    start = time.perf_counter()
    keys = list(spreads)
    for first in range(0, readings, 10_000):
        with recording(member.project, member.user) as trail:
            recorder = Recorder(member.project, resent=True)
            for index in range(first, first + 10_000):
                row = {"element": beams[index * len(beams) // readings]["name"], "item": (item := keys[index % 5])}
                recorder.add(
                    row | {"spot": str(index), "design": 0.0, "measured": round(chance.gauss(0, spreads[item]))}
                )
            recorder.save(trail)
    print(f"{readings} readings judged and saved in {time.perf_counter() - start:.0f} s", flush=True)
    while progress_of(member.project)["total"]:
        time.sleep(0.5)
    return member, client


def main() -> None:
    with serving() as address:
        from qc.piles.driving.hazards import clashes

        member, client = build(BENTS, READINGS)
        browser = Browser(address, client.cookies["sessionid"].value)
        for page in PAGES:
            path = f"/projects/{member.project_id}/{page}"
            print(f"{median_ms(lambda path=path: browser.open(path), 9):5.0f} ms  /{page}  (target 300 ms)", flush=True)
        pairs = len(clashes(member.project)[0])
        print(
            f"{median_ms(lambda: clashes(member.project), 3):5.0f} ms  clash check, {pairs} near pairs (target 1000 ms)"
        )


if __name__ == "__main__":
    main()
