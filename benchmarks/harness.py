"""A real server in an empty data folder, a project in it, a client of its pages, and a stopwatch."""

import os
import re
import subprocess
import sys
import tempfile
import timeit
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Browser:
    def __init__(self, address: str, session: str) -> None:
        self.address = address
        self.token = "b" * 32
        self.headers = {"Cookie": f"sessionid={session}; csrftoken={self.token}", "X-CSRFToken": self.token}

    def open(self, path: str, body: bytes | None = None, **headers: str) -> tuple[str, str]:
        with OPENER.open(urllib.request.Request(self.address + path, body, self.headers | headers)) as response:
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
    member = create_project(user, name)
    client = Client()
    services.save(member, services.receive(member, "design", "design", design_workbook(wharf.design_tables(bents)), {}))
    client.force_login(member.user)
    return member, client, survey_workbook(wharf.piles(bents), {}, date(2026, 3, 1), spread_mm=52)


def address_of(server: subprocess.Popen[str]) -> str:
    return next(found[0] for line in server.stdout or () if (found := re.search(r"http://[\d.:]+", line)))


@contextmanager
def started() -> Iterator[str]:
    """The address of a real server, with its worker."""
    command = [sys.executable, "-m", "wharfsite", "serve", "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield address_of(server)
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


def seconds_of(work: Callable[[], object], runs: int) -> list[float]:
    """The garbage collector stays on, as it is in use."""
    return timeit.repeat(work, "import gc; gc.enable()", repeat=runs, number=1)
