"""The calculators against the reference cases, and against every recomputed value of the code's printed tables."""

import csv
import json
from collections import defaultdict

import numpy as np
import pytest
from pytest import approx

from design.calculators.catalogue import CALCULATORS
from design.mechanics.plate import Patch, moments
from tests.support.shared import shared, shared_json
from wharfsite.cli import main


def table(name):
    with shared(f"reference/tables/{name}.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def sharing(segments, loaded):
    given = [
        {
            "length_m": one["length_m"],
            "bents": [
                {"at_m": a, "stiffness": k} for a, k in zip(one["bent_positions_m"], one["stiffness"], strict=True)
            ],
        }
        for one in segments
    ]
    return CALCULATORS["bent-shares"].run({"segments": given, "loaded_bent": loaded}).values


@pytest.mark.parametrize(
    "name", ["bent-shares", "plate-moments", "hinged-slabs", "cap-bending", "persistent-combination", "wave-on-pile"]
)
def test_the_command_gives_the_reference_cases(name, tmp_path, capsys):
    for case in shared_json(f"reference/calcs/{name}.json"):
        (tmp_path / "in.json").write_text(json.dumps(case["input"]))
        assert main(["calc", name, str(tmp_path / "in.json"), "--json"]) == 0
        found = json.loads(capsys.readouterr().out)["results"]
        for key, expected in case["expected"].items():
            assert found[key] == approx(expected, rel=1e-3, abs=1e-6), key


def test_appendix_a():
    rows = table("bent_shares")
    for row in rows:
        count = int(row["bents"])
        segment = {"length_m": 7 * count, "bent_positions_m": range(1, 7 * count, 7), "stiffness": [1] * count}
        found = sharing([segment], int(row["loaded_bent"]))["shares"][int(row["bent"]) - 1]
        assert found == approx(float(row["computed"]), abs=1e-6), row
    assert len(rows) == 239


def test_appendix_b():
    rows = table("plate_coefficients")
    for row in rows:
        a1, b1, lb = (float(row[f"{key}_over_la"]) for key in ("a1", "b1", "lb"))
        found = moments(Patch(1, lb, a1, b1, 0.5, lb / 2), 0.5, lb / 2)[row["coefficient"] == "beta0"]
        assert found == approx(float(row["computed"]), abs=2e-5), row
    assert len(rows) == 1488


def test_appendix_c():
    lines = defaultdict(dict)
    for row in (rows := table("hinged_slabs")):
        lines[int(row["slabs"]), int(row["slab"]), float(row["r"])][int(row["load_on_slab"])] = row
    for (slabs, slab, r), line in lines.items():
        found = CALCULATORS["hinged-slabs"].run({"slabs": slabs, "slab": slab, "r": r}).values["ordinates"]
        for on, row in line.items():
            assert 1000 * found[on - 1] == approx(float(row["computed_per_mille"]), abs=1e-3), row
    assert len(rows) == 958


def test_the_joint_papers_examples():
    paper = shared_json("reference/tables/joint_shear.json")
    example, equal = paper["section_2_example"], paper["section_3_equal_segments"]
    for loaded in (5, 6):
        found, expected = sharing(example["inputs"], loaded), example[f"load_on_bent_{loaded}"]
        assert found["shares"] == approx(expected["bent_reactions"], abs=1e-6)
        assert found["joint_shears"] == approx(expected["shear_on_left_segment"], abs=1e-6)
    for row in equal["table_1"]:
        found = sharing(equal["inputs"], row["loaded_bent"])
        assert found["joint_shears"] == approx(row["shear_on_left_segment"], abs=1e-6)
    every = np.array([sharing(equal["inputs"], loaded)["shares"] for loaded in range(1, 19)])
    assert np.abs(every).max(axis=0).tolist() == approx(equal["largest_share_of_each_bent"], abs=1e-6)
    for row in paper["number_of_equal_segments"]["computed"]:
        wharf = equal["inputs"][:1] * row["segments"]
        assert sharing(wharf, 6)["joint_shears"][0] == approx(row["Q1_load_on_bent_6"], abs=1e-6)
        assert sharing(wharf, 1)["shares"][0] == approx(row["H1"], abs=1e-6)


def navier(patch, x, y, terms=1500):
    """The double sine series: another solution of the same plate."""
    a, b = np.arange(1, terms)[:, None] * np.pi / patch.la, np.arange(1, terms) * np.pi / patch.lb
    along = np.sin(a * patch.x) * np.sinc(a * patch.a1 / 2 / np.pi) * np.sin(a * x)
    across = np.sin(b * patch.y) * np.sinc(b * patch.b1 / 2 / np.pi) * np.sin(b * y)
    sag = 4 / (patch.la * patch.lb) * along * across / (a**2 + b**2) ** 2
    return (sag * (a**2 + b**2 / 6)).sum(), (sag * (b**2 + a**2 / 6)).sum()


def test_loads_off_centre_against_naviers_series():
    random = np.random.default_rng(1)
    for _ in range(12):
        spans = 4 * np.array([1, random.uniform(0.5, 2)])
        sides = spans * random.uniform(0.05, 0.7, 2)
        patch = Patch(*spans, *sides, *random.uniform(sides / 2, spans - sides / 2))
        for place in ((patch.x, patch.y), random.uniform(0, spans)):
            assert moments(patch, *place) == approx(navier(patch, *place), abs=1e-5)


def test_the_largest_moment_is_under_an_off_centre_load_and_not_at_mid_plate():
    given = {"la_m": 5, "lb_m": 5, "a1_m": 1, "b1_m": 1, "load_kN": 1, "off_a_m": 1, "off_b_m": 1, "built_in": True}
    found, patch = CALCULATORS["plate-moments"].run(given).values, Patch(5, 5, 1, 1, 3.5, 3.5)
    searched = max(navier(patch, x, y, 200)[0] for x in np.linspace(3.3, 3.7, 17) for y in np.linspace(3.3, 3.7, 17))
    assert found["Ma_kNm_per_m"] == approx(0.061, abs=5e-4)
    assert found["largest_Ma_kNm_per_m"] == approx(searched, abs=1e-4)
    assert found["largest_Mb_kNm_per_m"] == approx(searched, abs=1e-4)
    assert [found["span_Ma_kNm_per_m"], found["support_Ma_kNm_per_m"]] == approx(
        [0.525 * searched, -0.75 * searched], abs=1e-4
    )
