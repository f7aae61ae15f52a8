"""What follows from a change to a project's own rules or stopping criteria."""

from qc.calculations.rechecks.queuing import queue_after_records
from qc.changes.driving import redo_stopping
from qc.changes.own_rules import refuse_own_loosening
from qc.changes.refresh import refresh
from qc.models import DrivingRecord, ProjectRule, StopCriterion
from qc.piles.driving.criteria import CRITERIA
from qc.project_rules.tables import RULES
from qc.project_rules.versions import in_force, make_version
from qc.roles import RULE_MAKERS
from wharfsite.projects.trail import Trail
from wharfsite.records.tables import Register
from wharfsite.records.workbook import upload_of
from wharfsite.text import T


def _after_change(trail: Trail) -> None:
    if trail.changed(ProjectRule):
        _, before = in_force(trail.project)
        make_version(trail)
        _, after = in_force(trail.project)
        refuse_own_loosening(trail, before, after)
        refresh(trail)
    if trail.changed(StopCriterion):
        driven = DrivingRecord.objects.filter(project=trail.project).values_list("pile", flat=True)
        redo_stopping(trail, list(driven))
        queue_after_records(trail)


STANDARDS = Register((CRITERIA, RULES), RULE_MAKERS, _after_change, "rules", "rules", "standards")
UPLOAD = upload_of(STANDARDS, T("Import rules and criteria"))
