"""Plant small faults in a package, one at a time, and report those that no quick test notices. Needs Unix.

python -m tools.mutate design/codes [--sample 60] [--seed 1] [--tests PATH ...] [--only NUMBER ...]

The faults go into a temporary copy of the checkout. The tests run once as they are, to learn which of them reach each
line. Each mutant then runs in a forked process against those alone, the quickest first, until one fails. Tests that
use a database are left out.
"""

import argparse
import ast
import contextlib
import gc
import json
import os
import random
import resource
import shutil
import signal
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from copy import copy
from functools import partial
from importlib import import_module
from importlib.util import cache_from_source
from pathlib import Path
from types import CodeType, FrameType
from typing import Any, NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("design", "qc", "survey")
SOURCES = (*PACKAGES, "wharfsite", "tests")
TESTS = {  # by package, patterns of the test files under tests
    "design": (
        "design/**/test_*",
        "validation/test_reference_bents",
        "validation/test_reference_calculations",
        "validation/test_*recheck*",
    ),
    "qc/piles/offsets": (
        "qc/piles/offsets/test_*",
        "validation/test_reference_piles",
        "validation/test_reference_site_forms",
    ),
    "qc/tolerances": (
        "qc/tolerances/test_*",
        "qc/piles/offsets/test_offsets",
        "qc/piles/offsets/test_pile_judgement",
        "qc/elements/test_element_forms",
        "validation/test_reference_members",
    ),
    "survey/grades": ("survey/grades/test_*", "survey/commands/test_*"),
}
PYTEST = ("-x", "-q", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-p", "pytest_django.plugin")
SPARE_S = 20  # for a mutant, beyond three times what its tests took
MOST_BYTES = 4 << 30  # a mutant may loop for ever, and grow as it goes
OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Div,),
    ast.Div: (ast.Mult,),
    ast.FloorDiv: (ast.Mult,),
    ast.Pow: (ast.Mult,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
}
_PAIRS = (("min", "max"), ("minimum", "maximum"), ("any", "all"), ("sin", "cos"), ("real", "imag"), ("true", "false"))
OPPOSITES = dict(_PAIRS) | {second: first for first, second in _PAIRS}
WORDING = ("T", "figure")  # what these are given is only printed


class Mutant(NamedTuple):
    """`lines` are those of its statement. `names` are what it helps to define, if it runs on import."""

    path: str
    node: ast.expr
    change: str
    lines: range
    names: frozenset[str]

    def planted_in(self, source: bytes) -> bytes:
        lines, node = source.splitlines(keepends=True), self.node
        start = len(b"".join(lines[: node.lineno - 1])) + node.col_offset
        end = len(b"".join(lines[: (node.end_lineno or 1) - 1])) + (node.end_col_offset or 0)
        change = self.change if self.path.endswith(".json") else f"({self.change})"
        return source[:start] + change.encode() + source[end:]

    def __str__(self) -> str:
        return f"{self.path}:{self.node.lineno}: {ast.unparse(self.node)}  →  {self.change}"


class Reach(NamedTuple):
    """What a test ran in the package, and the names that any of our code which it ran can look up."""

    test: str
    seconds: float
    lines: dict[str, list[int]]
    names: list[str]


def _with(node: ast.expr, **fields: Any) -> ast.expr:
    changed = copy(node)
    vars(changed).update(fields)
    return changed


