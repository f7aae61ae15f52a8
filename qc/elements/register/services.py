"""A precast element's acceptance at the factory (JTJ 291-98 10.1.6), without which it is not installed (12.0.1)."""

from collections.abc import Collection

from qc.elements.thin_cover import passed_too_thin
from qc.models import Element, Route
from qc.project_rules.versions import in_force
from qc.queries import among
from qc.roles import SUPERVISORS
from qc.tolerances.cover import PASSED_TOO_THIN
from qc.tolerances.items import PRECAST, Work
from qc.tolerances.rulebook import label_of, required_items
from wharfsite.errors import OWN_MEASUREMENT, NotAllowed, Refusal, WrongState
from wharfsite.projects.models import Member, User
from wharfsite.projects.trail import Trail, change
from wharfsite.text import T, Text

STATES = {"cast": T("Cast"), "accepted": T("Accepted"), "stored": T("In store"), "installed": T("Installed")}


def _held_back(element: Element) -> Text | None:
    if passed_too_thin(element.measurements.all()).exists():
        return PASSED_TOO_THIN
    latest = {finding.subject: finding for finding in element.findings.order_by("number")}
    held = [finding for finding in latest.values() if finding.route in ("", Route.REFUSAL)]
    return T("These findings are open or ended in refusal: {list}.", list=held) if held else None


def against_installing(element: Element) -> Text | None:
    if element.accepted_at is None:
        return T("{name} has not been accepted at the factory, and cannot be installed.", name=element.name)
    return None if element.state == "installed" else _held_back(element)


def obstacle(element: Element, user: User) -> Refusal | None:
    """Why this person cannot accept the element now, if there is a reason."""
    if element.kind not in PRECAST or element.accepted_at:
        return WrongState(T("This is no precast element that awaits acceptance."))
    readings = element.measurements.filter(current=True, by_supervisor=False)
    measured = set(readings.values_list("item", flat=True))
    required = required_items(in_force(element.project)[1], element.kind, Work.PRECASTING)
    lacking = [label_of(key) for key in required if key not in measured]
    lacking += [T("Date cast")] * (element.cast_on is None) + [T("Element readings")] * (not measured and not required)
    if lacking:
        return WrongState(T("Missing: {list}.", list=lacking))
    if held := _held_back(element):
        return WrongState(held)
    return NotAllowed(OWN_MEASUREMENT) if readings.filter(recorded_by=user).exists() else None


def accept(supervisor: Member, element: Element) -> None:
    with change(supervisor, SUPERVISORS) as trail:
        element.refresh_from_db()
        if refusal := obstacle(element, supervisor.user):
            raise refusal
        trail.update(element, accepted_by=supervisor.user, accepted_at=trail.now)
        restate(trail, [element.pk])
        element.refresh_from_db()


def restate(trail: Trail, keys: Collection[int]) -> None:
    moved: dict[str, list[Element]] = {state: [] for state in ("", *STATES)}
    for element in among(Element.objects.prefetch_related("movements"), trail.project, "pk", keys):
        steps = {movement.step for movement in element.movements.all()} if element.accepted_at else {"cast"}
        state = next((step for step in ("installed", "stored", "cast") if step in steps), "accepted")
        state = state if element.kind in PRECAST else ""
        moved[state] += [element] * (state != element.state)
    for state, elements in moved.items():
        trail.update_many(elements, state=state)
