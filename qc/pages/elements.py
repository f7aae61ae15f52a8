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
            links[WORKS[item.work or making_of(element.kind)]].append(
                Link(f"{item.label} ({measured[key]})" if measured[key] else item.label, address)
            )
    return list(links.items())


def _actions(element: Element) -> list[Link]:
    own = {"element": element.name}
    today = timezone.localdate()
    steps = ["stored"] * (element.kind in PRECAST) + ["installed"] * (element.kind in INSTALLED)
    actions = [Link(_("Edit"), url("edit-elements-one", element, element.pk))]
    for step in steps if element.state != "installed" else ():
        actions.append(
            Link(STEPS[step], url("edit-movements-new", element, query=own | {"step": step, "moved_on": today}))
        )
    if element.kind in WALL:
        sheet = getattr(element, "sheet", None)
        address = (
            url("edit-sheet-records-one", element, sheet.pk)
            if sheet
            else url("edit-sheet-records-new", element, query=own)
        )
        actions.append(Link(T("Sheet pile record"), address))
    if element.kind == "crane-track":
        actions.append(Link(T("Rail survey"), url("edit-rail-stations-new", element, query=own)))
    return actions


@project_page(posting=SUPERVISORS)
def element_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    element = get_object_or_404(Element, project=member.project, pk=pk)
    form = bound(forms.Form, request)
    if attempt(form, lambda data: services.accept(member, element)):
        return redirect(request.path)
    waiting = element.state == "cast"
    may_record = member.role in RECORDERS
    obstacle = services.obstacle(element, member.user) if waiting else None
    facts = [
        *ELEMENTS.facts(element)[1:],
        (T("Accepted at the factory"), element.accepted_by and [element.accepted_by.username, element.accepted_at]),
        *((STEPS[one.step], [one.moved_on, one.place or None]) for one in element.movements.order_by("moved_on")),
        *(SHEETS.facts(element.sheet)[1:] if hasattr(element, "sheet") else ()),
        (T("Findings"), finding_links(element.findings.order_by("number"))),
    ]
    label = Link(_("QR label"), url("print", member, query={"record": "labels", "id": pk}))
    context = {
        "title": element.name,
        "state": state_badge(element),
        "actions": [*(_actions(element) if may_record else ()), label],
        "warnings": [T("{place}: {cause}", place=T("Not ready for acceptance"), cause=obstacle.reasons[0])]
        if obstacle
        else [],
        "entries": _entries(element) if may_record else (),
        "sections": [Section(T("Element"), facts=facts)],
        "table": Table(COLUMNS[1:], element.measurements.order_by("-id")[:_READINGS_SHOWN]),
        "form": form if member.role in SUPERVISORS and (form.errors or (waiting and not obstacle)) else None,
        "form_title": f"{_('Acceptance')} · JTJ 291-98 10.1.6",
        "buttons": [("accept", _("Accept at the factory"))],
        "noted": element,
    }
    return render(request, "qc/element.html", context)
