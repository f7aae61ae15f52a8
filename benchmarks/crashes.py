"""Kill the server and the worker at random during imports and rechecks, fill the disk, and count what is left.

python -m benchmarks.crashes [--kills 100] [--folder SMALL_DISK]

The disk is filled for real if `--folder` is on one with under 1 GB free. Otherwise the processes are forbidden to
write, which needs Linux.
"""

import argparse
import http.client
import itertools
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import urllib.error
import urllib.request
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from benchmarks.harness import OPENER, address_of, new_project

BENTS = 12
PILES_IN_A_FILE = 40


class Site:
    def __init__(self) -> None:
        self.processes: dict[str, subprocess.Popen[str]] = {}
        self.address = ""

    def start(self, name: str) -> None:
        arguments = ["serve", "--port=0", "--no-worker"] if name == "server" else ["worker"]
        options: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
        process = self.processes[name] = subprocess.Popen([sys.executable, "-m", "wharfsite", *arguments], **options)
        if name == "server":
            self.address = address_of(process)

    def kill(self, name: str) -> None:
        process = self.processes.pop(name)
        self.address = "" if name == "server" else self.address
        process.kill()
        process.communicate()


class Sender(threading.Thread):
    """Sends readings and surveys, each again and again under its key until it is acknowledged."""

    def __init__(self, site: Site, project: int, token: str) -> None:
        super().__init__(daemon=True)
        self.site = site
        self.root = f"/api/v1/projects/{project}/"
        self.token = token
        self.acknowledged: dict[str, int] = {}  # the count of readings, by their remark
        self.rows = set[tuple[str, float, float]]()
        self.answers = Counter[object]()
        self.stop = threading.Event()
        self.failure = ""

    def post(self, path: str, key: str, body: object) -> Any:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json", "Idempotency-Key": key}
        while True:
            if address := self.site.address:
                try:
                    request = urllib.request.Request(address + self.root + path, json.dumps(body).encode(), headers)
                    with OPENER.open(request, timeout=90) as answer:
                        return json.load(answer)
                except urllib.error.HTTPError as error:
                    self.answers[error.code] += 1
                    if error.code != 503:
                        raise RuntimeError(f"{path}: {error.code} {error.read()[:300]!r}") from error
                except (OSError, http.client.HTTPException):
                    self.answers["cut off"] += 1
            time.sleep(0.05)

    def new_row(self, pile: dict[str, Any], chance: random.Random) -> tuple[str, float, float]:
        """Figures that repeat a reading on record would rightly not be saved again."""
        while True:
            row = pile["name"], *(round(pile[key] + chance.gauss(0, 0.07), 3) for key in ("a_m", "b_m"))
            if row not in self.rows:
                self.rows.add(row)
                return row

    def send(self, remark: str, piles: list[dict[str, Any]], chance: random.Random) -> None:
        rows = [self.new_row(pile, chance) for pile in piles]
        if len(rows) == 1:
            self.post(
                "readings/", remark, dict(zip(("pile", "a_m", "b_m"), rows[0], strict=True), level_m=2.2, remark=remark)
            )
        else:
            text = "pile,A (m),B (m),level (m),remark\n" + "".join(
                f"{name},{a},{b},2.2,{remark}\n" for name, a, b in rows
            )
            body = {"kind": "pile-survey", "pasted": text}
            upload = (
                self.post("uploads/", remark, body).get("id") or self.post("uploads/", f"{remark} again", body)["id"]
            )
            self.post(f"uploads/{upload}/save/", remark, {})
        self.acknowledged[remark] = len(rows)

    def run(self) -> None:
        from qc.demo import wharf

        chance = random.Random(8)
        piles = wharf.piles(BENTS)
        try:
            for number in itertools.takewhile(lambda _: not self.stop.is_set(), itertools.count()):
                self.send(f"sent {number}", chance.sample(piles, chance.choice((1, PILES_IN_A_FILE))), chance)
        except RuntimeError as error:
            self.failure = str(error)