def _changes(node: ast.AST) -> Iterator[ast.expr]:
    match node:
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield ast.Constant(value + 1)
        case ast.Constant(value=float(value)):
            yield ast.Constant(float(f"{value * 1.1:.6g}") or 1.0)
        case ast.BinOp(op=op) | ast.BoolOp(op=op):
            yield from (_with(node, op=other()) for other in OPERATORS.get(type(op), ()))
        case ast.Compare(ops=ops):
            for index, one in enumerate(ops):
                for other in OPERATORS[type(one)]:
                    yield _with(node, ops=[*ops[:index], other(), *ops[index + 1 :]])
        case ast.UnaryOp(operand=inner) | ast.Call(func=ast.Name(id="abs") | ast.Attribute(attr="abs"), args=[inner]):
            yield inner
        case ast.IfExp(body=body, orelse=orelse):
            yield _with(node, body=orelse, orelse=body)
        case ast.Name(id=name, ctx=ast.Load()) if name in OPPOSITES:
            yield _with(node, id=OPPOSITES[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in OPPOSITES:
            yield _with(node, attr=OPPOSITES[name])


def _parts(node: ast.AST) -> Iterator[ast.AST]:
    """Its children, less annotations, decorators and wording."""
    if isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Call) and ast.unparse(node.func) in WORDING):
        return
    for field, value in ast.iter_fields(node):
        if field not in ("annotation", "returns", "decorator_list"):
            yield from (one for one in (value if isinstance(value, list) else [value]) if isinstance(one, ast.AST))


def _names(statement: ast.stmt, context: type) -> set[str]:
    nodes = (node for node in ast.walk(statement) if isinstance(getattr(node, "ctx", None), context))
    return {getattr(node, "id", None) or getattr(node, "attr", "") for node in nodes}


def _derived(names: set[str], module: ast.Module) -> frozenset[str]:
    """With the module's constants that are made from them."""
    for statement in module.body:
        if isinstance(statement, ast.Assign | ast.AnnAssign) and names & _names(statement, ast.Load):
            names = names | _names(statement, ast.Store)
    return frozenset(names)


def mutants_in(path: str, source: bytes) -> Iterator[Mutant]:
    """A JSON file is read as the Python expression that it also is."""
    module = ast.parse(source)

    def visit(node: ast.AST, lines: range, names: frozenset[str], in_function: bool) -> Iterator[Mutant]:
        if isinstance(node, ast.stmt):
            is_block = isinstance(node, ast.If | ast.For | ast.While)
            last = node.body[0].lineno - 1 if is_block else node.end_lineno  # type: ignore[attr-defined]
            lines = range(node.lineno, max(last or 0, node.lineno) + 1)
            in_function = in_function or isinstance(node, ast.FunctionDef)
            own = {node.name} if isinstance(node, ast.ClassDef) else _names(node, ast.Store)
            names = frozenset() if in_function else _derived({*names, *own}, module)
        if isinstance(node, ast.expr):
            yield from (Mutant(path, node, ast.unparse(change), lines, names) for change in _changes(node))
        for part in _parts(node):
            yield from visit(part, lines, names, in_function)

    return visit(module, range(0), frozenset(), False)


def drawn(mutants: list[Mutant], size: int, seed: int) -> list[Mutant]:
    """Each line has the same chance, so that a table's many figures do not crowd out the logic."""
    chance, by_line = random.Random(seed), defaultdict(list)
    for mutant in mutants:
        by_line[mutant.path, mutant.node.lineno].append(mutant)
    ranked = [
        (turn + chance.random(), mutant)
        for line in by_line.values()
        for turn, mutant in enumerate(chance.sample(line, len(line)))
    ]
    return [mutant for _, mutant in sorted(ranked, key=lambda pair: pair[0])[:size]]


def tests_for(mutant: Mutant, reaches: list[Reach]) -> list[Reach]:
    def runs_it(reach: Reach) -> bool:
        if mutant.path.endswith(".json"):
            return bool(reach.lines)
        lines = reach.lines.get(mutant.path, [])
        return any(line in mutant.lines for line in lines) or not mutant.names.isdisjoint(reach.names)

    return sorted(filter(runs_it, reaches), key=lambda reach: reach.seconds)


