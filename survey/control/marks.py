"""What the rest of the project may use of its control: accepted marks, which of them moved, and what is due."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from django.utils import timezone

from survey.models import ControlNetwork, Instrument, Mark, Projection
from wharfsite.projects.models import Project
from wharfsite.text import T, Text


def accepted(project: Project | int) -> QuerySet[ControlNetwork]:
    """Newest first."""
    networks = ControlNetwork.objects.filter(project=project, accepted_at__isnull=False)
    return networks.defer("result").order_by("-measured_on", "-id")


def in_force(project: Project | int) -> QuerySet[ControlNetwork]:
    """Accepted networks that no accepted epoch has replaced."""
    return accepted(project).exclude(later__accepted_at__isnull=False)


def stations(project: Project) -> dict[str, Mark]:
    """The marks to set out from, by name. Where networks share a name, the newest gives it."""
    marks = Mark.objects.filter(network__in=in_force(project), x_m__isnull=False)
    return {mark.name: mark for mark in marks.order_by("network__measured_on", "network_id", "id")}


def moved_since(project: Project) -> dict[int, set[str]]:
    """By network id, its marks that any later accepted epoch has shown to have moved."""
    found = list(Mark.objects.filter(project=project, moved=True).values_list("network__earlier", "name"))
    earlier = dict(accepted(project).values_list("id", "earlier")) if found else {}
    moved: dict[int, set[str]] = defaultdict(set)
    for network, name in found:
        while network is not None:
            moved[network].add(name)
            network = earlier.get(network)
    return dict(moved)


def central_meridian_deg(project: Project) -> float | None:
    """Of the project's Gauss-Krüger grid, or None if it works on a local grid."""
    return Projection.objects.filter(project=project).values_list("central_meridian_deg", flat=True).first()


@dataclass(frozen=True)
class Due:
    """A re-survey or a calibration, and the day by which it must be done."""

    what: Text
    on: date | None  # None for an instrument with no calibration on record
    overdue: bool


def due_dates(project: Project) -> list[Due]:
    """Re-surveys (JTJ 291-98 9.1.5) and calibrations (9.1.6), soonest first."""
    dates: list[tuple[Text, date | None]] = [
        (T("Re-survey of {name}", name=n.name), n.due_on) for n in in_force(project)
    ]
    dates += [(T("Calibration of {name}", name=i.name), i.due_on) for i in Instrument.objects.filter(project=project)]
    today = timezone.localdate()
    due = [Due(what, on, overdue=on is None or on < today) for what, on in dates]
    return sorted(due, key=lambda one: one.on or date.min)
