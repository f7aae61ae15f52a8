"""Nobody widens the limit on their own reading, whatever their role has since become."""

from collections.abc import Collection, Mapping

from qc.findings.cases import Case, case_of
from qc.models import Finding
from wharfsite.errors import NotAllowed
from wharfsite.projects.trail import Trail
from wharfsite.results import Verdict
from wharfsite.text import T, some


def refuse_own_limit(names: Collection[object]) -> None:
    """`names` are what this person measured, and would now be judging by a wider limit. With none, all is well."""
    if names:
        cause = T(
            "Nobody widens the limit on their own reading: {list}. Someone else must decide it.", list=some(names)
        )
        raise NotAllowed(cause)


def refuse_own_passes(trail: Trail, cases: Mapping[str, Case]) -> None:
    """`cases` are those whose limits this change may have moved, by subject. Call it before they are followed."""
    if trail.user is None:
        return
    own = {
        subject for subject, case in cases.items() if case.verdict == Verdict.WITHIN and trail.user.pk in case.authors
    }
    if not own:
        return
    findings = Finding.objects.filter(project=trail.project, closed_at=None).exclude(subject="")
    before = [case_of(finding) for finding in findings if finding.subject in own]
    refuse_own_limit([case.name for case in before if case.verdict != Verdict.WITHIN])