class Tracer:
    """A pytest plugin that drops the tests which use a database, and notes what each of the others reaches."""

    def __init__(self, package: str) -> None:
        self.root, self.package = f"{Path.cwd()}/", str(Path(package).resolve())
        self.reaches: list[Reach] = []
        self.failed: list[str] = []

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Function]) -> None:
        items[:] = [
            item
            for item in items
            if {"db", "transactional_db"}.isdisjoint(item.fixturenames) and not item.get_closest_marker("django_db")
        ]

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.failed += [report.nodeid] * report.failed

    def _forget(self) -> None:
        """An answer cached by one test would hide from the next the lines that it rests on."""
        for name, module in list(sys.modules.items()):
            if name.partition(".")[0] in PACKAGES:
                for value in vars(module).values():
                    if "cache_clear" in vars(type(value)):
                        value.cache_clear()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, object, object]:
        codes: dict[int, CodeType] = {}
        lines: dict[str, set[int]] = defaultdict(set)

        def on_line(frame: FrameType, event: str, argument: object) -> Any:
            lines[frame.f_code.co_filename].add(frame.f_lineno)
            return on_line

        def on_call(frame: FrameType, event: str, argument: object) -> Any:
            code = codes[id(frame.f_code)] = frame.f_code
            return on_line if code.co_filename.startswith(self.package) else None

        self._forget()
        start = time.process_time()
        sys.settrace(on_call)
        try:
            return (yield)
        finally:
            sys.settrace(None)
            ours = (code for code in codes.values() if code.co_filename.startswith(self.root))
            names = {name for code in ours for name in code.co_names}
            by_path = {path.removeprefix(self.root): sorted(found) for path, found in lines.items()}
            self.reaches.append(Reach(item.nodeid, time.process_time() - start, by_path, sorted(names)))


class Chooser:
    """A pytest plugin that runs just the given tests, in their order."""

    def __init__(self, tests: list[str]) -> None:
        self.tests = tests

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[test] for test in self.tests if test in by_name]


def forked(work: Callable[[], int], limit_s: int = 0) -> int:
    """Its exit code, which is negative if a signal ended it, as one does at the limit of processor time."""
    sys.stdout.flush()
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    code = 1
    try:
        for stream in (1, 2):
            os.dup2(os.open("output.txt", os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND), stream)
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
        signal.setitimer(signal.ITIMER_PROF, limit_s)
        code = work()
        sys.stdout.flush()
    finally:
        os._exit(code)


def _trace(package: str, tests: list[str]) -> int:
    tracer = Tracer(package)
    code = pytest.main([*PYTEST, "--maxfail=1000", *tests], [tracer])
    passed = [reach for reach in tracer.reaches if reach.test not in tracer.failed]
    Path("traced.json").write_text(json.dumps([passed, tracer.failed, list(sys.modules)]))
    return 0 if passed and code in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED) else 1


def traced(package: str, tests: list[str]) -> list[Reach]:
    """It also imports the libraries that the tests did, so that no mutant has to."""
    if forked(partial(_trace, package, tests)):
        sys.exit(f"The tests did not run.\n{Path('output.txt').read_text()}")
    reaches, failed, modules = json.loads(Path("traced.json").read_text())
    for test in failed:
        print(f"Left out, since it fails with no fault planted: {test}")
    for name in modules:
        if name.partition(".")[0] not in (*SOURCES, "rest_framework", "django_filters", "drf_spectacular", "huey"):
            with contextlib.suppress(Exception):  # some need Django's settings, which are ours
                import_module(name)
    if early := [name for name in sys.modules if name.partition(".")[0] in SOURCES]:
        sys.exit(f"Imported before any fault was planted: {early}")
    gc.freeze()
    return [Reach(*reach) for reach in reaches]


def run(reaches: list[Reach]) -> int:
    tests = [reach.test for reach in reaches]
    files = dict.fromkeys(test.partition("::")[0] for test in tests)
    limit_s = SPARE_S + round(3 * sum(reach.seconds for reach in reaches))
    return forked(lambda: pytest.main([*PYTEST, *files], [Chooser(tests)]), limit_s)


