"""A real `wharfsite serve`, with its worker, on a free loopback port."""

import os
import re
import subprocess
import sys
import urllib.request
from contextlib import contextmanager

from tests.support.shared import ROOT

FROM_CHECKOUT = (sys.executable, str(ROOT / "manage.py"))
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_OURS = ("DJANGO_SETTINGS_MODULE", "PYTHONPATH", "DATABASE_URL", "REDIS_URL")


def environment(home, **more):
    inherited = {key: value for key, value in os.environ.items() if key not in _OURS}
    return inherited | {"WHARFSITE_HOME": str(home), "PYTHONUTF8": "1", "WHARFSITE_LOG": "warning"} | more


def run(home, *arguments, command=FROM_CHECKOUT, **variables):
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 600, "cwd": home.parent}
    return subprocess.run([*command, *map(str, arguments)], env=environment(home, **variables), **options)


def ran(home, *arguments, status=0, **variables):
    """What a command printed, once it has ended with that status and no traceback."""
    done = run(home, *arguments, **variables)
    assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
    return done.stdout + done.stderr


def demo(home, command=FROM_CHECKOUT):
    """Build the demonstration, and return its passwords by account."""
    done = run(home, "demo", "--no-serve", command=command)
    assert done.returncode == 0, done.stderr
    return dict(re.findall(r"^(demo-\S+) +(\S+)", done.stdout, re.MULTILINE))


def get(address, **headers):
    request = urllib.request.Request(address, headers=headers)
    with OPENER.open(request) as response:
        return response.read().decode()


@contextmanager
def serving(home, command=FROM_CHECKOUT, options=(), **variables):
    """Yields the site's address and its process."""
    how = {"env": environment(home, **variables), "stdout": subprocess.PIPE, "encoding": "utf-8", "cwd": home.parent}
    with subprocess.Popen([*command, "serve", "--port", "0", *options], **how) as process:
        try:
            yield (
                next(found[0] for line in process.stdout if (found := re.search(r"http://127\.0\.0\.1:\d+", line))),
                process,
            )
        finally:
            process.kill()
