"""The command as a user gets it: from a wheel, outside the checkout, in processes of its own."""

import base64
import json
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import server
from tests.support.server import get
from tests.support.shared import ROOT

APPS, UNSHIPPED = ("wharfsite", "survey", "design", "qc"), (".pyc", ".po")
SCHEDULE = "桩号,桩型,桩径(mm),A(m),B(m),桩顶标高(m)\n1-1,钢管桩,1000,10,20,2\n"


@pytest.mark.thorough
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

    with server.serving(home, command) as (address, process):
        link = re.search(r"http\S+/join/\S+", process.stdout.readline())[0]
        assert "创建第一个账号" in get(link) and json.loads(get(f"{address}/health/"))["ok"]
        for asset in ("wharfsite/outbox.js", "qc/plan.js", "leaflet/leaflet.js", "bootstrap/css/bootstrap.min.css"):
            assert get(f"{address}/static/{asset}")
        account = ("createsuperuser", "--no-input", "--username=chief", "--email=a@example.com")
        assert not server.run(home, *account, command=command, DJANGO_SUPERUSER_PASSWORD="tide-gauge-42").returncode
        basic = base64.b64encode(b"chief:tide-gauge-42").decode()
        assert json.loads(get(f"{address}/api/v1/tokens/", Authorization=f"Basic {basic}"))["count"] == 0
        taken = server.run(home, "serve", "--port", address.rsplit(":", 1)[1], command=command)
        assert taken.returncode == 2 and "Cannot listen" in taken.stderr
    assert server.run(home, "verify", command=command).returncode == 0
    tracked = {
        path.relative_to(ROOT) for app in APPS for path in (ROOT / app).rglob("*.*") if path.suffix not in UNSHIPPED
    }
    assert not [path for path in tracked if not (target / path).exists()]


@pytest.mark.skipif(sys.platform != "linux", reason="it limits a process's writes as only Linux can")
@pytest.mark.thorough
def test_nothing_is_lost_to_kills_or_a_full_disk(tmp_path):
    command = [sys.executable, "-m", "benchmarks.crashes", "--kills=2"]
    done = subprocess.run(command, cwd=ROOT, env=server.environment(tmp_path), capture_output=True, text=True)
    assert done.returncode == 0 and "each there once" in done.stdout, done.stderr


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
        ("restore nowhere.zip", "cannot be opened"),
        ("backup out.zip", "has no data"),
    ],
)
def test_bad_input_exits_2_with_no_traceback(tmp_path, arguments, cause):
    done = server.run(tmp_path / "home", *arguments.split())
    assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr


def test_the_deployment_check_is_clean_behind_tls(tmp_path):
    done = server.run(tmp_path / "home", "check", "--deploy", "--fail-level=WARNING", WHARFSITE_TLS="1")
    assert done.returncode == 0 and "no issues (0 silenced)" in done.stdout, done.stderr


@pytest.mark.thorough
def test_two_processes_can_start_a_new_site_at_once(tmp_path):
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda _: server.run(tmp_path / "home", "migrate"), range(2)))
    assert [run.returncode for run in runs] == [0, 0], [run.stderr for run in runs]
