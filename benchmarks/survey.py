"""A survey of 5,000 piles through the pages of a real server on SQLite, and its dashboard.

python -m benchmarks.survey
"""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

BENTS = 715  # of 7 piles
RUNS = 3


class Browser:
    def __init__(self, address: str, session: str) -> None:
        self.address, self.token = address, "b" * 32
        self.headers = {"Cookie": f"sessionid={session}; csrftoken={self.token}", "X-CSRFToken": self.token}
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def open(self, path: str, body: bytes | None = None, **headers: str) -> tuple[str, str]:
        with self.opener.open(urllib.request.Request(self.address + path, body, self.headers | headers)) as response:
            return response.url.removeprefix(self.address), response.read().decode()

    def upload(self, path: str, content: bytes) -> tuple[str, str]:
        head = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="survey.xlsx"\r\n\r\n'
        return self.open(
            path, head + content + b"\r\n--edge--\r\n", **{"Content-Type": "multipart/form-data; boundary=edge"}
        )


def new_project(name: str, bents: int) -> tuple[Any, Any, bytes]:
    """A member, a client logged in as them, and a survey with about one pile in twenty over its limit."""
    from django.test import Client

    from qc.demo import wharf
    from qc.demo.files import design_workbook, survey_workbook
    from wharfsite.projects.models import User
    from wharfsite.projects.services import create_project
    from wharfsite.projects.trail import recording
    from wharfsite.uploads import services

    with recording(None) as trail:
        user = trail.create(User(username=name))
    member, client = create_project(user, name), Client()
    services.save(member, services.receive(member, "design", "design", design_workbook(wharf.design_tables(bents)), {}))
    client.force_login(member.user)
    return member, client, survey_workbook(wharf.piles(bents), {}, date(2026, 3, 1), spread_mm=52)


def measure(address: str, name: str, bents: int) -> None:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    from qc.models import Finding, PileVerdict
    from wharfsite.jobs.queue import progress_of

    member, client, survey = new_project(name, bents)
    browser, root = Browser(address, client.cookies["sessionid"].value), f"/projects/{member.project_id}/"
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

    def dashboard_ms() -> float:
        began = time.perf_counter()
        browser.open(root)
        return 1000 * (time.perf_counter() - began)

    times = [dashboard_ms() for _ in range(15)]
    with CaptureQueriesContext(connection) as queries:
        client.get(root)
    print(
        f"{judged:5} piles: preview {previewed - start:.2f} s + save {saved - previewed:.2f} s = "
        f"{saved - start:.2f} s | "
        f"dashboard median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms, {len(queries)} queries | "
        f"{Finding.objects.filter(project=member.project).count()} findings, {rechecks} bents "
        f"rechecked in {rechecked - saved:.1f} s"
    )


@contextmanager
def started() -> Iterator[str]:
    """The address of a real server, with its worker."""
    command = [sys.executable, "-m", "wharfsite", "serve", "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next(found[0] for line in server.stdout or () if (found := re.search(r"http://[\d.:]+", line)))
        finally:
            server.terminate()


@contextmanager
def serving() -> Iterator[str]:
    """The same in an empty data folder, which this process shares."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ |= {"WHARFSITE_HOME": home, "WHARFSITE_LANGUAGE": "en", "WHARFSITE_LOG": "warning"}
        os.environ["DJANGO_SETTINGS_MODULE"] = "wharfsite.settings"
        with started() as address:
            import django

            django.setup()
            yield address


def main() -> None:
    with serving() as address:
        print("Targets at 5,000 piles: 5 s for preview and save; 300 ms and no more queries for the dashboard.")
        for run, bents in enumerate([BENTS // 10, *[BENTS] * RUNS]):
            measure(address, f"run{run}", bents)


if __name__ == "__main__":
    main()
