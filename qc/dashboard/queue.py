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


class _Queue:
    """A member's tasks, as they are gathered."""

    def __init__(self, member: Member) -> None:
        self.member = member
        self.project = member.project
        self.today = timezone.localdate()
        self.tasks: list[Task] = []

    def add(
        self, title: Text, named: Iterable[tuple[int, object]], page: str, address: str, urgent: bool = False
    ) -> None:
        """`named` is each record's id and name. `page` shows one of them, and is empty if there is no such page."""
        if records := list(named):
            first = [Link(str(name), url(page, self.member, pk)) for pk, name in records[:_NAMED] if page]
            self.tasks.append(Task(title, len(records), address, first, urgent))

    def address(self, page: str, **query: str) -> str:
        return url(page, self.member, query=query)

    def named(self, model: Any, *conditions: Q, **values: object) -> Any:
        """The id and name of each of the project's records that match."""
        records = model.objects.filter(*conditions, project=self.project, **values)
        return rows_at_once(records.order_by("id"), "id", "name")


def _add_alarms(queue: _Queue, points: list[MonitorPoint]) -> None:
    for state, title in (
        ("alarm", T("Monitoring points in alarm")),
        ("warning", T("Monitoring points at their warning level")),
    ):
        named = [(point.pk, point.name) for point in points if point.state == state]
        address = queue.address("edit-monitoring-points", state=state)
        queue.add(title, named, "monitoring-point", address, urgent=state == "alarm")


def _add_driving_hazards(queue: _Queue) -> None:
    title = T("Piles to be driven that may strike a driven one")
    ahead = {clash.pile_id: clash.pile for clash in clashes_ahead(queue.project)}
    queue.add(title, ahead.items(), "driving", queue.address("clearances"), urgent=True)

    title = T("Driven this week within 30 m of young concrete")
    shaken = driven_near_young_concrete(queue.project, queue.today - timedelta(days=RECENT_DAYS))
    queue.add(title, shaken, "driving", queue.address("edit-pours"), urgent=True)


def _add_doubtful_passes(queue: _Queue) -> None:
    title = T("Cover that passed with no lower limit, and is too thin")
    thin = passed_too_thin(Measurement.objects.filter(project=queue.project)).order_by("id")
    address = queue.address("measurements", only="too_thin")
    queue.add(title, thin.values_list("id", "element__name"), "measurement", address, urgent=True)

    title = T("Piles whose limit was agreed by the person who measured them")
    own_limits = [(verdict.pile_id, verdict) for verdict in agreed_by_their_readers(queue.project.pk)]
    queue.add(title, own_limits, "pile", queue.address("piles"), urgent=True)


def _add_lots(queue: _Queue) -> None:
    submitted = queue.named(Lot, state="submitted")
    queue.add(T("Lots to review"), submitted, "lot", queue.address("edit-lots", state="submitted"))

    title = T("Lots that changed after signing")
    outdated = queue.named(Lot, state="outdated")
    queue.add(title, outdated, "lot", queue.address("edit-lots", state="outdated"), urgent=True)

    overdue = queue.named(Lot, ~Q(state="accepted"), due_on__lt=queue.today)
    queue.add(T("Lots overdue"), overdue, "lot", queue.address("edit-lots"), urgent=True)


def _add_findings(queue: _Queue) -> None:
    def numbered(findings: Any) -> list[tuple[int, str]]:
        return [(pk, f"F{number}") for pk, number in rows_at_once(findings, "id", "number")]

    findings = Finding.objects.filter(project=queue.project, closed_at=None).order_by("number")
    is_old = Q(opened_at__lt=timezone.now() - timedelta(days=FINDING_DAYS))
    address = queue.address("findings", state="open")
    queue.add(T("Findings open for over a week"), numbered(findings.filter(is_old)), "finding", address, urgent=True)
    queue.add(T("New findings"), numbered(findings.exclude(is_old)), "finding", address)


def _add_acceptances(queue: _Queue) -> None:
    title = T("Elements not yet accepted at the factory")
    queue.add(title, queue.named(Element, state="cast"), "element", queue.address("edit-elements", state="cast"))

    adjusted = queue.named(ControlNetwork, ~Q(outcome=""), accepted_at=None, planned=False)
    queue.add(T("Control networks to accept"), adjusted, "network", queue.address("control"))


def _add_overdue_surveys(queue: _Queue, points: list[MonitorPoint]) -> None:
    unread = []
    for point in points:
        due_day = due_on(point)
        if due_day and due_day < queue.today:
            unread.append((point.pk, point.name))
    address = queue.address("edit-monitoring-points")
    queue.add(T("Monitoring readings overdue"), unread, "monitoring-point", address, urgent=True)

    lapsed = [(0, due.what) for due in due_dates(queue.project) if due.overdue]
    queue.add(T("Calibrations and re-surveys overdue"), lapsed, "", queue.address("control"), urgent=True)


def _add_tests_and_readings(queue: _Queue) -> None:
    title = T("Spliced or abnormal piles that need an integrity test")
    untested = must_be_tested(Pile.objects.filter(project=queue.project)).order_by("id").values_list("id", "name")
    queue.add(title, untested, "driving", queue.address("sampling"))

    doubtful = Measurement.objects.filter(project=queue.project, measure_again=True, current=True)
    address = queue.address("measurements", only="measure_again")
    queue.add(T("Readings to take again"), doubtful.values_list("id", "item"), "", address)

    near = near_their_limits(queue.project).values_list("pile", "pile__name")
    queue.add(T("Piles to measure again"), near, "pile", queue.address("piles", control="near"))


def queue_of(member: Member) -> list[Task]:
    """Each kind of work that is waiting, with its count. Urgent ones come first, and otherwise in this order."""
    queue = _Queue(member)
    points = list(MonitorPoint.objects.filter(project=member.project).order_by("id"))
    _add_alarms(queue, points)
    _add_driving_hazards(queue)
    _add_doubtful_passes(queue)
    _add_lots(queue)
    _add_findings(queue)
    _add_acceptances(queue)
    _add_overdue_surveys(queue, points)
    _add_tests_and_readings(queue)
    return sorted(queue.tasks, key=lambda task: not task.urgent)
