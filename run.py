"""Wharfsite from a checkout, on a machine that has only Python.

python run.py [--host H] [--port P]    make the environment, load the demo and serve it
python run.py test [PYTEST OPTIONS]    make the environment and run the tests
python run.py check                    run ruff, mypy and import-linter
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")


def call(*command: object) -> None:
    # The demo keeps its data inside the checkout, away from any real site on the same machine.
    environment = {"WHARFSITE_HOME": str(ROOT / ".demo"), "PYTHONUTF8": "1", **os.environ}
    if status := subprocess.call([str(part) for part in command], cwd=ROOT, env=environment):
        sys.exit(status)


def prepare(requirements: str) -> None:
    """Install once, and again only when the requirements change, so that later starts need no network."""
    wanted = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(ROOT.glob("requirements*.txt")))).hexdigest()
    stamp = ENVIRONMENT / f"{requirements}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing packages. The first run takes a few minutes.", flush=True)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    call(PYTHON, "-m", "pip", "install", "--quiet", "--requirement", requirements)
    stamp.write_text(wanted)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Wharfsite needs Python 3.11 or later.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
    elif arguments[:1] == ["test"]:
        prepare("requirements-dev.txt")
        call(PYTHON, "-m", "pytest", "--numprocesses=2", "--dist=worksteal", *arguments[1:])
    elif arguments[:1] == ["check"]:
        prepare("requirements-dev.txt")
        call(PYTHON, "-m", "ruff", "check", ".")
        call(PYTHON, "-m", "ruff", "format", "--check", ".")
        call(PYTHON, "-m", "mypy")
        call(SCRIPTS / "lint-imports")
    else:
        prepare("requirements.txt")
        call(PYTHON, "manage.py", "demo", *arguments)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
