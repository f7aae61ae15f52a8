"""The Python names that docs/api.md promises."""

import pytest

import wharfsite
from design.calculators.catalogue import calculate
from wharfsite.cli import main
from wharfsite.errors import Refusal


def test_the_command_runs_in_a_script(capsys):
    assert main(["--version"]) == 0 and capsys.readouterr().out.strip() == wharfsite.__version__
    assert main(["calc"]) == 2


def test_a_calculator_runs_in_a_script():
    given = {"safety_class": 2, "permanent_effect": 100, "variable": [{"kind": "vehicle", "effect": 50}]}
    assert calculate("persistent-combination", given)["results"]["design_effect"] == pytest.approx(1.2 * 100 + 1.4 * 50)
    for name, bad in (("no-such", given), ("persistent-combination", {"unknown": 1})):
        with pytest.raises(Refusal):
            calculate(name, bad)
