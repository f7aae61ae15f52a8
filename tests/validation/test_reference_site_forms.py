"""Tables as sites lay them out, with their right answers."""

import pytest

from design.models import Pile
from qc.demo.quality import CRITERION
from qc.models import DrivingRecord, MonitorPoint
from tests.support.shared import shared, shared_json
from tests.support.site_forms import command

FOLDER = "reference/site-forms"
COMMANDS = """metres-over-50 unit-outside-heading readings-across readings-numbered two-in-a-cell deviations-only
ditto-name struck-row verticality-unread design-level-taken implausible-axis yang-fu-columns
design-coordinates-and-offsets prefilled-rows beyond-last-heading revised-columns schedule-xy offsets-only
name-in-two-columns alternate-rows name-spelling name-in-code not-driven drawing-sizes ditto-figures word-table
dxf-table item-names items-across boxed-fields xlsxwriter-formula error-as-zero""".split()  # noqa: SIM905
UPLOADS = """up-repeated-row up-set-unit up-design-toe up-level-unread up-wide-monitoring up-summary-form
up-sheet-per-pile up-ditto-bent""".split()  # noqa: SIM905
# Where a case allows a question, the answer that the site would give.
REPLIES = {
    "metres-over-50": "m",
    "struck-row": "leave-out",
    "prefilled-rows": "leave-out",
    "beyond-last-heading": "read",
    "revised-columns": "later",
}


def case_named(name, listing):
    return next(case for case in shared_json(f"{FOLDER}/{listing}") if case["name"] == name)


def holds(found, expected):
    return {key: found[key] for key in expected} == expected


def answers_to(errors, reply):
    suggested = (line.split('"')[1] for line in errors.splitlines() if line.lstrip().startswith("--answer"))
    return [part for answer in suggested if answer.endswith(f"={reply}") for part in ("--answer", answer)]


def test_every_case_is_run():
    assert [case["name"] for case in shared_json(f"{FOLDER}/cases.json")] == COMMANDS
    assert [case["name"] for case in shared_json(f"{FOLDER}/uploads.json")] == UPLOADS


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_gives_the_right_answer(name, monkeypatch):
    case = case_named(name, "cases.json")
    monkeypatch.chdir(shared(FOLDER))
    status, printed, errors = command(*case["args"])
    if name in REPLIES:
        assert status == 2 and case["refusal_also_safe"]
        status, printed, errors = command(*case["args"], *answers_to(errors, REPLIES[name]))
    expected = case["expect"]
    if expected.get("refused"):
        assert status == 2 and printed is None and errors
    elif "piles" in expected:
        assert [line["pile"] for line in printed["piles"]] == list(expected["piles"]), errors
        assert all(holds(line, expected["piles"][line["pile"]]) for line in printed["piles"])
    else:
        assert all(holds(*pair) for pair in zip(printed["readings"], expected["readings"], strict=True))


def test_the_convention_of_the_drawing_gives_the_directions_of_the_plain_schedule(monkeypatch):
    monkeypatch.chdir(shared(FOLDER))
    arguments = case_named("yang-fu-columns", "cases.json")["args"]
    answers = ("--answer", "convention:lean=-B", "--answer", "convention:twist=clockwise")
    expected = case_named("schedule-xy", "cases.json")["expect"]["piles"]
    assert all(holds(line, expected[line["pile"]]) for line in command(*arguments, *answers)[1]["piles"])


@pytest.mark.parametrize("name", UPLOADS)
def test_an_upload_gives_the_right_records(name, team):
    case = case_named(name, "uploads.json")
    team.enter_design(26 if case["kind"] == "driving" else 1)
    team.enter("stop-criteria", **CRITERION)
    api = team.api(team.admin)
    for file in filter(None, (case.get("first"), case["file"])):
        with shared(f"{FOLDER}/{file}").open("rb") as stream:
            upload = api("post", "uploads/", {"file": stream}, expect=201, format="multipart")
        assert upload["kind"] == case["kind"] and upload["preview"]["can_save"], upload["preview"]
        api("post", f"uploads/{upload['id']}/save/", {}, format="json")
    expected = case["expect"]
    if expected.get("names_both_rows"):
        assert any("rows 2 and 3" in note for note in upload["preview"]["notes"])
        assert MonitorPoint.objects.get(name="JC1").settlement_mm == 10
    for pile, values in expected.get("records", {}).items():
        record = DrivingRecord.objects.get(pile__name=pile)
        assert holds(vars(record) | {"set_mm": record.stopping["set_mm"]}, values)
    for point, values in expected.get("points", {}).items():
        assert holds(vars(MonitorPoint.objects.get(name=point)), values)
    for pile, values in expected.get("piles", {}).items():
        assert Pile.objects.get(name=pile).bent.name == values["bent"]
