"""A program that was written against release 0.1.0 still imports and calls what it did."""

import subprocess
import sys
from functools import reduce
from importlib import import_module
from inspect import Parameter, signature
from pathlib import Path

import pytest

from tests.support.shared import ROOT
from wharfsite.moves import MOVES

SIDE_EFFECTS = {"wharfsite.__main__", "wharfsite.wsgi"}  # importing them runs the program


def released():
    """By module, the entries that are listed under it."""
    modules = {}
    for line in Path(__file__).with_name("names_0.1.0.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith(" "):
            modules[next(reversed(modules))].append(line.strip())
        elif not line.startswith("#"):
            modules[line] = []
    return modules


def fault_in(module, entry):
    """Why a call with the old arguments would fail, by position or by name. None if it would not."""
    name, has_arguments, listed = entry.removesuffix(")").partition("(")
    try:
        found = reduce(getattr, name.split("."), module)
    except AttributeError:
        return "is gone"
    if not has_arguments:
        return None
    by_position, _, by_name = (part.split() for part in listed.partition("*"))
    parameters = signature(found).parameters
    kinds = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
    positional = [key for key, parameter in parameters.items() if parameter.kind in kinds]
    if positional[: len(by_position)] != by_position:
        return f"now takes {positional}"
    try:
        signature(found).bind(*by_position, **dict.fromkeys(by_name))
    except TypeError as error:
        return str(error)
    return None


@pytest.mark.parametrize("app", ["wharfsite", "survey", "design", "qc"])
def test_every_released_name_still_works(app):
    faults = []
    for path, entries in released().items():
        if path.partition(".")[0] == app and path not in SIDE_EFFECTS:
            module = import_module(path)
            faults += [f"{path}.{entry} {fault}" for entry in entries if (fault := fault_in(module, entry))]
    assert not faults, "\n".join(faults)


def test_the_table_holds_released_paths_alone():
    assert MOVES.keys() <= released().keys()


def test_an_old_path_is_the_new_module_and_a_split_one_has_all_its_parts():
    assert import_module("qc.rules.judge") is import_module("qc.tolerances.judge")
    split = import_module("qc.driving.tables")
    assert split.RECORDS is import_module("qc.piles.driving.tables").RECORDS
    assert split.DRIVING is import_module("qc.changes.driving").DRIVING
    with pytest.raises(AttributeError):
        _ = split.NO_SUCH_NAME
    with pytest.raises(ModuleNotFoundError):
        import_module("qc.rules.no_such_module")


def test_an_old_path_may_be_a_programs_first_import_and_needs_no_django():
    program = "import sys; from qc.rules import judge; print(judge.recorded(2.5), 'django' in sys.modules)"
    ran = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True)
    assert ran.stdout.split() == ["2.0", "False"]
