"""A real `wharfsite serve`, with its worker, on a free loopback port."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

from tests.support.shared import ROOT

FROM_CHECKOUT = (sys.executable, str(ROOT / "manage.py"))


def environment(home, **more):
    inherited = {key: value for key, value in os.environ.items() if key not in ("DJANGO_SETTINGS_MODULE", "PYTHONPATH")}
    return inherited | {"WHARFSITE_HOME": str(home), "PYTHONUTF8": "1"} | more


def run(home, *arguments, command=FROM_CHECKOUT, **variables):
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 120, "cwd": home.parent}
    return subprocess.run([*command, *map(str, arguments)], env=environment(home, **variables), **options)


def demo(home, command=FROM_CHECKOUT):
    """Build the demonstration, and return its passwords by account."""
    done = run(home, "demo", "--no-serve", command=command)
    assert done.returncode == 0, done.stderr
    return dict(re.findall(r"^(demo-\S+) +(\S+)", done.stdout, re.MULTILINE))


@contextmanager
def serving(home, command=FROM_CHECKOUT):
    """Yields the site's address and its process."""
    options = {"env": environment(home), "stdout": subprocess.PIPE, "encoding": "utf-8", "cwd": home.parent}
    with subprocess.Popen([*command, "serve", "--port", "0"], **options) as process:
        try:
            yield (
                next(found[0] for line in process.stdout if (found := re.search(r"http://127\.0\.0\.1:\d+", line))),
                process,
            )
        finally:
            process.kill()
