"""A survey of 5,000 piles through the pages of a real server on SQLite, and its dashboard.

python -m benchmarks.survey
"""

import re
import statistics
import time

from benchmarks.harness import Browser, new_project, seconds_of, serving

BENTS = 715  # of 7 piles
RUNS = 3


def measure(address: str, name: str, bents: int) -> None:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    from qc.models import Finding, PileVerdict
    from wharfsite.jobs.queue import progress_of

    member, client, survey = new_project(name, bents)
    browser = Browser(address, client.cookies["sessionid"].value)
    root = f"/projects/{member.project_id}/"
    start = time.perf_counter()
    path, page = browser.upload(f"{root}uploads/new/pile-survey/", survey)
    previewed = time.perf_counter()
    browser.open(path, b"save=" + re.findall(r'name="save" value="(\w+)"', page)[0].encode())
    saved = time.perf_counter()
    judged = PileVerdict.objects.filter(project=member.project, current=True).exclude(reading=None).count()
    assert judged == 7 * bents
    rechecks = progress_of(member.project)["total"]
    while progress_of(member.project)["total"]:
        time.sleep(0.2)
    rechecked = time.perf_counter()

    times = [1000 * seconds for seconds in seconds_of(lambda: browser.open(root), 15)]
    with CaptureQueriesContext(connection) as queries:
        client.get(root)
    print(
        f"{judged:5} piles: preview {previewed - start:.2f} s + save {saved - previewed:.2f} s = "
        f"{saved - start:.2f} s | "
        f"dashboard median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms, {len(queries)} queries | "
        f"{Finding.objects.filter(project=member.project).count()} findings, {rechecks} bents "
        f"rechecked in {rechecked - saved:.1f} s"
    )


def main() -> None:
    with serving() as address:
        print("Targets at 5,000 piles: 5 s for preview and save; 300 ms and no more queries for the dashboard.")
        for run, bents in enumerate([BENTS // 10, *[BENTS] * RUNS]):
            measure(address, f"run{run}", bents)


if __name__ == "__main__":
    main()
