"""Rechecks run again after an upgrade. The site is release 0.1.0's, where a finding was closed on bent 1's recheck."""

from pathlib import Path

import pytest
from django.core.management import call_command

from design.models import Cap, Recheck
from qc.actions.findings import close
from qc.calculations.rechecks.decisions import overrule
from qc.calculations.rechecks.inputs import gather
from qc.calculations.rechecks.queuing import queue_after_upgrade
from qc.calculations.rechecks.services import confirm, is_fresh
from qc.findings.cases import case_of
from qc.models import Finding, Route
from qc.piles.readings.verdicts import site_of
from qc.reports.recheck_sheet import recheck_sheet
from tests.support.backups import load_rows
from wharfsite.errors import WrongState
from wharfsite.jobs.models import Job
from wharfsite.jobs.worker import run_pending
from wharfsite.projects.models import Member

ARCHIVE = Path(__file__).parents[1] / "backups" / "0.1.0.zip"


@pytest.fixture
def signed(db):
    load_rows(ARCHIVE)
    return Recheck.objects.exclude(confirmed_at=None).get()


def member(role):
    return Member.objects.get(role=role)


def current(signed):
    return Recheck.objects.get(bent=signed.bent, stale=False)


def test_a_confirmed_recheck_that_no_longer_holds_opens_a_finding_that_says_why(signed):
    """That site's last cap has its soffit 200 mm above its pile's head."""
    as_stored = Recheck.objects.filter(pk=signed.pk).values().get()
    assert not is_fresh(signed), "nothing is signed on it meanwhile"
    queue_after_upgrade()
    run_pending()
    assert Recheck.objects.filter(pk=signed.pk).values().get() == as_stored | {"stale": True}
    assert "0.1.0 made this recheck" in str(recheck_sheet(signed).sections[0].lines[0])
    finding = Finding.objects.get(subject=f"recheck {signed.bent_id}")
    assert "does not reach it" in str(case_of(finding).summary)
    assert current(signed).confirmed_at is None

    doubts = [doubt["key"] for doubt in current(signed).result["doubts"]]
    overrule(member("designer"), current(signed), doubts, "The pile is built up")
    run_pending()
    with pytest.raises(WrongState):
        close(member("supervisor"), finding, Route.REINSPECTION)
    confirm(member("designer"), current(signed))
    close(member("supervisor"), finding, Route.REINSPECTION)
    assert finding.closed_at


def as_if_drawn_rightly(signed):
    """Deepen that cap, and give the recheck the fingerprint that the release would have given it."""
    Cap.objects.filter(name="ZM5").update(height_mm=1300)
    inputs = gather(signed.project, site_of(signed.project), [signed.bent_id])[signed.bent_id]
    Recheck.objects.filter(pk=signed.pk).update(fingerprint=inputs.without_records().fingerprint)


def test_where_it_still_holds_nobody_signs_twice(signed):
    as_if_drawn_rightly(signed)
    findings = list(Finding.objects.values())
    queue_after_upgrade()
    run_pending()
    made = current(signed)
    assert made.outcome == "adequate" and is_fresh(made)
    assert (made.upholds, made.confirmed_by, made.confirmed_at) == (signed, signed.confirmed_by, signed.confirmed_at)
    assert "signed on the recheck by Wharfsite 0.1.0" in str(recheck_sheet(made).sections[0].facts[-1][1])
    assert list(Finding.objects.values()) == findings


def test_a_confirmation_does_not_pass_to_other_inputs(signed):
    as_if_drawn_rightly(signed)
    Cap.objects.filter(name="ZM5").update(As_b_mm2=3100)
    queue_after_upgrade()
    run_pending()
    assert (current(signed).outcome, current(signed).confirmed_at) == ("adequate", None)


def test_migrating_queues_each_recheck_once(signed, monkeypatch):
    monkeypatch.setattr("django.core.management.commands.migrate.Command.handle", lambda *_, **__: None)
    before = Job.objects.count()
    call_command("migrate", "--plan")
    assert Job.objects.count() == before
    call_command("migrate")
    call_command("migrate")
    assert Job.objects.count() == before + 1
    assert set(Job.objects.latest("id").items) == set(Recheck.objects.values_list("bent", flat=True))
