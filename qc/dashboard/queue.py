"""What waits to be reviewed, and what is overdue."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Q
from django.utils import timezone

from design.models import Pile
from qc.elements.thin_cover import passed_too_thin
from qc.models import Element, Finding, Lot, Measurement, MonitorPoint
from qc.monitoring.tables import due_on
from qc.piles.driving.hazards import clashes_ahead, driven_near_young_concrete
from qc.piles.driving.sampling import must_be_tested
from qc.piles.readings.agreements import agreed_by_their_readers
from qc.piles.readings.provenance import near_their_limits
from survey.control.marks import due_dates
from survey.models import ControlNetwork
from wharfsite.database import rows_at_once
from wharfsite.projects.models import Member
from wharfsite.text import T, Text
from wharfsite.web.lists import Link
from wharfsite.web.pages import url

FINDING_DAYS = RECENT_DAYS = 7
_NAMED = 6


@dataclass(frozen=True)
class Task:
    """`first` leads to the first few of its records, and `address` to them all."""

    title: Text
    count: int
    address: str
    first: list[Link]
    urgent: bool


def queue_of(member: Member) -> list[Task]:
    project = member.project
    today = timezone.localdate()
    tasks = list[Task]()

    def add(title: Text, named: Iterable[tuple[int, object]], page: str, address: str, urgent: bool = False) -> None:
        if records := list(named):
            first = [Link(str(name), url(page, member, pk)) for pk, name in records[:_NAMED] if page]
            tasks.append(Task(title, len(records), address, first, urgent))

    def listed(name: str, **query: str) -> str:
        return url(name, member, query=query)

    def of(model: Any, *conditions: Q, **values: object) -> Any:
        return rows_at_once(model.objects.filter(*conditions, project=project, **values).order_by("id"), "id", "name")

    points = list(MonitorPoint.objects.filter(project=project).order_by("id"))
    for state, title in (
        ("alarm", T("Monitoring points in alarm")),
        ("warning", T("Monitoring points at their warning level")),
    ):
        named = ((point.pk, point.name) for point in points if point.state == state)
        add(title, named, "monitoring-point", listed("edit-monitoring-points", state=state), state == "alarm")
    ahead = {clash.pile_id: clash.pile for clash in clashes_ahead(project)}
    add(T("Piles to be driven that may strike a driven one"), ahead.items(), "driving", listed("clearances"), True)
    shaken = driven_near_young_concrete(project, today - timedelta(days=RECENT_DAYS))
    add(T("Driven this week within 30 m of young concrete"), shaken, "driving", listed("edit-pours"), True)
    thin = passed_too_thin(Measurement.objects.filter(project=project)).order_by("id")
    add(
        T("Cover that passed with no lower limit, and is too thin"),
        thin.values_list("id", "element__name"),
        "measurement",
        listed("measurements", only="too_thin"),
        True,
    )
    own_limits = ((verdict.pile_id, verdict) for verdict in agreed_by_their_readers(project.pk))
    add(T("Piles whose limit was agreed by the person who measured them"), own_limits, "pile", listed("piles"), True)

    add(T("Lots to review"), of(Lot, state="submitted"), "lot", listed("edit-lots", state="submitted"))
    add(
        T("Lots that changed after signing"),
        of(Lot, state="outdated"),
        "lot",
        listed("edit-lots", state="outdated"),
        True,
    )
    add(T("Lots overdue"), of(Lot, ~Q(state="accepted"), due_on__lt=today), "lot", listed("edit-lots"), True)
    findings = Finding.objects.filter(project=project, closed_at=None).order_by("number")
    late = timezone.now() - timedelta(days=FINDING_DAYS)
    for old, title in ((True, T("Findings open for over a week")), (False, T("New findings"))):
        named = (
            (pk, f"F{number}")
            for pk, number in rows_at_once(
                (findings.filter if old else findings.exclude)(opened_at__lt=late), "id", "number"
            )
        )
        add(title, named, "finding", listed("findings", state="open"), old)
    add(
        T("Elements not yet accepted at the factory"),
        of(Element, state="cast"),
        "element",
        listed("edit-elements", state="cast"),
    )
    add(
        T("Control networks to accept"),
        of(ControlNetwork, ~Q(outcome=""), accepted_at=None, planned=False),
        "network",
        listed("control"),
    )

    unread = ((point.pk, point.name) for point in points if (due := due_on(point)) and due < today)
    add(T("Monitoring readings overdue"), unread, "monitoring-point", listed("edit-monitoring-points"), True)
    lapsed = ((0, due.what) for due in due_dates(project) if due.overdue)
    add(T("Calibrations and re-surveys overdue"), lapsed, "", listed("control"), True)
    untested = must_be_tested(Pile.objects.filter(project=project)).order_by("id").values_list("id", "name")
    add(T("Spliced or abnormal piles that need an integrity test"), untested, "driving", listed("sampling"))
    doubtful = Measurement.objects.filter(project=project, measure_again=True, current=True).values_list("id", "item")
    add(T("Readings to take again"), doubtful, "", listed("measurements", only="measure_again"))
    add(
        T("Piles to measure again"),
        near_their_limits(project).values_list("pile", "pile__name"),
        "pile",
        listed("piles", control="near"),
    )
    return sorted(tasks, key=lambda task: not task.urgent)
