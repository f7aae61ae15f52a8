"""The reference wharf of 168 piles, through the command and through the upload page."""

import json

import pytest

from design.recheck.run import Comparison
from qc.demo.files import design_workbook
from tests.support.shared import SURVEYS, assert_forces, assert_reference_piles, shared, shared_json
from tests.support.site import save_previewed
from wharfsite.cli import main
from wharfsite.jobs.worker import run_pending
from wharfsite.serialisation import from_stored

REFUSED = {
    "letter-in-number.csv": ("B7", "“33l2650.120” is not a number"),
    "raked-pile-without-height.csv": ("D7", "23-2 is raked, so the level H"),
    "same-pile-twice.csv": ("A7", "1-1 appears twice"),
    "unknown-pile.csv": ("A7", "“99-1” is not in the schedule. The nearest pile is 1-1"),
}


def check_piles(survey, *more):
    files = [str(shared(f"reference/piles/{name}")) for name in ("schedule.csv", survey)]
    return main(
        ["check-piles", *files, "--origin", "3312500,487200", "--azimuth", "37.5", "--waters", "sheltered", *more]
    )


@pytest.fixture
def reference(team):
    team.edit("grid", origin_x_m=3312500.0, origin_y_m=487200.0, azimuth_deg=37.5)
    team.edit("wharf", waters="sheltered")
    team.upload(team.designer, "design", shared("reference/piles/schedule.csv").read_bytes())
    return team


@pytest.mark.parametrize("name", SURVEYS)
def test_command_gives_the_expected_values(name, capsys):
    assert check_piles(f"surveys/{name}", "--json") == 0
    printed = capsys.readouterr()
    assert_reference_piles(json.loads(printed.out)["piles"])
    assert bool(printed.err) == (name != "clean.csv"), "whatever was inferred goes to standard error"


@pytest.mark.parametrize("name", SURVEYS)
def test_upload_page_gives_the_expected_values(name, reference):
    client = reference.browser(reference.engineer)
    save_previewed(client, reference.send(client, shared(f"reference/piles/surveys/{name}").read_bytes(), name=name))
    api = reference.api(reference.viewer)
    assert_reference_piles(api("get", "verdicts/?page_size=200")["results"])
    assert api("get", "findings/?state=open")["count"] == 9


@pytest.mark.parametrize("name", REFUSED)
def test_command_refuses_naming_row_and_cause(name, capsys):
    assert check_piles(f"refused/{name}", "--json") == 2
    printed, (cell, cause) = capsys.readouterr(), REFUSED[name]
    assert printed.out == ""
    assert f"Row 7, cell {cell}" in printed.err and cause in printed.err


@pytest.mark.parametrize("name", REFUSED)
def test_upload_page_refuses_and_saves_none_of_the_good_rows(name, reference):
    client = reference.browser(reference.engineer)
    page = reference.send(client, shared(f"reference/piles/refused/{name}").read_bytes())
    assert REFUSED[name][1] in page.text
    save_previewed(client, page)
    assert reference.api(reference.viewer)("get", "readings/")["count"] == 0


def test_command_prints_a_table_and_takes_an_answer(capsys):
    assert check_piles("refused/same-pile-twice.csv", "--answer", "twice:7:A=leave-out") == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[1].split()[:4] == ["1-1", "-8", "18", "100"]
    assert lines[-1] == "Within limit: 5; Unmeasured: 163"


def test_bent_9_entered_as_a_project_gives_the_reference_forces(reference):
    """This pins the mapping from (A, B) to (s, t), from the surveyed file to the solved frame."""
    bent = shared_json("reference/piles/bent-9.json")
    sections = [
        {"name": kind, "kind": kind, "size_mm": size, "flexibility_m_per_kN": pile["axial_flexibility_m_per_kN"]}
        | {key: pile[key] for key in ("head", "bending_length_m", "EI_kNm2", "GJ_kNm2")}
        for kind, size, pile in zip(
            ("steel-pipe", "concrete-pipe", "concrete-square"), (1000, 800, 600), bent["piles"][::3], strict=True
        )
    ]
    (uniform,) = bent["uniform_loads"]
    loads = [{"name": "G", "kind": "permanent", "b_m": 0, "to_b_m": 25, "down_kN_per_m": uniform["down_kN_per_m"]}]
    loads += [
        load
        | {
            "name": f"Q{index}",
            "kind": "mooring" if load["along_kN"] else "crane",
            "b_m": load["s_m"],
            "moment_kNm": load["moment_t_kNm"],
        }
        for index, load in enumerate(bent["point_loads"])
    ]
    tables = {
        "pile-sections": sections,
        "bent-types": [
            bent["beam"] | {"name": "T", "start_b_m": 0, "width_mm": 1210, "height_mm": 1670, "E_MPa": 32500}
        ],
        "deck-supports": [support | {"bent_type": "T", "b_m": support["s_m"]} for support in bent["deck_supports"]],
        "loads": [load | {"bent_type": "T"} for load in loads],
        "bents": [{"name": "9", "segment": "2", "bent_type": "T"}],
    }
    reference.upload(reference.designer, "design", design_workbook(tables))
    reference.upload(reference.engineer, "pile-survey", shared("reference/piles/surveys/clean.csv").read_bytes())
    run_pending()

    result = from_stored(Comparison, reference.recheck(9).result)
    found = {"as_designed": result.as_designed.values["unfactored"], "as_built": result.as_built.values["unfactored"]}
    assert_forces(found, shared_json("reference/piles/bent-9.expected.json"))
    assert result.outcome == "cannot-tell", "no resistance was entered"
