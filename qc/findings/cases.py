"""Findings on anything but a pile's offset. Each kind of record states its case, and the rest is the same for all."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import QuerySet

from qc import frozen
from qc.findings.opening import number_and_open
from qc.models import Finding, Route
from qc.queries import among
from wharfsite.freezing import frozen_json, frozen_stored
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.results import Outcome, Verdict
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import T, Text

CONCESSIONS = (Route.RECALCULATION, Route.APPRAISAL, Route.REPAIR)
REMOVED = T("Its record was removed.")


@dataclass(frozen=True)
class Case:
    """`page` and `record` say where it is shown, and `authors` are the ids of those who measured it."""

    name: str
    summary: Text
    verdict: Verdict
    page: str
    record: int
    authors: tuple[int, ...] = ()
    share_of_limit: float | None = None
    pile: int | None = None
    element: int | None = None
    recheck: Outcome | None = None  # of a sheet pile's wall
    basis: str = ""  # a digest of what that rests on


def case_of(finding: Finding) -> Case:
    """The case as it was last stored on a finding. A finding on a pile's offset has none."""
    return from_stored(Case, finding.case)


def frozen_case_of(finding: Finding) -> Any:
    """Its case as JSON data that is the same whichever release stored it."""
    return frozen_stored(Case, finding.case, frozen.CASE)


def _was_closed_on(closed: Finding | None, case: Case) -> bool:
    """Whether a closed finding had this very case, whoever has entered its figures since."""
    return closed is not None and replace(case_of(closed), authors=case.authors) == case


def follow_cases(trail: Trail, cases: Mapping[str, Case]) -> None:
    """By subject. Each that is over its limit gets an open finding, unless one was closed on these very figures."""
    findings = among(Finding.objects.filter(project=trail.project), trail.project, "subject", cases)
    latest = {finding.subject: finding for finding in findings.order_by("number")}
    due = []
    for subject, case in cases.items():
        finding = latest.get(subject)
        stored = {"case": to_stored(case), "share_of_limit": case.share_of_limit}
        if finding and finding.closed_at is None:
            if frozen_case_of(finding) != frozen_json(case, frozen.CASE):
                trail.update(finding, endorsed_by=None, calculation="", **stored)
        elif case.verdict == Verdict.OVER and not _was_closed_on(finding, case):
            due.append(Finding(subject=subject, pile_id=case.pile, element_id=case.element, reopens=finding, **stored))
    number_and_open(trail, due)


def endings(project: Project) -> dict[str, str]:
    """By subject, how its latest finding ended: a route, or "" while it is open. An offset's subject is "offset ID"."""
    findings = Finding.objects.filter(project=project).order_by("number").values_list("subject", "pile", "route")
    return {subject or f"offset {pile}": route for subject, pile, route in findings}


def latest_findings(findings: QuerySet[Finding]) -> list[Finding]:
    """The last of these for each subject and pile. Only the number, subject, pile and route are loaded."""
    listed = findings.only("number", "subject", "pile", "route").order_by("number")
    return list({(finding.subject, finding.pile_id): finding for finding in listed}.values())
