"""The three questions on a project's own data, and calculations turned into loads."""

from datetime import timedelta

import pytest
from django.utils import timezone

from design.models import Load
from qc.actions.findings import close, endorse
from qc.calculations.calculators.services import keep
from qc.models import Finding, Route
from tests.support.quality import DAY
from tests.support.site import pdf_text
from wharfsite.errors import WrongState

CRANE = {"model": "crawler-55", "a_m": 5, "b_m": 12, "hook_t": 10, "impact": 1.2, "strength": 1}
FORECAST = {
    "water_m": 1.8,
    "height_m": 1,
    "period_s": 4,
    "speed_m_per_s": 1,
    "wind_m_per_s": 20,
    "bolt_mm": 20,
    "crest_m": 0.6,
}


@pytest.fixture
def whole(team):
    team.enter_whole_design(2)
    return team


def ask(team, name, given, expect=200):
    return team.api(team.viewer)("post", f"calculators/{name}/", given, expect, format="json")


def test_plant_needs_a_measured_deck_that_has_its_strength(whole):
    assert "no reading after clamping" in ask(whole, "plant-on-deck", CRANE)["missing"][0]
    for bent in (1, 2):
        whole.read_bent(bent, {})
    heavy = CRANE | {"model": "crawler-180", "hook_t": 120}
    assert [ask(whole, "plant-on-deck", one)["outcome"] for one in (CRANE, CRANE | {"strength": 0.3})] == [
        "adequate",
        "not-adequate",
    ]
    assert "between the end bents" in ask(whole, "plant-on-deck", heavy)["missing"][0]
    whole.enter("pours", name="P1", poured_on=DAY, from_a_m=0.0, to_a_m=4.0, from_b_m=0.0, to_b_m=25.0)
    assert "Pour P1 has not reached" in ask(whole, "plant-on-deck", CRANE)["missing"][0]
    assert "hook_t" in ask(whole, "plant-on-deck", CRANE | {"hook_t": 56}, 400)


def test_only_piles_that_are_driven_and_unclamped_are_checked(whole):
    assert ask(whole, "unclamped-piles", FORECAST)["outcome"] == "cannot-tell"
    whole.read("1-1", stage="after-driving")
    whole.read("1-2")
    whole.enter("driving-records", pile="1-3", driven_on=DAY)
    whole.enter("driving-records", pile="1-4", driven_on=DAY, clamped_on=DAY)
    answer = ask(whole, "unclamped-piles", FORECAST)
    assert set(answer["results"]["piles"]) == {"1-1", "1-3"} and answer["outcome"] == "adequate"
    assert ask(whole, "unclamped-piles", FORECAST | {"speed_m_per_s": 4})["outcome"] == "not-adequate"
    whole.read("1-7", stage="after-driving")
    assert "square_drag" in ask(whole, "unclamped-piles", FORECAST)["missing"][0]


def sheet_pile(team, **values):
    team.enter("elements", name="BZ", kind="sheet-pile")
    return team.enter("sheet-records", element="BZ", driven_on=DAY, design_toe_m=-14.0, **values)


def test_a_short_sheet_pile_is_rechecked_and_its_acceptance_follows_the_wall(whole):
    sheet_pile(whole, toe_level_m=-13.2)
    finding = whole.last_finding()
    page = whole.browser(whole.viewer).get(whole.url("finding", finding.pk)).text
    assert "Recheck of the wall: Adequate" in page and "wall-as-built/?sheet_pile=BZ" in page
    printed = pdf_text(
        whole.api(whole.viewer)("post", "calculators/wall-as-built/?type=pdf", {"sheet_pile": "BZ"}, format="json")
    )
    assert "Kick-out of the toe" in printed and "Toe level (m) -13.2" in printed
    endorse(whole.designer, finding, "JS-1")
    close(whole.supervisor, finding, Route.RECALCULATION)
    whole.edit("soil-layers", "黏土", friction_deg=12.0)
    again = whole.last_finding()
    assert again.reopens == finding
    with pytest.raises(WrongState, match="not to be adequate"):
        endorse(whole.designer, again, "JS-2")


