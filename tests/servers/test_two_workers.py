"""Two web processes and two huey workers on PostgreSQL and Redis, with their files in one shared folder."""

import json
import os
import subprocess
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlsplit

import psycopg
import pytest
import redis

from qc.demo import wharf
from tests.support import server
from tests.support.backups import RELEASED, parts
from tests.support.server import ran


@pytest.fixture
def shared(tmp_path):
    """The settings of an empty site, in a database of its own."""
    url, name = urlsplit(os.environ["DATABASE_URL"]), f"test_servers_{os.getpid()}"
    with psycopg.connect(url.geturl(), autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield {
            "DATABASE_URL": url._replace(path=name).geturl(),
            "REDIS_URL": os.environ["REDIS_URL"],
            "WHARFSITE_FILES": str(tmp_path / "shared"),
            "WHARFSITE_SECRET_KEY": "one key for every machine of this test",
        }
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_a_site_moves_to_postgresql_and_back_unchanged(shared, tmp_path):
    assert "restored and verified" in ran(tmp_path / "a", "restore", RELEASED[-1], **shared)
    ran(tmp_path / "a", "backup", tmp_path / "moved.zip", **shared)
    assert "restored and verified" in ran(tmp_path / "a", "restore", tmp_path / "moved.zip", "--replace", **shared)
    assert "restored and verified" in ran(tmp_path / "laptop", "restore", tmp_path / "moved.zip")
    moved, first = parts(tmp_path / "moved.zip"), parts(RELEASED[-1])
    assert all(moved[name] == first[name] for name in first if name.startswith(("files/", "tables/projects.audit")))


def test_two_servers_and_two_workers_do_everything_once(shared, tmp_path):
    build = """
from benchmarks.harness import new_project
from wharfsite.projects.tokens import issue_token
print(issue_token(new_project("site", 40)[0].user, "test")[1])
"""
    with (
        ExitStack() as running,
        ThreadPoolExecutor(8) as pool,
        psycopg.connect(shared["DATABASE_URL"], autocommit=True) as database,
    ):

        def serve(home):
            return running.enter_context(server.serving(tmp_path / home, options=["--no-worker"], **shared))[0]

        def one(query):
            return database.execute(query).fetchone()[0]

        def wait_until(is_so, what):
            deadline = time.monotonic() + 120
            while not is_so():
                assert time.monotonic() < deadline, what
                time.sleep(0.02)

        def wait_for(query):
            wait_until(lambda: one(query), query)

        def post(machine, path, body, key=""):
            headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json", "Idempotency-Key": key}
            with server.OPENER.open(
                urllib.request.Request(
                    f"{servers[machine]}/api/v1/projects/1/{path}", json.dumps(body).encode(), headers
                )
            ) as answer:
                return json.load(answer)

        servers = list(pool.map(serve, "ab"))
        token = ran(tmp_path / "a", "shell", "-v0", "-c", build, **shared).strip()
        messages = redis.Redis.from_url(shared["REDIS_URL"])
        messages.delete("huey.redis.wharfsite")
        for half in (0, 1):
            piles = [pile for pile in wharf.piles(40) if pile["name"].endswith("-4")][half::2]
            text = "pile,A (m),B (m),level (m)\n" + "".join(f"{p['name']},{p['a_m']},12.64,2.2\n" for p in piles)
            upload = post(half, "uploads/", {"kind": "pile-survey", "pasted": text})["id"]
            post(1 - half, f"uploads/{upload}/save/", {})
        assert messages.llen("huey.redis.wharfsite") == 2

        workers = [
            subprocess.Popen([*server.FROM_CHECKOUT, "worker"], env=server.environment(tmp_path / home, **shared))
            for home in "cd"
        ]
        for worker in workers:
            running.enter_context(worker)
            running.callback(worker.kill)
        wait_for("SELECT count(*) = 2 FROM jobs_job WHERE done > 0")
        workers[0].kill()
        reading = {"pile": "1-1", "a_m": 1.52, "b_m": 2, "level_m": 2.2}
        answers = list(
            pool.map(lambda n: post(n % 2, "readings/", reading | {"b_m": 2 + n // 4 / 100}, "same"), range(16))
        )
        assert len({answer["id"] for answer in answers}) == 4 == one("SELECT count(*) - 40 FROM qc_pilereading")
        wait_for("SELECT bool_and(state = 'done') FROM jobs_job")
        assert one("SELECT count(*) FROM design_recheck WHERE NOT stale") == 40
        assert one("SELECT count(*) = count(DISTINCT (bent_id, fingerprint)) FROM design_recheck")
        # A job can be done by the sweep, or by an earlier message, before its own message is taken.
        wait_until(lambda: not messages.llen("huey.redis.wharfsite"), "every message is taken")
        assert json.loads(server.get(f"{servers[1]}/health/")) == dict.fromkeys(
            ("ok", "database", "disk", "jobs", "redis"), True
        )
        assert json.loads(ran(tmp_path / "b", "verify", "--json", **shared))["ok"]
