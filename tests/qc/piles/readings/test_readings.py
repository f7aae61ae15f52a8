"""Which reading counts, and what follows when an input changes."""

from datetime import date, timedelta

import pytest
from django.utils import timezone

from qc.actions.piles import agree_limit, restore_limit, withdraw_reading
from qc.models import Finding, PileReading, PileVerdict
from qc.piles.readings.verdicts import basis_of
from wharfsite.errors import BadInput, WrongState

MARCH = [date(2026, 3, day) for day in range(1, 10)]


def test_the_latest_reading_of_the_later_stage_counts(wharf):
    def counts():
        verdict = wharf.verdict("1-1")
        return verdict.offset_a_mm, verdict.provisional

    wharf.read("1-1", 10, stage="after-driving", measured_on=MARCH[1])
    assert counts() == (10, True)
    wharf.read("1-1", 20, measured_on=MARCH[3])
    assert counts() == (20, False)
    wharf.read("1-1", 30, stage="after-driving", measured_on=MARCH[8])
    wharf.read("1-1", 40, measured_on=MARCH[2])
    assert counts() == (20, False)
    wharf.read("1-1", 50, measured_on=MARCH[3])
    assert counts() == (50, False)
    assert PileReading.objects.count() == 5


def test_a_double_click_saves_once(wharf):
    assert wharf.read("1-1", 10) == wharf.read("1-1", 10)
    assert PileReading.objects.count() == 1


def test_a_future_date_is_refused(wharf):
    wharf.read("1-1", measured_on=timezone.localdate())
    with pytest.raises(BadInput, match="in the future"):
        wharf.read("1-1", measured_on=timezone.localdate() + timedelta(days=1))


def test_a_reading_needs_the_project_set_up(team):
    with pytest.raises(BadInput, match="Set up the construction grid"):
        team.upload(team.engineer, "pile-survey", "pile,X,Y\n1-1,1.5,2.5\n")


def test_a_changed_input_supersedes_the_verdict_and_the_old_one_keeps_its_basis(wharf):
    wharf.read("1-1", 120)
    old = wharf.verdict("1-1")
    wharf.edit("wharf", waters="exposed-inshore")
    old.refresh_from_db()
    assert (old.current, old.verdict, basis_of(old).site.waters, basis_of(old).judgement.limit.value) == (
        False,
        "over",
        "sheltered",
        100,
    )
    assert (wharf.verdict("1-1").verdict, wharf.verdict("1-1").limit_mm) == ("within", 150)


def test_moving_the_design_pile_or_the_grid_opens_a_finding(wharf):
    wharf.edit("grid", origin_x_m=1000.0, origin_y_m=2000.0, azimuth_deg=0.0)
    wharf.read("1-1", a_m=None, b_m=None, x_m=1001.5, y_m=2002.0)
    wharf.read("1-4")
    wharf.edit("grid", origin_x_m=999.8)
    wharf.edit("piles", "1-4", b_m=12.7)
    assert {(f.pile.name, f.verdict.offset_a_mm, f.verdict.offset_b_mm) for f in Finding.objects.all()} == {
        ("1-1", 200, 0),
        ("1-4", 0, -200),
    }


def test_a_pile_made_raked_after_a_reading_with_no_level_no_longer_passes(wharf):
    wharf.read("1-1", level_m=None)
    wharf.edit("piles", "1-1", rake=0.25, direction_deg=90.0)
    assert wharf.verdict("1-1").verdict == "not-enough-data"


def test_the_direction_convention_is_a_setting(wharf):
    wharf.read("1-3", level_m=3.2)  # 4:1 at 105°: the point moves 250 mm toward the toe
    assert (wharf.verdict("1-3").offset_a_mm, wharf.verdict("1-3").offset_b_mm) == (-65, 241)
    wharf.edit("wharf", directions="a-to-minus-b")
    assert (wharf.verdict("1-3").offset_a_mm, wharf.verdict("1-3").offset_b_mm) == (-65, -241)


def test_an_unrelated_change_leaves_verdicts_alone(wharf):
    wharf.read("1-1", 20)
    count = PileVerdict.objects.count()
    wharf.edit("loads", "Q2", down_kN=1000.0)
    assert PileVerdict.objects.count() == count


def test_an_agreed_limit_and_its_reason_are_kept_with_the_verdict(wharf):
    pile = wharf.read("1-1", 180).pile
    agreed = agree_limit(wharf.designer, pile, "offset", 200, "rock mound")
    assert (wharf.verdict("1-1").verdict, basis_of(wharf.verdict("1-1")).judgement.limit.agreed) == (
        "within",
        "rock mound",
    )
    assert wharf.finding("1-1").closed_at is None, "only a supervisor closes a finding"
    restore_limit(wharf.designer, agreed)
    assert wharf.verdict("1-1").verdict == "over" and Finding.objects.count() == 1


def test_a_withdrawn_reading_stays_on_record_and_no_longer_counts(wharf):
    wharf.read("1-1", 10)
    wrong = wharf.read("1-1", 90)
    withdraw_reading(wharf.supervisor, wrong, "wrong pile")
    assert wharf.verdict("1-1").offset_a_mm == 10 and PileReading.objects.count() == 2
    with pytest.raises(WrongState):
        withdraw_reading(wharf.supervisor, wrong, "again")


def test_the_phone_form_shows_the_verdict_and_keeps_what_was_typed(wharf):
    client, address = wharf.browser(wharf.engineer), wharf.url("new-reading")
    typed = {"pile": "１－２", "a_m": "1.5", "b_m": "6.7", "stage": "after-clamping"}
    page = client.post(address, typed)
    assert "is raked, so the level H" in page.context["form"].errors["level_m"][0] and 'value="6.7"' in page.text
    page = client.post(address, typed | {"level_m": "2.2"}, follow=True)
    assert page.context["verdict"].offset_b_mm == 200 and "Over limit" in page.text


def test_the_phone_form_asks_about_a_point_on_another_pile(wharf):
    client, address = wharf.browser(wharf.engineer), wharf.url("new-reading")
    typed = {"pile": "1-1", "a_m": "8.52", "b_m": "2"}
    (question,) = client.post(address, typed).context["questions"]
    assert "probably mislabelled" in str(question.cause) and not PileReading.objects.exists()
    client.post(address, typed | {f"answer:{question.key}": "pile:2-1"})
    assert wharf.verdict("2-1").offset_a_mm == 20 and wharf.verdict("1-1").verdict == "unmeasured"


def test_a_typed_point_on_a_far_pile_is_traced_to_that_pile(team):
    """Only the piles near a named one are loaded, unless something is in doubt."""
    team.enter_design(14)
    typed = {"pile": "1-4", "a_m": 92.51, "b_m": 12.5}
    (question,) = team.api(team.engineer)("post", "readings/", typed, 400)["questions"]
    assert "The nearest pile is 14-4, 0.01 m away" in question["cause"]
    saved = team.api(team.engineer)("post", "readings/", typed | {"answers": {question["key"]: "pile:14-4"}}, 201)
    assert saved["pile"] == "14-4"
