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
    """What is on record against an element: cover that is too thin, or a finding that is open or refused."""
    if passed_too_thin(element.measurements.all()).exists():
        return PASSED_TOO_THIN
    latest = {finding.subject: finding for finding in element.findings.order_by("number")}
    held = [finding for finding in latest.values() if finding.route in ("", Route.REFUSAL)]
    if held:
        return T("These findings are open or ended in refusal: {list}.", list=held)
    return None


def against_installing(element: Element) -> Text | None:
    """Why the element may not be installed (JTJ 291-98 12.0.1), if there is a reason."""
    if element.accepted_at is None:
        return T("{name} has not been accepted at the factory, and cannot be installed.", name=element.name)
    if element.state == "installed":
        return None
    return _held_back(element)


def _lacking(element: Element, measured: set[str]) -> list[Text]:
    """What must be on record before acceptance, and is not. `measured` has the keys of the items that were read."""
    _, book = in_force(element.project)
    required = required_items(book, element.kind, Work.PRECASTING)
    lacking = [label_of(key) for key in required if key not in measured]
    if element.cast_on is None:
        lacking.append(T("Date cast"))
    if not measured and not required:  # a kind with no required item still needs some reading
        lacking.append(T("Element readings"))
    return lacking


def obstacle(element: Element, user: User) -> Refusal | None:
    """Why this person cannot accept the element now, if there is a reason."""
    if element.kind not in PRECAST or element.accepted_at:
        return WrongState(T("This is no precast element that awaits acceptance."))
    readings = element.measurements.filter(current=True, by_supervisor=False)
    measured = set(readings.values_list("item", flat=True))
    if lacking := _lacking(element, measured):
        return WrongState(T("Missing: {list}.", list=lacking))
    if held := _held_back(element):
        return WrongState(held)
    if readings.filter(recorded_by=user).exists():
        return NotAllowed(OWN_MEASUREMENT)
    return None


def accept(supervisor: Member, element: Element) -> None:
    """Sign a precast element off at the factory (JTJ 291-98 10.1.6). Raises the `obstacle`, if there is one."""
    with change(supervisor, SUPERVISORS) as trail:
        element.refresh_from_db()
        if refusal := obstacle(element, supervisor.user):
            raise refusal
        trail.update(element, accepted_by=supervisor.user, accepted_at=trail.now)
        restate(trail, [element.pk])
        element.refresh_from_db()


def _state_of(element: Element) -> str:
    """The furthest step that it has reached, as a key of STATES, or "" if it is not precast."""
    if element.kind not in PRECAST:
        return ""
    if not element.accepted_at:
        return "cast"
    steps = {movement.step for movement in element.movements.all()}
    for step in ("installed", "stored", "cast"):
        if step in steps:
            return step
    return "accepted"


def restate(trail: Trail, keys: Collection[int]) -> None:
    """Bring the stored state of the elements with these ids into line with their acceptance and movements."""
    by_new_state: dict[str, list[Element]] = {state: [] for state in ("", *STATES)}
    for element in among(Element.objects.prefetch_related("movements"), trail.project, "pk", keys):
        state = _state_of(element)
        if state != element.state:
            by_new_state[state].append(element)
    for state, elements in by_new_state.items():
        trail.update_many(elements, state=state)
