"""Building the demonstration through the same services that the pages call."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone, translation

from design.models import Recheck
from qc.actions.findings import close
from qc.calculations.rechecks.services import confirm
from qc.demo import wharf
from qc.demo.control import PLANE, TOTAL_STATION, build_control
from qc.demo.files import design_workbook, survey_workbook, upload
from qc.demo.quality import build_quality
from qc.models import Finding, Route, Stage
from wharfsite.jobs.worker import run_pending
from wharfsite.projects.models import Member, Role, User
from wharfsite.projects.services import add_member, create_project, set_password
from wharfsite.projects.trail import recording
from wharfsite.text import CHINESE

NAME = "示例码头 Demo Wharf"
_BENTS = 27
_CLAMPED_BENTS = 22
_DRIVEN_BENTS = 24
_OFFSETS_MM = {
    "4-7": (-118, 22),  # signed off already
    "9-4": (35, -142),  # cleared by its recheck, and waiting for the designer
    "15-3": (-60, 385),  # too near the edge of its cap
    "23-1": (126, 41),  # read after driving only
}


def _account(role: Role) -> User:
    """Named by role. A real account of that name is left alone."""
    names = (f"demo-{role}{suffix or ''}" for suffix in range(1000))
    name = next(name for name in names if not User.objects.filter(username=name).exists())
    with recording(None) as trail:
        user = User(username=name, is_demo=True)
        user.set_unusable_password()
        return trail.create(user)


@transaction.atomic
def _build() -> Member:
    admin = create_project(_account(Role.ADMIN), NAME)
    team = {role: add_member(admin, _account(role).username, role) for role in Role if role != Role.ADMIN}
    piles = wharf.piles(_DRIVEN_BENTS)
    today = timezone.localdate()
    clamped = [pile for pile in piles if int(pile["bent"]) <= _CLAMPED_BENTS]
    with translation.override(CHINESE):
        upload(team[Role.DESIGNER], "design", "示例设计.xlsx", design_workbook(wharf.whole_design(_BENTS)))
        build_control(team[Role.SITE_ENGINEER], team[Role.SUPERVISOR], today)
        for name, stage, surveyed, day in (
            ("示例-夹桩后偏位.xlsx", Stage.CLAMPED, clamped, today - timedelta(days=1)),
            ("示例-沉桩后偏位.xlsx", Stage.DRIVEN, piles[len(clamped) :], today),
        ):
            upload(
                team[Role.SITE_ENGINEER],
                "pile-survey",
                name,
                survey_workbook(surveyed, _OFFSETS_MM, day),
                stage=stage.value,
                control=PLANE,
                instrument=TOTAL_STATION,
                marks="K3,K1" if stage == Stage.CLAMPED else "K4,K2",
            )
    build_quality(team, piles, today)
    run_pending()
    confirm(team[Role.DESIGNER], Recheck.objects.get(project=admin.project, bent__name="4"))
    close(team[Role.SUPERVISOR], Finding.objects.get(project=admin.project, pile__name="4-7"), Route.RECALCULATION)
    return admin


def demo_logins() -> list[tuple[Member, str]]:
    """Build the demonstration if it is not there, and give each of its own accounts a new password."""
    members = Member.objects.filter(project__is_demo=True, user__is_demo=True).select_related("user").order_by("id")
    project = (members.first() or _build()).project
    logins = [
        (member, secrets.token_hex(6)) for member in members.filter(project=project, user__username__startswith="demo-")
    ]
    for member, password in logins:
        set_password(member.user, password, by=None)
    return logins
