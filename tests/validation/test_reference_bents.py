"""Bents solved by OpenSees, and the reference calculations that a recheck rests on."""

import csv
import json

import pytest

from design.codes.jtj291 import caps
from design.piles import PileKind
from survey.grid import Grid
from tests.support.shared import assert_forces, shared, shared_json
from wharfsite.cli import main


@pytest.mark.parametrize("name", [*(f"bents/bent-0{number}" for number in range(1, 7)), "piles/bent-9"])
def test_recheck_matches_opensees(name, capsys):
    assert main(["recheck", str(shared(f"reference/{name}.json")), "--json"]) == 0
    assert_forces(json.loads(capsys.readouterr().out), shared_json(f"reference/{name}.expected.json"))


def test_cap_lever_and_resistance():
    for case in shared_json("reference/calcs/cap-bending.json"):
        given, expected = case["input"], case["expected"]
        kind = PileKind.CONCRETE_SQUARE if given["pile_shape"] == "square" else PileKind.CONCRETE_PIPE
        reach = caps.critical_section_mm(kind, given["pile_size_mm"], across_pair=False)
        lever = given["load_from_design_axis_mm"] + given["pile_offset_away_from_load_mm"] - reach
        resistance = caps.bending_resistance(given["As_mm2"], given["fy_MPa"], given["h0_mm"]).value
        assert (lever, resistance) == pytest.approx((expected["lever_mm"], expected["capacity_kNm"]))


def test_appendix_f_as_corrected():
    with shared("reference/tables/coordinate_transform.csv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            grid = Grid(float(row["X0"]), float(row["Y0"]), float(row["alpha_degrees"]))
            x, y = grid.to_national(float(row["A"]), float(row["B"]))
            a, b = grid.to_construction(x, y)
            found = {"X": x, "Y": y, "A_round_trip": a, "B_round_trip": b}[row["quantity"]]
            assert found == pytest.approx(float(row["computed"]), abs=1e-4)
