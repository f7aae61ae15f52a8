"""From a finding through its recheck to sign-off."""

import pytest

from design.models import Load, Recheck
from qc.actions.findings import close
from qc.calculations.rechecks.services import confirm, request_recheck
from qc.changes import rechecks
from qc.listings.findings import findings_of, next_step
from qc.models import Finding
from wharfsite.errors import BadInput, NotAllowed, WrongState
from wharfsite.jobs.models import Job
from wharfsite.jobs.worker import run_pending
from wharfsite.projects.services import set_role

CLEARED, TOO_FAR = {4: (0, 140)}, {3: (0, 390)}


def waiting_for(team, pile):
    return str(next_step(findings_of(team.project).get(pk=team.finding(pile).pk)))


def become(team, member, role):
    set_role(team.admin, member, role)
    return member


@pytest.fixture
def cleared(wharf):
    wharf.read_bent(1, CLEARED)
    return wharf


def test_an_offset_over_its_limit_opens_a_finding_and_queues_its_bent_alone(wharf):
    wharf.read("2-4", 100)
    assert not Finding.objects.exists() and not Job.objects.exists()
    pile = wharf.read("1-4", 101).pile
    assert Finding.objects.get().pile == pile and Job.objects.get().items == [pile.bent_id]


def test_acceptance_by_recalculation_needs_the_designer_and_then_the_supervisor(cleared):
    finding = cleared.finding("1-4")
    assert waiting_for(cleared, "1-4") == "Designer: confirm the recheck"
    with pytest.raises(WrongState, match="not yet confirmed"):
        close(cleared.supervisor, finding, "recalculation")
    confirm(cleared.designer, cleared.recheck(1))
    assert waiting_for(cleared, "1-4") == "Supervisor: close the finding"
    close(cleared.supervisor, finding, "recalculation")
    assert (finding.recheck, finding.closed_by) == (cleared.recheck(1), cleared.supervisor.user)
    with pytest.raises(WrongState, match="already closed"):
        close(cleared.supervisor, finding, "refusal", comment="changed my mind")


def test_a_recheck_that_fails_cannot_accept_the_pile_even_when_confirmed(wharf):
    wharf.read_bent(1, TOO_FAR)
    confirm(wharf.designer, wharf.recheck(1))
    with pytest.raises(WrongState, match="not show the bent to be adequate"):
        close(wharf.supervisor, wharf.finding("1-3"), "recalculation")


def test_the_recheck_uses_every_offset_in_the_bent(wharf):
    wharf.read_bent(1, {1: (-30, 45), 4: (0, 140)})
    placements = [pile["placement"] for pile in wharf.recheck(1).inputs["piles"]]
    assert [(p["offset_a_mm"], p["offset_b_mm"]) for p in placements] == [
        (-30, 45),
        (5, -5),
        (5, -5),
        (0, 140),
        *[(5, -5)] * 3,
    ]


@pytest.mark.parametrize(
    "change",
    [
        lambda team: team.read("1-7", 12),
        lambda team: team.edit("loads", "Q2", down_kN=1100.0),
        lambda team: team.edit("caps", "ZM3", h0_mm=1100.0),
        lambda team: team.edit("pile-sections", "PHC800", uplift_kN=1000.0),
        lambda team: team.edit("bent-types", "HL1", torsion_kNm=700.0),
        lambda team: team.edit("wharf", safety_class=1),
        lambda team: team.edit("piles", "1-1", mudline_m=-14.0),
        lambda team: team.edit("piles", "2-1", bent="1", segment=None),
    ],
)
def test_any_changed_input_makes_the_recheck_stale_and_redoes_it(cleared, change):
    old = cleared.recheck(1)
    confirm(cleared.designer, old)
    change(cleared)
    old.refresh_from_db()
    assert old.stale
    with pytest.raises(WrongState, match="no recheck that is up to date"):
        close(cleared.supervisor, cleared.finding("1-4"), "recalculation")
    run_pending()
    assert cleared.recheck(1) != old and cleared.recheck(1).confirmed_at is None


