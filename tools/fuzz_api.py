"""Run schemathesis against the demonstration's API, on a server of its own on this machine.

python -m tools.fuzz_api [--examples 3] [--seed 291] [--phases fuzzing]
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import serving

# Between them these may use every route. An admin would otherwise remove the others, and so goes last.
ROLES = {"supervisor": "withdraw|close|accept|decide", "designer": "agreed|confirm|adopt|endorse", "admin": "."}
_CONFIGURATION = """
[parameters]
"path.project_id" = 1
"path.id" = 2
"path.name" = "lifting"
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", default="3")
    parser.add_argument("--seed", default="291")
    parser.add_argument("--phases", default="fuzzing", help="coverage,fuzzing adds the values on each limit")
    options = parser.parse_args()
    failed = 0
    with serving() as address, tempfile.TemporaryDirectory() as folder:
        from qc.demo.build import demo_logins
        from wharfsite.projects.tokens import issue_token

        tokens = {member.role: issue_token(member.user, "fuzz")[1] for member, _ in demo_logins()}
        Path(folder, "schemathesis.toml").write_text(_CONFIGURATION)
        for role, paths in ROLES.items():
            command = [Path(sys.executable).with_name("schemathesis"), "run", f"{address}/api/v1/schema/"]
            command += [f"--header=Authorization: Bearer {tokens[role]}", f"--include-path-regex={paths}"]
            command += [
                "--checks=not_a_server_error",
                f"--phases={options.phases}",
                "--request-timeout=60",
                "--no-color",
            ]
            command += [f"--max-examples={options.examples}", f"--seed={options.seed}", "--suppress-health-check=all"]
            failed |= subprocess.call([*command, "--exclude-path=/api/v1/tokens/{id}/"], cwd=folder)
    sys.exit(failed)


if __name__ == "__main__":
    main()
