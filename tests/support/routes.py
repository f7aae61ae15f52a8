"""Every route with who may use it, and a project that has a record for each."""

from django.urls import reverse
from django.utils import timezone

from design.models import Bent, Calculation, Overruling, Pile, Recheck, Remedy, StatedResistance
from qc.actions.piles import agree_limit
from qc.actions.remedies import adopt
from qc.calculations.rechecks.decisions import overrule, state_resistance
from qc.changes.design import REGISTER
from qc.changes.registers import REGISTERS
from qc.demo import wharf as demo
from qc.demo.control import build_control
from qc.demo.files import design_workbook, survey_workbook
from qc.models import (
    AgreedLimit,
    Archive,
    DrivingRecord,
    Element,
    Finding,
    Lot,
    LotRevision,
    Measurement,
    MonitorPoint,
    PileReading,
    PileVerdict,
    RuleVersion,
)
from survey.control.register import CONTROL
from survey.models import ControlNetwork, Mark, NetworkObservation
from tests.support.quality import fill_quality_file
from tests.support.site import Team
from wharfsite.jobs.models import Job
from wharfsite.jobs.worker import run_pending
from wharfsite.notes.models import Note
from wharfsite.projects.invitations import invite
from wharfsite.projects.models import AuditEntry, Invitation, Member
from wharfsite.uploads import services as uploads
from wharfsite.uploads.models import Upload