def fate(mutant: Mutant, reaches: list[Reach]) -> str:
    if not (chosen := tests_for(mutant, reaches)):
        return "not reached"
    path = Path(mutant.path)
    source = path.read_bytes()
    path.write_bytes(planted := mutant.planted_in(source))
    ast.parse(planted)  # a syntax error is this tool's fault, and no kill
    Path(cache_from_source(str(path.resolve()))).unlink(missing_ok=True)
    code = run(chosen)
    path.write_bytes(source)
    if code == -signal.SIGPROF:
        return "timed out"
    return "survived" if code in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED) else "killed"


def enter_a_copy(folder: Path) -> None:
    checkout = folder / "checkout"
    for name in SOURCES:
        shutil.copytree(ROOT / name, checkout / name)
    shutil.copy(ROOT / "pyproject.toml", checkout)
    (folder / "shared").symlink_to(ROOT.parent / "shared")
    os.chdir(checkout)
    sys.path[:] = [str(checkout), *(entry for entry in sys.path if entry not in ("", str(ROOT)))]
    os.environ |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "OPENBLAS_NUM_THREADS": "1"}
    os.environ.pop("DJANGO_SETTINGS_MODULE", None)
    tempfile.tempdir = str(folder)
    sys.pycache_prefix, sys.dont_write_bytecode = str(folder / "compiled"), False


def usual_tests(package: Path) -> list[str]:
    listed = (patterns for name, patterns in TESTS.items() if package.is_relative_to(name))
    patterns = next(listed, (f"{package.parts[0]}/**/test_*",))
    return [str(path) for pattern in patterns for path in sorted(Path("tests").glob(f"{pattern}.py"))]


def report(package: str, sample: dict[int, Mutant], tests: list[str]) -> None:
    reaches = traced(package, tests)
    print(f"{len(reaches)} tests, which took {sum(reach.seconds for reach in reaches):.0f} s when traced")
    one_a_file = {reach.test.partition("::")[0]: reach for reach in sorted(reaches, key=lambda one: -one.seconds)}
    if run(list(one_a_file.values())):
        sys.exit(f"The tests fail with no fault planted.\n{Path('output.txt').read_text()}")
    sys.dont_write_bytecode = True  # or a mutant's could outlive it
    killed = 0
    for number, mutant in sample.items():
        found = fate(mutant, reaches)
        killed += found in ("killed", "timed out")
        if found != "killed":
            print(f"{number:>4} {found}: {mutant}")
    print(f"{package}: {killed} of {len(sample)} killed, {killed / len(sample):.0%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("package", help="a folder or a file under design, qc or survey")
    parser.add_argument("--sample", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tests", nargs="+", help="files or folders, in place of the usual ones")
    parser.add_argument("--only", nargs="+", type=int, help="the numbers of some mutants of the sample, to try again")
    options = parser.parse_args()
    package = Path(options.package)
    if package.is_absolute() or ".." in package.parts or not package.parts or package.parts[0] not in PACKAGES:
        parser.error("the package must be under design, qc or survey")
    with tempfile.TemporaryDirectory(prefix="mutants-") as folder:
        enter_a_copy(Path(folder).resolve())
        paths = sorted(path for path in (package, *package.rglob("*")) if path.suffix in (".py", ".json"))
        mutants = [mutant for path in paths for mutant in mutants_in(str(path), path.read_bytes())]
        numbered = enumerate(drawn(mutants, options.sample, options.seed), 1)
        sample = {number: mutant for number, mutant in numbered if not options.only or number in options.only}
        if not sample:
            parser.error("there is nothing to mutate")
        print(f"{package}: {len(sample)} of {len(mutants)} mutants, seed {options.seed}")
        report(str(package), sample, options.tests or usual_tests(package))


if __name__ == "__main__":
    main()
