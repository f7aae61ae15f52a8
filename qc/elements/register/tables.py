"""The register of elements and their movements, as users see them."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from django.utils import timezone

from design.tables.layout import BENTS, SEGMENTS
from qc.elements.columns import ELEMENT, KIND, SIZE_COLUMNS
from qc.elements.register.services import STATES, against_installing
from qc.models import Element, Movement
from qc.tolerances.items import INSTALLED, KINDS, PRECAST, SIZES
from wharfsite.intake.columns import TableSpec
from wharfsite.records.columns import NAME, REMARK, choice, day, label, past_days
from wharfsite.records.tables import Table
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge, ListColumn

STEPS = {"stored": T("Put in store"), "installed": T("Installed")}


def state_badge(element: Element) -> Badge | None:
    """How far a precast element has come from casting to installation. Other kinds have no state."""
    return Badge(element.state, STATES[element.state]) if element.state else None


def _element_refusals(element: Element, altered: Collection[str]) -> Iterator[tuple[str, Text]]:
    judged_by = [key for key in altered if key in ("kind", *SIZES)]
    if judged_by and (element.accepted_at or element.measurements.filter(current=True).exists()):
        yield judged_by[0], T("Readings were judged by this. A supervisor must withdraw them before it can change.")
    if element.accepted_at and "name" in altered:
        yield "name", T("An accepted element keeps its name.")


def _element_remarks(element: Element) -> list[object]:
    if element.kind == "cast-concrete" and element.bent_id is None:
        return [Badge("warning", T("With no bent, a finding on this concrete reaches no recheck."))]
    return []


ELEMENTS = Table(
    spec=TableSpec(
        "elements",
        T("Elements"),
        (
            replace(NAME, synonyms=("element", "构件", *ELEMENT.synonyms)),
            replace(KIND, required=True),
            label("segment", T("Segment")),
            label("bent", T("Bent"), hint=T("It is then in that bent's segment.")),
            label("model", T("Type mark"), "型号"),
            *SIZE_COLUMNS,
            day("cast_on", T("Date cast"), "浇筑日期"),
            label("mould", T("Mould"), "模板", "台座"),
            label("crew", T("Crew")),
            REMARK,
        ),
    ),
    model=Element,
    intro=T(
        "Precast members, sheet piles, pours, bays of deck and tracks, with their design sizes. A "
        "track's width is its gauge."
    ),
    links={"segment": SEGMENTS, "bent": BENTS},
    contradictions=past_days("cast_on"),
    listed=("name", "kind", "segment", "bent"),
    page="element",
    refusals=_element_refusals,
    remarks=_element_remarks,
    derived={"state": ListColumn(T("State"), state_badge)},
    filters={"kind": (T("Kind of element"), KINDS), "state": (T("State"), STATES)},
)


def _movement_refusals(movement: Movement, altered: Collection[str]) -> Iterator[tuple[str, Text]]:
    element = movement.element
    installing = movement.step == "installed"
    kinds = INSTALLED if installing else PRECAST
    if element.kind not in kinds:
        yield "element", T("This kind of element is not stored or installed.")
    elif installing and (cause := against_installing(element)):
        yield "element", cause
    elif element.cast_on and movement.moved_on < element.cast_on:
        yield "moved_on", T("This is before the pour.")


MOVEMENTS = Table(
    spec=TableSpec(
        "movements",
        T("Storage and installation"),
        (
            ELEMENT,
            choice("step", T("Step"), STEPS, required=True),
            day("moved_on", T("Date"), required=True),
            label("place", T("Place")),
            label("crew", T("Crew")),
        ),
    ),
    model=Movement,
    intro=T("An element can be installed once it is accepted at the factory and has no open finding."),
    identity=("element", "moved_on", "step"),
    links={"element": ELEMENTS},
    contradictions=past_days("moved_on"),
    scope="element",
    refusals=_movement_refusals,
    remarks=lambda movement: [Badge("done", STEPS[movement.step])],
    following=lambda movement: {"step": movement.step, "moved_on": timezone.localdate(), "crew": movement.crew},
    takes_notes=True,
)
