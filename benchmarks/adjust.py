"""`wharfsite adjust` as a whole process, against scipy's splu solving for every column, and gama-local if on PATH.

python -m benchmarks.adjust
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MAKER = Path(__file__).resolve().parents[2] / "shared" / "tools" / "make_network.py"
TARGETS_S = {4000: 3, 10_000: 6}
RUNS = 3


def timed(*command: object) -> tuple[float, str, bytes]:
    """Seconds, peak memory where the system reports it, and what was printed."""
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE) as process:
        printed = process.stdout.read()
        memory = "? MB"
        if sys.platform == "linux":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            memory = f"{usage.ru_maxrss / 1024:.0f} MB"
    assert process.returncode == 0, command
    return time.perf_counter() - start, memory, printed


def ours(path: Path, label: str, target_s: float) -> tuple[float, dict]:
    runs = [timed(sys.executable, "-m", "wharfsite", "adjust", path, "--json") for _ in range(RUNS)]
    seconds = [run[0] for run in runs]
    median = statistics.median(seconds)
    print(f"{label}: median {median:.2f} s, worst {max(seconds):.2f} s, {runs[0][1]} (target {target_s} s)", flush=True)
    return median, json.loads(runs[0][2])


def baseline(path: Path, result: dict) -> float:
    """One factorisation and the whole inverse, with no reading or iterating. It also checks our precisions."""
    import numpy as np
    from scipy.sparse.linalg import splu

    from survey.adjustment.solver import solve
    from survey.formats.reading import read_network
    from wharfsite.intake.report import Report

    solution = solve(read_network(path.read_bytes(), Report()).network)
    normal = (solution.design.T @ (solution.weights @ solution.design)).tocsc()
    size = normal.shape[0]
    start = time.perf_counter()
    factor = splu(normal, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    blocks = (factor.solve(np.eye(size, min(64, size - first), -first, order="F")) for first in range(0, size, 64))
    variances = np.concatenate([block.diagonal(-64 * index).copy() for index, block in enumerate(blocks)])
    seconds = time.perf_counter() - start
    scale = 1000 * (1 if solution.network.a_priori else result["sigma0_ratio"])
    for name, (unknown, _, _) in zip(solution.equations.names, solution.equations.unknown, strict=True):
        assert unknown < 0 or abs(scale * variances[unknown] ** 0.5 - result["points"][name]["sx"]) < 1e-3
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {}
        for count, target_s in TARGETS_S.items():
            for options in ((), ("--no-approx",)):
                path = Path(folder) / f"{count}{''.join(options)}.xml"
                subprocess.run([sys.executable, MAKER, "plane", str(count), "1", path, *options], check=True)
                results[path.stem] = ours(path, " ".join((f"{count} points", *options)), target_s * (1 + len(options)))
        (seconds, result) = results["4000"]
        path = Path(folder) / "4000.xml"
        if gama := shutil.which("gama-local"):
            theirs, memory, _ = timed(gama, path, "--xml", path.with_suffix(".out"))
            print(f"gama-local, 4000 points: {theirs:.1f} s, {memory}")
        else:
            print("gama-local is not on PATH.")
        theirs = baseline(path, result)
        print(f"splu for every column, 4000 points: {theirs:.1f} s, or {theirs / seconds:.1f} times ours (target 7)")


if __name__ == "__main__":
    main()
