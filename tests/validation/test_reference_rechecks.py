"""Each reference bent comes to one of the outcomes that it allows, and for its own reason."""

import json

import pytest

from tests.support.shared import shared, shared_json
from wharfsite.cli import main

REASONS = {
    "sound": None,
    "pinned-heads": "Pile 1-4: bending of the shaft",
    "above-ultimate": "Pile 1-1: bearing in the ground",
    "loads-in-tonnes": "in tonnes",
    "no-variable-load": "no variable load",
    "upward-cargo": "acts upward",
    "impossible-resistance": "no such section",
    "head-below-cap": "does not reach it",
    "too-short-for-fixity": "too short for the m-method",
    "thin-cap": "Cap C1: height",
    "crest-and-trough": "oppose each other",
    **{f"load-over-pile{offset}mm": None for offset in ("+0", "+1", "-1", "+20")},
}


@pytest.mark.parametrize("name", REASONS)
def test_a_reference_bent(name, capsys):
    allowed = {case["name"]: case["outcomes"] for case in shared_json("reference/rechecks/cases.json")}
    assert allowed.keys() == REASONS.keys()
    assert main(["check-bent", str(shared(f"reference/rechecks/{name}.json")), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    statement = printed["statement"]
    reasons = [*statement["in_strength"], *statement["in_detailing"], *printed["as_built"]["missing"]]
    assert printed["outcome"] in allowed[name]
    if REASONS[name] is None:
        assert not reasons
    else:
        assert any(REASONS[name] in reason for reason in reasons)