def test_another_bents_change_leaves_it_fresh(cleared):
    made = cleared.recheck(1)
    cleared.read("2-1", 30)
    cleared.edit("piles", "2-1", mudline_m=-14.0)
    request_recheck(cleared.engineer, made.bent)
    run_pending()
    assert list(Recheck.objects.filter(bent=made.bent, stale=False)) == [made]


def test_a_signature_does_not_trust_the_stale_flag_alone(cleared):
    Load.objects.update(b_m=1.0)
    with pytest.raises(WrongState, match="stale"):
        confirm(cleared.designer, cleared.recheck(1))


def test_inputs_that_change_while_the_job_runs_are_not_stored_as_fresh(wharf, monkeypatch):
    exact, calls = rechecks.recheck, []

    def interrupted(design):
        calls.append(design)
        if len(calls) == 1:
            wharf.read("1-4", 0, 390)
        return exact(design)

    wharf.read("1-4", 0, 140)
    monkeypatch.setattr(rechecks, "recheck", interrupted)
    run_pending()
    assert Recheck.objects.get().inputs["piles"][3]["placement"]["offset_b_mm"] == 390


@pytest.mark.parametrize("route", ["recalculation", "reinspection", "appraisal", "repair", "refusal"])
def test_a_reading_after_driving_is_rechecked_but_cannot_be_signed_off(wharf, route):
    wharf.read_bent(1, CLEARED, stage="after-driving")
    assert (wharf.recheck(1).outcome, wharf.recheck(1).provisional) == ("adequate", True)
    with pytest.raises(WrongState, match="provisional"):
        confirm(wharf.designer, wharf.recheck(1))
    with pytest.raises(WrongState, match="after driving cannot be signed off"):
        close(wharf.supervisor, wharf.finding("1-4"), route, "R-1", "reason")


def test_unmeasured_neighbours_make_it_provisional(wharf):
    wharf.read("1-4", 0, 140)
    run_pending()
    with pytest.raises(WrongState, match="provisional"):
        confirm(wharf.designer, wharf.recheck(1))


def test_a_recheck_that_cannot_tell_is_not_confirmed(cleared):
    cleared.edit("bent-types", "HL1", shear_kN=None)
    run_pending()
    assert waiting_for(cleared, "1-4") == "Designer: enter the missing data"
    with pytest.raises(WrongState, match="lacks data"):
        confirm(cleared.designer, cleared.recheck(1))


def test_a_lean_is_rechecked_only_when_its_direction_is_known(cleared):
    cleared.read("1-1", verticality_mm_per_m=14.0)
    run_pending()
    assert cleared.finding("1-1").closed_at is None and cleared.recheck(1).outcome == "cannot-tell"
    cleared.read("1-1", verticality_mm_per_m=14.0, direction_deg=90.0)
    run_pending()
    assert (
        cleared.recheck(1).outcome == "adequate" and cleared.recheck(1).inputs["piles"][0]["placement"]["rake"] == 0.014
    )


def test_a_reading_of_position_alone_does_not_answer_a_lean(wharf):
    wharf.read("1-1", verticality_mm_per_m=14.0)
    wharf.read("1-1", 5)
    with pytest.raises(WrongState, match="verticality was over"):
        close(wharf.supervisor, wharf.finding("1-1"), "reinspection")
    wharf.read("1-1", 5, verticality_mm_per_m=9.0)
    close(wharf.supervisor, wharf.finding("1-1"), "reinspection")


def test_nobody_approves_their_own_measurement_in_any_role(cleared):
    with pytest.raises(NotAllowed, match="own measurement"):
        confirm(become(cleared, cleared.engineer, "designer"), cleared.recheck(1))
    with pytest.raises(NotAllowed, match="own measurement"):
        close(become(cleared, cleared.engineer, "supervisor"), cleared.finding("1-4"), "appraisal", "R-1")


