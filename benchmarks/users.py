"""Thirty users at once on a real server: 18 type readings, 2 upload surveys and 10 read. Each pauses between pages.

python -m benchmarks.users [--times 10] [--servers 2]

It uses DATABASE_URL and REDIS_URL if they are set. That database must be an empty one.
"""

import argparse
import random
import re
import statistics
import threading
import time
import timeit
import urllib.error
import uuid
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from datetime import date
from functools import cache
from typing import Any
from urllib.parse import urlencode

from benchmarks import quality
from benchmarks.harness import Browser, serving, started

SECONDS = 90
PAUSE = (1.0, 5.0)
BENTS = 72
READINGS = 20_000
READ = (
    "",
    "quality/",
    "piles/",
    "findings/",
    "bents/",
    "quality/measurements/",
    "quality/elements/",
    "quality/lots/",
    "audit/",
)


@cache
def _schedule(bents: int) -> list[dict[str, Any]]:
    from qc.demo import wharf

    return wharf.piles(bents)


class User(threading.Thread):
    def __init__(self, number: int, browser: Browser, root: str, bents: int) -> None:
        super().__init__()
        self.browser = browser
        self.root = root
        self.bents = bents
        self.chance = random.Random(number)
        self.habit = self.upload if number < 2 else self.read if number < 12 else self.type
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []

    def page(self, kind: str, visit: Callable[..., tuple[str, str]], *arguments: Any) -> tuple[str, str]:
        """A save is timed together with the page that it leads to."""
        time.sleep(self.chance.uniform(*PAUSE))
        start = time.perf_counter()
        found = visit(*arguments)
        self.seconds[kind].append(time.perf_counter() - start)
        assert "alert-danger" not in found[1], found[0]
        return found

    def piles(self) -> list[dict[str, Any]]:
        last = 7 * self.chance.randint(4, self.bents - quality.UNDRIVEN_BENTS)
        return _schedule(self.bents)[last - 28 : last]

    def read(self) -> None:
        self.page("read", self.browser.open, self.root + self.chance.choice(READ))

    def type(self) -> None:
        pile = self.chance.choice(self.piles())
        path = f"{self.root}quality/measurements/new/?element=ZL{pile['bent']}-1&item=length"
        values = {"design": 6400, "measured": round(self.chance.gauss(6400, 4)), "spot": uuid.uuid4().hex}
        if self.chance.random() < 0.5:
            path = f"{self.root}readings/new/"
            values = {"pile": pile["name"], "level_m": 2.2, "stage": "after-clamping"}
            values |= {key: round(pile[key] + self.chance.gauss(0, 0.04), 3) for key in ("a_m", "b_m")}
        self.page("form", self.browser.open, path)
        self.page("save", self.browser.open, path, urlencode(values | {"once": uuid.uuid4().hex}).encode())

    def upload(self) -> None:

        from qc.demo.files import survey_workbook

        piles = self.piles()
        offsets = {pile["name"]: (round(self.chance.gauss(0, 40)), round(self.chance.gauss(0, 40))) for pile in piles}
        survey = survey_workbook(piles, offsets, date.today())
        path, page = self.page("upload", self.browser.upload, f"{self.root}uploads/new/pile-survey/", survey)
        self.page(
            "upload", self.browser.open, path, b"save=" + re.findall(r'name="save" value="(\w+)"', page)[0].encode()
        )

    def run(self) -> None:
        end = time.monotonic() + SECONDS
        while time.monotonic() < end:
            try:
                self.habit()
            except (urllib.error.URLError, AssertionError, IndexError) as error:
                self.errors.append(repr(error))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--times", type=int, default=1, help="times as much data")
    parser.add_argument("--servers", type=int, default=1)
    options = parser.parse_args()
    with serving() as first, ExitStack() as others:
        from django.db import connection
        from django.test import Client

        from wharfsite.projects.services import add_member
        from wharfsite.projects.verifying import verify

        addresses = [first, *(others.enter_context(started()) for _ in range(options.servers - 1))]
        bents = BENTS * options.times
        users = []
        admin = quality.build(bents, READINGS * options.times)[0]
        for number in range(30):
            (client := Client()).force_login(
                add_member(admin, f"user-{number}", "site-engineer", uuid.uuid4().hex).user
            )
            browser = Browser(addresses[number % len(addresses)], client.cookies["sessionid"].value)
            users.append(User(number, browser, f"/projects/{admin.project_id}/", bents))
        for user in users:
            user.start()
        for user in users:
            user.join()
        errors = [error for user in users for error in user.errors]
        print(f"{connection.vendor}, {len(addresses)} servers, {7 * bents} piles. Errors: {errors}")
        for kind in ("read", "form", "save", "upload", None):
            times = [
                1000 * s for user in users for key, own in user.seconds.items() if kind in (key, None) for s in own
            ]
            figures = statistics.median(times), statistics.quantiles(times, n=20)[-1], max(times)
            print(
                "{:>7}: {:4} pages, median {:.0f} ms, 95 % within {:.0f} ms, worst {:.0f} ms".format(
                    kind or "all", len(times), *figures
                )
            )
        loop = timeit.timeit("sum(n * n for n in range(100_000))", number=200) * 5
        print(f"To compare machines: 100,000 squares took {loop:.1f} ms")
        start = time.perf_counter()
        found = verify()
        print(
            f"Verifying {sum(found.counts.values())} rows: {len(found.faults)} faults, "
            f"{time.perf_counter() - start:.0f} s"
        )


if __name__ == "__main__":
    main()
