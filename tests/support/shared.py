"""Reference files, which live in the folder `shared` beside the checkout."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SURVEYS = (
    "clean.csv",
    "cass.dat",
    "gbk-full-width.csv",
    "names-became-dates.xlsx",
    "site-form.xlsx",
    "zone-prefix.xlsx",
)


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}")
    return path


def shared_json(name):
    return json.loads(shared(name).read_text(encoding="utf-8"))


def assert_forces(found, expected, key=""):
    """Within 0.1 % + 0.1 (kN, kN·m), and 0.1 % + 0.001 mm."""
    if isinstance(expected, dict):
        assert found.keys() == expected.keys()
        for name in expected:
            assert_forces(found[name], expected[name], name)
    else:
        assert abs(found - expected) <= 0.001 * abs(expected) + (0.001 if key.endswith("_mm") else 0.1), key


def assert_reference_piles(lines):
    expected = shared_json("reference/piles/expected.json")["piles"]
    keys = ("offset_a_mm", "offset_b_mm", "limit_mm", "verdict")
    assert {line["pile"]: {key: line[key] for key in keys} for line in lines} == expected
    assert len(lines) == len(expected)