@contextmanager
def full_disk(site: Site, home: Path) -> Iterator[None]:
    if shutil.disk_usage(home).free < 2**30:
        with open(ballast := home / "ballast", "wb", buffering=0) as stream, suppress(OSError):
            while True:
                stream.write(bytes(2**16))
        yield
        ballast.unlink()
        return
    import resource

    def limit(size: int) -> None:
        for process in site.processes.values():
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    limit(1)
    yield
    limit(resource.RLIM_INFINITY)


def wait_for(condition: Any, what: str) -> None:
    deadline = time.monotonic() + 600
    while not condition():
        assert time.monotonic() < deadline, what
        time.sleep(0.05)


def count_what_is_left(sender: Sender) -> None:
    from design.models import Recheck
    from qc.calculations.rechecks.services import is_fresh
    from qc.models import Finding, PileReading
    from wharfsite.jobs.models import Job
    from wharfsite.projects.verifying import verify

    assert not sender.failure, sender.failure
    stored = Counter(PileReading.objects.values_list("remark", flat=True))
    sent = Counter(sender.acknowledged)
    assert stored == sent, f"lost: {sent - stored}; repeated: {stored - sent}"
    assert set(Job.objects.values_list("state", flat=True)) == {"done"}
    made = list(Recheck.objects.values_list("bent", "fingerprint"))
    assert len(made) == len(set(made)), "a recheck was made twice"
    fresh = list(Recheck.objects.filter(stale=False))
    assert all(map(is_fresh, fresh)) and {r.bent_id for r in fresh} >= set(
        Finding.objects.values_list("pile__bent", flat=True)
    )
    assert not (faults := verify().faults), list(map(str, faults))
    print(
        f"{len(sender.acknowledged)} acknowledged writes of {sum(sender.acknowledged.values())} "
        f"readings are each there once."
    )
    print(f"{Job.objects.count()} jobs made {len(made)} rechecks. Retried after: {dict(sender.answers)}. All verifies.")


def measure(home: Path, kills: int) -> None:
    from django.db import connection
    from django.utils import timezone

    from wharfsite.jobs.models import PENDING, Job
    from wharfsite.projects.tokens import issue_token

    def run_out_leases() -> None:
        Job.objects.filter(state="running").update(lease_until=timezone.now())  # which spares waiting for them
        connection.close()

    site = Site()
    chance = random.Random(291)
    try:
        site.start("server")
        member = new_project("crashes", BENTS)[0]
        sender = Sender(site, member.project_id, issue_token(member.user, "crashes")[1])
        site.start("worker")
        sender.start()
        for number in range(kills):
            victim = ("server", "worker")[number % 2]
            before = len(sender.acknowledged)
            wait_for(lambda before=before: len(sender.acknowledged) > before or sender.failure, "the sender stalled")
            if victim == "worker":
                wait_for(Job.objects.filter(state="running", lease_until__gt=timezone.now()).exists, "no job ran")
            time.sleep(chance.uniform(0, 0.5))
            site.kill(victim)
            if victim == "worker":
                run_out_leases()
            site.start(victim)
        with full_disk(site, home):
            wait_for(lambda: sender.answers[503] >= 5 or sender.failure, "a full disk refused nothing")
        sender.stop.set()
        sender.join()
        wait_for(lambda: not Job.objects.filter(state__in=PENDING).exists(), "the jobs did not finish")
    finally:
        for name in list(site.processes):
            site.kill(name)
    print(f"{kills} kills and a full disk.")
    count_what_is_left(sender)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--folder")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=options.folder, ignore_cleanup_errors=True) as home:
        os.environ |= {
            "WHARFSITE_HOME": home,
            "DJANGO_SETTINGS_MODULE": "wharfsite.settings",
            "WHARFSITE_LANGUAGE": "en",
        }
        import django

        django.setup()
        measure(Path(home), options.kills)


if __name__ == "__main__":
    main()
