"""Each way of tampering with a site, and what `verify` says of it."""

import json
import re
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import transaction
from django.db.models import F

from design.models import Load, Pile, Recheck
from qc.actions.findings import close
from qc.calculations.rechecks.services import confirm
from qc.models import Finding, PileReading
from tests.support.site import Team, pdf_text
from wharfsite.projects.chain import link
from wharfsite.projects.models import AuditEntry, Chain, Member, User
from wharfsite.projects.verifying import verify
from wharfsite.uploads.models import Upload


@pytest.fixture
def signed(team):
    team.enter_design(1)
    team.read_bent(1, {4: (0, 140)})
    confirm(team.designer, team.recheck(1))
    close(team.supervisor, team.finding("1-4"), "recalculation")
    return team


def entry(model):
    return AuditEntry.objects.filter(model=model).order_by("id").first()


def swap():
    first, second = AuditEntry.objects.filter(model="design.pile").order_by("id").values_list("pk", flat=True)[:2]
    for old, new in ((first, -1), (second, first), (-1, second)):
        AuditEntry.objects.filter(pk=old).update(id=new)


def rewrite_file(content):
    path = Path(Upload.objects.get().file.path)
    return path.write_bytes(content) if content else path.unlink()


TAMPERING = [
    (lambda: AuditEntry.objects.filter(pk=entry("qc.pilereading").pk).update(user=None), "was edited or moved"),
    (lambda: AuditEntry.objects.filter(pk=entry("design.load").pk).update(label="x"), "was edited or moved"),
    (lambda: entry("design.cap").delete(), "the one before it was removed"),
    (lambda: AuditEntry.objects.latest("id").delete(), "does not end where it should"),
    (swap, "was edited or moved"),
    (lambda: PileReading.objects.update(first_m=F("first_m") + 0.001), "changed outside the audit trail: first_m"),
    (lambda: Recheck.objects.update(result={}), r"design\.recheck \d+ was changed .*: result"),
    (lambda: Finding.objects.update(closed_by=User.objects.get(username="viewer")), "closed_by"),
    (lambda: Member.objects.filter(role="viewer").update(role="admin"), "role"),
    (lambda: Pile.objects.filter(name="1-1").update(project=Team("other-").project), ": project"),
    (lambda: Load.objects.first().delete(), "removed outside"),
    (lambda: Load.objects.last().delete(), "removed outside"),
    (lambda: User.objects.create(username="ghost"), "added outside"),
    (lambda: rewrite_file(b"other"), "missing or changed"),
    (lambda: rewrite_file(None), "missing or changed"),
]


def test_each_kind_of_tampering_is_found(signed):
    path = Path(Upload.objects.get().file.path)
    content = path.read_bytes()
    for tamper, expected in TAMPERING:
        assert not verify().faults
        with transaction.atomic():
            tamper()
            assert re.search(expected, " ".join(map(str, verify().faults))), expected
            transaction.set_rollback(True)
        path.write_bytes(content)


def test_a_signed_pdf_prints_a_hash_that_outlasts_a_rewritten_chain(signed):
    api, finding = signed.api(signed.supervisor), signed.finding("1-4")
    sheets = (
        api("get", f"rechecks/{signed.recheck(1).pk}/file/"),
        api("get", f"print/?record=finding&id={finding.pk}"),
    )
    printed = [re.search(r"Audit hash (\w{64})", pdf_text(sheet))[1] for sheet in sheets]
    assert api("get", f"verify/?hash={printed[0]}")["ok"] and not verify(hashes=printed).faults
    AuditEntry.objects.filter(pk=entry("qc.pilereading").pk).update(user=signed.viewer.user)
    previous = ""
    for one in AuditEntry.objects.filter(project=signed.project).order_by("id"):
        sides = [None if side is None else json.dumps(side) for side in (one.before, one.after)]
        previous = link(
            previous, one.project_id, one.user_id, one.at, [one.action, one.model, one.record, one.label, *sides]
        )
        AuditEntry.objects.filter(pk=one.pk).update(digest=previous)
    Chain.objects.filter(key=signed.project.pk).update(digest=previous)
    assert not verify().faults and len(verify(hashes=printed).faults) == 2
    assert (
        "is not in the audit trail"
        in signed.browser(signed.supervisor).post(signed.url("verify"), {"hash": printed[1]}).text
    )


def test_the_command_exits_1_on_a_fault(signed, capsys):
    call_command("verify", "--json")
    found = json.loads(capsys.readouterr().out)
    assert found["ok"] and found["counts"]["qc.PileReading"] == 7
    Load.objects.update(b_m=1)
    with pytest.raises(SystemExit, match="1"):
        call_command("verify")
    assert "b_m" in capsys.readouterr().out