ALL = {"viewer", "site-engineer", "supervisor", "designer", "admin"}
EDITORS, RECORDERS = {"designer", "admin"}, {"site-engineer", "supervisor", "admin"}
RULE_MAKERS, WRITERS = {"supervisor", "designer", "admin"}, ALL - {"viewer"}
PUBLIC = {"login", "language", "health", "join"}
PERSONAL = {"projects", "logout", "account", "password", "api:schema", "api:docs", "api:projects-list"}
PERSONAL |= {"api:tokens-list", "api:tokens-detail"}
# Route: the model that its id names, who may read it, and who may write to it (None if it takes no writes).
PAGES = {
    **dict.fromkeys(("dashboard", "piles", "readings", "findings", "bents", "wharf", "workbook"), (None, ALL, None)),
    **dict.fromkeys(("audit", "jobs", "job-progress", "uploads", "upload-template"), (None, ALL, None)),
    **dict.fromkeys(("upload-file", "upload-marked"), (Upload, ALL, None)),
    **dict.fromkeys(("apply-type", "copy-bent"), (None, EDITORS, EDITORS)),
    **dict.fromkeys(("new-upload", "new-reading"), (None, RECORDERS, RECORDERS)),
    "any-upload": (None, WRITERS, WRITERS),
    "members": (None, ALL, {"admin"}),
    "member": (Member, {"admin"}, {"admin"}),
    "invite": (None, {"admin"}, {"admin"}),
    "verify": (None, {"supervisor", "admin"}, None),
    "rename-project": (None, {"admin"}, {"admin"}),
    "upload": (Upload, ALL, {"site-engineer"}),
    "pile": (Pile, ALL, None),
    "agree-limit": (Pile, {"designer"}, {"designer"}),
    "withdraw-reading": (PileReading, {"supervisor"}, {"supervisor"}),
    "finding": (Finding, ALL, {"supervisor"}),
    "bent": (Bent, ALL, ALL - {"viewer"}),
    "recheck": (Recheck, ALL, {"designer"}),
    **dict.fromkeys(("remedy", "what-if"), (Recheck, ALL, None)),
    **dict.fromkeys(("overrule", "state-resistance"), (Recheck, {"designer"}, {"designer"})),
    "withdraw-overruling": (Overruling, {"designer"}, {"designer"}),
    "withdraw-resistance": (StatedResistance, {"designer"}, {"designer"}),
    "room": (Bent, ALL, None),
    **dict.fromkeys(("control", "advice", "conversion", "setting-out"), (None, ALL, None)),
    **dict.fromkeys(("network-file", "observations"), (ControlNetwork, ALL, None)),
    "network": (ControlNetwork, ALL, {"supervisor"}),
    **dict.fromkeys(("quality", "trends", "clearances", "sampling", "measurements", "roll-up"), (None, ALL, None)),
    **dict.fromkeys(("completion", "print"), (None, ALL, None)),
    **dict.fromkeys(("driving", "budget"), (Pile, ALL, None)),
    "driving-record": (DrivingRecord, ALL, None),
    "element": (Element, ALL, {"supervisor"}),
    "measurement": (Measurement, ALL, {"supervisor"}),
    "new-measurement": (None, RECORDERS, RECORDERS),
    "lot": (Lot, ALL, RECORDERS),
    "monitoring-point": (MonitorPoint, ALL, None),
    "rules": (None, ALL, RULE_MAKERS),
    "handover": (None, ALL, WRITERS),
    "archive-file": (Archive, ALL, None),
    "endorse-finding": (Finding, {"designer"}, {"designer"}),
    "add-note": (Pile, WRITERS, WRITERS),
    "photo": (Note, ALL, None),
    **dict.fromkeys(("calculators", "calculations", "calculator"), (None, ALL, None)),
    "calculation": (Calculation, ALL, None),
    "as-loads": (Calculation, EDITORS, EDITORS),
    "new-observation": (ControlNetwork, RECORDERS, RECORDERS),
    "exclude-observation": (NetworkObservation, RECORDERS, RECORDERS),
}
API = {
    **dict.fromkeys(("dashboard", "workbook"), (None, ALL, None)),
    **dict.fromkeys(("apply-type", "copy-bent"), (None, None, EDITORS)),
    **dict.fromkeys(("uploads-file", "uploads-marked", "uploads-cells"), (Upload, ALL, None)),
    **dict.fromkeys(("uploads-answers", "uploads-options", "uploads-save"), (Upload, None, {"site-engineer"})),
    "uploads-list": (None, ALL, RECORDERS),
    "uploads-detail": (Upload, ALL, {"site-engineer"}),
    "projects-detail": (None, ALL, {"admin"}),
    "readings-withdraw": (PileReading, None, {"supervisor"}),
    "findings-close": (Finding, None, {"supervisor"}),
    **dict.fromkeys(("rechecks-confirm", "rechecks-adopt"), (Recheck, None, {"designer"})),
    **dict.fromkeys(("rechecks-trial", "rechecks-what-if"), (Recheck, None, ALL)),
    **dict.fromkeys(("rechecks-overrule", "rechecks-resistance"), (Recheck, None, {"designer"})),
    "overrulings-withdraw": (Overruling, None, {"designer"}),
    "stated-resistances-withdraw": (StatedResistance, None, {"designer"}),
    "bents-room": (Bent, ALL, None),
    **dict.fromkeys(("due-dates", "advice", "conversion", "setting-out"), (None, ALL, None)),
    **dict.fromkeys(("observations-exclude", "observations-include"), (NetworkObservation, None, RECORDERS)),
    "adjustments-accept": (ControlNetwork, None, {"supervisor"}),
    **dict.fromkeys(("quality", "roll-up", "clearances", "sampling", "completion", "print"), (None, ALL, None)),
    **dict.fromkeys(("piles-driving", "piles-budget"), (Pile, ALL, None)),
    **dict.fromkeys(("rechecks-file", "rechecks-remedy"), (Recheck, ALL, None)),
    "elements-accept": (Element, None, {"supervisor"}),
    "measurements-withdraw": (Measurement, None, {"supervisor"}),
    "findings-endorse": (Finding, None, {"designer"}),
    "lots-sheet": (Lot, ALL, None),
    "lots-submit": (Lot, None, {"site-engineer", "admin"}),
    "lots-decide": (Lot, None, {"supervisor"}),
    "monitoring-points-series": (MonitorPoint, ALL, None),
    "rule-sets": (None, ALL, RULE_MAKERS),
    "archives-file": (Archive, ALL, None),
    "notes-photo": (Note, ALL, None),
    "calculators": (None, ALL, None),
    "verify": (None, {"supervisor", "admin"}, None),
    "calculator": (None, None, ALL),
    "calculations-as-loads": (Calculation, None, EDITORS),
    "calculations-file": (Calculation, ALL, None),
    "adjustments-file": (ControlNetwork, ALL, None),
}
TABLES = [(table, EDITORS) for table in REGISTER.tables] + [(table, RECORDERS) for table in CONTROL.tables]
TABLES += [
    (table, {"standards": RULE_MAKERS, "monitoring": WRITERS}.get(r.upload, RECORDERS))
    for r in REGISTERS
    for table in r.tables
]
for name, model, may_add, may_change in (
    ("members", Member, {"admin"}, {"admin"}),
    ("invitations", Invitation, {"admin"}, {"admin"}),
    ("audit", AuditEntry, None, None),
    ("jobs", Job, None, None),
    ("readings", PileReading, RECORDERS, None),
    ("verdicts", PileVerdict, None, None),
    ("agreed-limits", AgreedLimit, {"designer"}, {"designer"}),
    ("findings", Finding, None, None),
    ("rechecks", Recheck, ALL - {"viewer"}, None),
    ("remedies", Remedy, None, None),
    ("overrulings", Overruling, None, None),
    ("stated-resistances", StatedResistance, None, None),
    ("adjustments", ControlNetwork, None, None),
    ("observations", NetworkObservation, RECORDERS, None),
    ("measurements", Measurement, RECORDERS, None),
    ("lot-revisions", LotRevision, None, None),
    ("rule-versions", RuleVersion, None, None),
    ("archives", Archive, WRITERS, None),
    ("notes", Note, WRITERS, None),
    ("calculations", Calculation, WRITERS, None),
    ("marks", Mark, None, None),
    *((table.name, table.model, editors, editors) for table, editors in TABLES if table.identity),
):
    API |= {f"{name}-list": (None, ALL, may_add), f"{name}-detail": (model, ALL, may_change)}