@pytest.mark.parametrize(
    ("dredged", "confirmed", "opens"),
    [(-6.2, True, False), (-9.0, True, True), (-6.2, False, True), (-5.0, False, False)],
)
def test_dredging_too_deep_opens_a_finding_unless_the_wall_is_shown_to_stand_it(whole, dredged, confirmed, opens):
    whole.edit("walls", "BZQ", confirmed=confirmed)
    sheet_pile(whole, toe_level_m=-14.0, dredged_m=dredged)
    assert Finding.objects.exists() == opens


def test_a_calculation_becomes_loads_of_a_bent_type(wharf):
    api, place = wharf.api(wharf.designer), {"bent_type": "HL1", "b_m": 3}
    lorry = keep(wharf.engineer, "罐车", "vehicle", {"model": "mixer-8", "impact": 1.2})
    api(
        "post",
        f"calculations/{lorry.pk}/as-loads/",
        place | {"times": 0.5, "travel_m": 10, "situation": "transient"},
        201,
        format="json",
    )
    axles = Load.objects.filter(action="罐车", kind="vehicle", travel_m=10, situation="transient")
    assert list(axles.values_list("b_m", "down_kN")) == [(3, 42), (6.8, 84), (8.2, 84)]
    stack, client = (
        keep(wharf.engineer, "砂", "stacking", {"material": "sand", "height_m": 2}),
        wharf.browser(wharf.designer),
    )
    assert "needs the place where it ends" in client.post(wharf.url("as-loads", stack.pk), place | {"times": 7}).text
    client.post(wharf.url("as-loads", stack.pk), place | {"times": 7, "to_b_m": 9})
    assert Load.objects.get(name="砂 1").down_kN_per_m == 252
    api(
        "post",
        f"calculations/{keep(wharf.engineer, 'L', 'lifting', {'weight_kN': 1}).pk}/as-loads/",
        place | {"times": 1},
        409,
        format="json",
    )


def test_five_megapascals_are_not_the_design_strength(whole):
    today = timezone.localdate()
    place = {"from_a_m": 0.0, "to_a_m": 4.0, "from_b_m": 0.0, "to_b_m": 25.0}
    pour = whole.enter("pours", name="P1", poured_on=today - timedelta(27), strong_on=today - timedelta(25), **place)
    assert "Pour P1" in str(ask(whole, "plant-on-deck", CRANE)["missing"])
    whole.enter("pours", pk=pour.pk, poured_on=today - timedelta(28))
    assert "Pour P1" not in str(ask(whole, "plant-on-deck", CRANE)["missing"])


def test_a_failed_beam_beneath_the_plant_outdates_a_saved_answer(whole):
    for bent in (1, 2):
        whole.read_bent(bent, {})
    kept = keep(whole.engineer, "履带吊", "plant-on-deck", CRANE)
    client = whole.browser(whole.viewer)
    assert "no longer holds" not in client.get(whole.url("calculation", kept.pk)).text
    whole.measure(whole.beam(bent="1"), "concrete-grade", 29, condition="reinforced")
    assert "ended in refusal: F1" in ask(whole, "plant-on-deck", CRANE)["missing"][0]
    assert "records, the outcome is: Cannot tell" in client.get(whole.url("calculation", kept.pk)).text
    assert "no longer holds" in pdf_text(client.get(whole.url("calculation", kept.pk), {"type": "pdf"}).content)


def test_a_half_driven_pile_is_checked_and_a_broken_one_is_not_passed(whole):
    whole.enter("bursts", pile="1-1", number=1.0, blows=10.0, penetration_mm=200.0)
    answer = ask(whole, "unclamped-piles", FORECAST)
    assert answer["outcome"] == "adequate" and "no toe level on record: 1-1" in str(answer["not_checked"])
    whole.enter("driving-events", pile="1-1", kind="break", happened_on=DAY)
    assert ask(whole, "unclamped-piles", FORECAST)["outcome"] == "cannot-tell"


def test_a_wall_with_a_disengaged_interlock_is_not_called_sound(whole):
    sheet_pile(whole, toe_level_m=-14.0, disengaged=True)
    assert ask(whole, "wall-as-built", {"sheet_pile": "BZ"})["outcome"] == "cannot-tell"