def test_nor_a_recalculation_that_rests_on_their_reading_of_a_neighbour(cleared):
    cleared.read("1-7", 12, by=cleared.supervisor)
    run_pending()
    confirm(cleared.designer, cleared.recheck(1))
    with pytest.raises(NotAllowed, match="own measurement"):
        close(cleared.supervisor, cleared.finding("1-4"), "recalculation")


def test_one_person_cannot_give_both_signatures(cleared):
    confirm(cleared.designer, cleared.recheck(1))
    with pytest.raises(NotAllowed, match="cannot also close"):
        close(become(cleared, cleared.designer, "supervisor"), cleared.finding("1-4"), "recalculation")


@pytest.mark.parametrize("role", ["viewer", "site-engineer", "admin"])
def test_only_the_named_roles_sign(cleared, role):
    with pytest.raises(NotAllowed):
        confirm(cleared.members[role], cleared.recheck(1))
    with pytest.raises(NotAllowed):
        close(cleared.members[role], cleared.finding("1-4"), "appraisal", "R-1")


def test_reinspection_needs_a_reading_within_the_limit(cleared):
    with pytest.raises(WrongState, match="not within"):
        close(cleared.supervisor, cleared.finding("1-4"), "reinspection")
    cleared.read("1-4", 0, 100)
    close(cleared.supervisor, finding := cleared.finding("1-4"), "reinspection")
    assert (finding.opened_on.offset_b_mm, finding.verdict.offset_b_mm) == (140, 100)


@pytest.mark.parametrize(
    ("route", "needed"), [("appraisal", "document"), ("repair", "document"), ("refusal", "comment")]
)
def test_the_other_routes_need_their_evidence(cleared, route, needed):
    with pytest.raises(BadInput):
        close(cleared.supervisor, cleared.finding("1-4"), route)
    close(cleared.supervisor, cleared.finding("1-4"), route, **{needed: "R-17"})
    assert (cleared.finding("1-4").route, getattr(cleared.finding("1-4"), needed)) == (route, "R-17")


def test_a_supervisor_signs_only_the_verdict_that_they_saw(cleared):
    seen = cleared.finding("1-4").verdict_id
    cleared.read("1-4", 0, 300)
    with pytest.raises(WrongState, match="has changed"):
        close(cleared.supervisor, cleared.finding("1-4"), "appraisal", "R-1", verdict=seen)


def test_a_closed_finding_covers_its_own_figures_only(cleared):
    close(cleared.supervisor, first := cleared.finding("1-4"), "appraisal", "R-1")
    cleared.edit("wharf", directions="azimuth")
    assert cleared.finding("1-4") == first
    cleared.read("1-4", 0, 141)
    assert (cleared.finding("1-4").reopens, cleared.finding("1-4").closed_at) == (first, None)


def test_an_acceptance_is_reopened_when_the_bent_stops_being_adequate(cleared):
    confirm(cleared.designer, cleared.recheck(1))
    close(cleared.supervisor, first := cleared.finding("1-4"), "recalculation")
    cleared.edit("loads", "Q2", down_kN=1060.0)
    run_pending()
    assert cleared.finding("1-4") == first
    cleared.edit("loads", "Q2", down_kN=9000.0)
    run_pending()
    assert cleared.finding("1-4").reopens == first


def test_any_bent_can_be_rechecked_on_request(wharf):
    api = wharf.api(wharf.engineer)
    job = api("post", "rechecks/", {"bent": "2"}, expect=202)
    run_pending()
    assert api("get", f"jobs/{job['id']}/")["state"] == "done"
    (made,) = api("get", "rechecks/?bent=2&stale=false")["results"]
    built = api("get", f"rechecks/{made['id']}/")["result"]["as_built"]
    assert made["provisional"] and built["checks"][0]["title"] == "Pile 2-1: compression"