for table, editors in TABLES:
    name = table.name
    PAGES[f"edit-{name}"] = (None, ALL, None if table.identity else editors)
    if table.identity:
        PAGES |= {f"edit-{name}-new": (None, editors, editors), f"edit-{name}-one": (table.model, ALL, editors)}
    else:
        API[name] = (None, ALL, editors)
ROUTES = PAGES | {f"api:{name}": rule for name, rule in API.items()}
QUERIES = {
    "print": "?record=offsets&type=xlsx",
    "new-measurement": "?element=L1",
    "advice": "?offshore_m=1200",
    "conversion": "?central_meridian_deg=123&x_m=3300000&y_m=500000",
    "setting-out": "?station=K3&backsight=K1&second=K4",
}


def _answer_doubts(team):
    team.enter("pile-tests", pile="1-7", kind="static", tested_on=timezone.localdate(), passed=False)
    team.edit("caps", "ZM1", fc_MPa=55.0)
    run_pending()
    state_resistance(team.designer, team.recheck(1), "1-7", "复测", compression_kN=2900, uplift_kN=800, moment_kNm=420)
    run_pending()
    overrule(team.designer, team.recheck(1), ["impossible:cap ZM1:fc_MPa:55"], "试配")
    run_pending()


def busy(prefix=""):
    team = Team(prefix)
    team.enter_design(1)
    build_control(team.engineer, team.supervisor, timezone.localdate())
    survey = survey_workbook(demo.piles(1), {"1-4": (0, 140)}, timezone.localdate())
    team.upload(team.engineer, "pile-survey", survey)
    agree_limit(team.designer, Pile.objects.get(project=team.project, name="1-1"), "offset", 200, "rock")
    fill_quality_file(team)
    invite(team.admin, "viewer")
    run_pending()
    adopt(team.designer, team.recheck(1), {"caps": {"ZM3": {"width_mm": 2100.0}}})
    tables = {
        name: rows
        for name, rows in demo.whole_design(1).items()
        if name.startswith(("long-", "frame-", "slabs", "walls", "soil-"))
    }
    team.upload(team.designer, "design", design_workbook(tables))
    run_pending()
    _answer_doubts(team)
    uploads.receive(team.engineer, "pile-survey", "late.csv", "桩号,A,B\n1-1,1.51,2.02\n".encode(), {})
    return team


def address(name, team, owner=None):
    model = ROUTES[name][0]
    arguments = [model.objects.filter(project=(owner or team).project).latest("id").pk] if model else []
    arguments = ["piles", *arguments] if name == "add-note" else arguments
    arguments += ["lifting"] * name.endswith("calculator")
    return reverse(
        name, args=[team.project.pk, *arguments, *["pile-survey"] * (name in ("new-upload", "upload-template"))]
    ) + QUERIES.get(name.removeprefix("api:"), "")
