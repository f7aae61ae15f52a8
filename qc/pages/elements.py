"""An element's page, which its QR label leads to."""

from collections import Counter, defaultdict

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from qc.elements.register import services
from qc.elements.register.tables import ELEMENTS, STEPS, state_badge
from qc.elements.sheet_piles.tables import SHEETS
from qc.listings.columns import finding_links
from qc.listings.measurements import COLUMNS
from qc.models import Element
from qc.project_rules.versions import in_force
from qc.roles import RECORDERS, SUPERVISORS
from qc.tolerances.items import INSTALLED, PRECAST, WALL, WORKS, Work, making_of
from wharfsite.projects.models import Member
from wharfsite.reporting.reports import Section
from wharfsite.text import T
from wharfsite.web.lists import Link, Table
from wharfsite.web.pages import attempt, bound, project_page, url

_READINGS_SHOWN = 200


def _entries(element: Element) -> list[tuple[object, list[Link]]]:
    """By work, a link for each item that can be read now. Each has its count of readings."""
    measured = Counter(element.measurements.filter(current=True).values_list("item", flat=True))
    links = defaultdict(list)
    for key, item in in_force(element.project)[1].offered(element.subject).items():
        if item.work != Work.INSTALLATION or not services.against_installing(element):
            address = url("new-measurement", element, query={"element": element.name, "item": key})
            label = f"{item.label} ({measured[key]})" if measured[key] else item.label
            work = item.work or making_of(element.kind)
            links[WORKS[work]].append(Link(label, address))
    return list(links.items())


def _steps_ahead(element: Element) -> list[str]:
    """The movements that can still be recorded."""
    if element.state == "installed":
        return []
    steps = []
    if element.kind in PRECAST:
        steps.append("stored")
    if element.kind in INSTALLED:
        steps.append("installed")
    return steps


def _actions(element: Element) -> list[Link]:
    own = {"element": element.name}
    today = timezone.localdate()
    actions = [Link(_("Edit"), url("edit-elements-one", element, element.pk))]
    for step in _steps_ahead(element):
        actions.append(
            Link(STEPS[step], url("edit-movements-new", element, query=own | {"step": step, "moved_on": today}))
        )
    if element.kind in WALL:
        if sheet := getattr(element, "sheet", None):
            address = url("edit-sheet-records-one", element, sheet.pk)
        else:
            address = url("edit-sheet-records-new", element, query=own)
        actions.append(Link(T("Sheet pile record"), address))
    if element.kind == "crane-track":
        actions.append(Link(T("Rail survey"), url("edit-rail-stations-new", element, query=own)))
    return actions


def _offered_to(member: Member, element: Element) -> list[Link]:
    actions = _actions(element) if member.role in RECORDERS else []
    return [*actions, Link(_("QR label"), url("print", member, query={"record": "labels", "id": element.pk}))]


def _facts(element: Element) -> list[tuple[object, object]]:
    """Each table's first fact is the element's name, which is already the page's title."""
    facts = ELEMENTS.facts(element)[1:]
    accepted = element.accepted_by and [element.accepted_by.username, element.accepted_at]
    facts.append((T("Accepted at the factory"), accepted))
    for movement in element.movements.order_by("moved_on"):
        facts.append((STEPS[movement.step], [movement.moved_on, movement.place or None]))
    if hasattr(element, "sheet"):
        facts += SHEETS.facts(element.sheet)[1:]
    facts.append((T("Findings"), finding_links(element.findings.order_by("number"))))
    return facts


@project_page(posting=SUPERVISORS)
def element_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Its facts and latest readings. Here a supervisor accepts it at the factory (JTJ 291-98 10.1.6)."""
    element = get_object_or_404(Element, project=member.project, pk=pk)
    form = bound(forms.Form, request)
    if attempt(form, lambda data: services.accept(member, element)):
        return redirect(request.path)
    waiting = element.state == "cast"
    may_record = member.role in RECORDERS
    obstacle = services.obstacle(element, member.user) if waiting else None
    warnings = []
    if obstacle:
        warnings.append(T("{place}: {cause}", place=T("Not ready for acceptance"), cause=obstacle.reasons[0]))
    actions = _offered_to(member, element)
    is_ready = waiting and not obstacle
    shows_form = member.role in SUPERVISORS and (form.errors or is_ready)
    context = {
        "title": element.name,
        "state": state_badge(element),
        "actions": actions,
        "warnings": warnings,
        "entries": _entries(element) if may_record else (),
        "sections": [Section(T("Element"), facts=_facts(element))],
        "table": Table(COLUMNS[1:], element.measurements.order_by("-id")[:_READINGS_SHOWN]),
        "form": form if shows_form else None,
        "form_title": f"{_('Acceptance')} · JTJ 291-98 10.1.6",
        "buttons": [("accept", _("Accept at the factory"))],
        "noted": element,
    }
    return render(request, "qc/element.html", context)
