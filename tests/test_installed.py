"""The command as a user gets it: from a wheel, outside the checkout, in processes of its own."""

import base64
import json
import shutil
import sqlite3
import subprocess
import sys
import time
import urllib.request
from contextlib import closing

import pytest

from tests.support import server
from tests.support.shared import ROOT

SCHEDULE = "桩号,桩型,桩径(mm),A(m),B(m),桩顶标高(m)\n1-1,钢管桩,1000,10,20,2\n"


def get(address, **headers):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        urllib.request.Request(address, headers=headers)
    ) as response:
        return response.read().decode()


def test_a_wheel_holds_everything(tmp_path):
    source, target, home = tmp_path / "source", tmp_path / "installed", tmp_path / "home"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "*.egg-info"))
    install = ["install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", target, source]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)
    shutil.rmtree(source)
    assert next((target / "bin").glob("wharfsite*"))
    command = (
        sys.executable,
        "-c",
        f"import sys, runpy; sys.path.insert(0, {str(target)!r}); runpy.run_module('wharfsite')",
    )

    passwords = server.demo(home, command)
    with server.serving(home, command) as (address, _):
        assert "高桩码头" in get(f"{address}/login/")
        for asset in ("wharfsite/site.css", "qc/plan.js", "leaflet/leaflet.js", "bootstrap/css/bootstrap.min.css"):
            assert get(f"{address}/static/{asset}")
        basic = base64.b64encode(f"demo-viewer:{passwords['demo-viewer']}".encode()).decode()
        assert json.loads(get(f"{address}/api/v1/tokens/", Authorization=f"Basic {basic}"))["count"] == 0


def test_a_killed_servers_job_is_finished_once_by_the_next(tmp_path):
    home = tmp_path / "home"
    server.demo(home)
    queue = "Job.objects.create(project_id=1, kind='recheck', items=[*range(1, 28)], total=27)"
    assert server.run(home, "shell", "-c", queue).returncode == 0

    def ask(query):
        with closing(sqlite3.connect(home / "wharfsite.sqlite3", timeout=30)) as database:
            return database.execute(query).fetchone()

    def wait_for(condition):
        deadline = time.monotonic() + 90
        while not ask(f"select 1 from jobs_job where total = 27 and {condition}"):
            assert time.monotonic() < deadline
            time.sleep(0.01)

    with server.serving(home):
        wait_for("done >= 2")
    assert ask("select state from jobs_job where total = 27") == ("running",)
    with server.serving(home):
        wait_for("state = 'done'")
    assert ask("select count(*), count(distinct bent_id) from design_recheck") == (27, 27)


def test_calculations_need_no_data_folder_and_speak_chinese(tmp_path):
    (tmp_path / "桩位.csv").write_text(SCHEDULE, encoding="gbk")
    (tmp_path / "实测.csv").write_text("桩号,X,Y\n1-1,5.101,20\n", encoding="utf-8")
    options = ("--origin", "-5,0", "--azimuth", "0", "--waters", "sheltered")
    done = server.run(tmp_path / "home", "check-piles", "桩位.csv", "实测.csv", *options, WHARFSITE_LANGUAGE="zh")
    assert done.stdout.splitlines()[1].split() == ["1-1", "101", "0", "100", "-", "超限"]
    assert (done.returncode, (tmp_path / "home").exists()) == (0, False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("recheck nowhere.json", "nowhere.json: The file cannot be opened"),
        ("check-piles a b --origin 1 --azimuth 0 --waters sheltered", "is not X,Y"),
        ("check-piles a b --origin 1,2 --azimuth nan --waters sheltered", "is not an angle"),
        ("frobnicate", "There is no command"),
        ("serve --port 99999", "Cannot listen"),
    ],
)
def test_bad_input_exits_2_with_no_traceback(tmp_path, arguments, cause):
    done = server.run(tmp_path / "home", *arguments.split())
    assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr


def test_a_new_site_has_no_account_until_its_first_is_made(tmp_path):
    home, names = (
        tmp_path / "home",
        "from wharfsite.projects.models import *; print(*User.objects.all(), AuditEntry.objects.count())",
    )
    made = server.run(
        home,
        "createsuperuser",
        "--no-input",
        "--username=chief",
        "--email=a@example.com",
        DJANGO_SUPERUSER_PASSWORD="tide-gauge-42",
    )
    assert made.returncode == 0, made.stderr
    assert server.run(home, "shell", "-v0", "-c", names).stdout.split() == ["chief", "1"]
