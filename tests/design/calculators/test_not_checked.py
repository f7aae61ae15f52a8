"""A calculator that passes says what it left unchecked."""

import pytest

from design.calculators.catalogue import calculate, named
from design.calculators.sheets import sections

PILE = named("berthing-pile")


@pytest.mark.parametrize(("spacing", "is_listed"), [({}, True), ({"spacing_mm": 9000}, False)])
def test_a_check_is_either_made_or_listed(spacing, is_listed):
    found = calculate(PILE.name, PILE.example | spacing)
    assert found["outcome"] == "adequate"
    assert any("7.2.3" in line for line in found["not_checked"]) == is_listed
    assert any(check["clause"]["clause"] == "7.2.3" for check in found["checks"]) != is_listed


def test_the_sheet_prints_what_was_not_checked():
    last = list(sections(PILE.run(PILE.example)))[-1]
    assert str(last.title) == "Not checked"
    assert "Embedment, strength and the energy absorbed" in str(last.lines[-1])
