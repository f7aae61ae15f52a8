"""Verdicts on sheet piles, with the recheck of the wall where one falls short."""

from collections.abc import Collection
from functools import reduce

from design.calculators.declaring import Given
from design.models import SoilLayer, Wall
from qc import frozen
from qc.elements.sheet_piles.walls import Walls
from qc.findings.cases import REMOVED, Case, follow_cases
from qc.findings.own_limits import refuse_own_passes
from qc.models import Element, SheetRecord
from qc.queries import among
from wharfsite.database import column_defaults
from wharfsite.freezing import frozen_row
from wharfsite.projects.trail import Trail, digest
from wharfsite.results import OUTCOMES, Outcome, Verdict
from wharfsite.text import T, figure


def _digest_of_wall(built: Given | None) -> str:
    """A digest of what the wall's recheck rests on, which is the same in every release."""
    if built is None:
        return digest(None)
    wall = frozen_row(built, frozen.WALL, column_defaults(Wall))
    layer_defaults = column_defaults(SoilLayer)
    wall["layers"] = [frozen_row(layer, frozen.SOIL_LAYER, layer_defaults) for layer in built["layers"]]
    return digest(wall)


def sheet_case(element: Element, record: SheetRecord | None, walls: Walls) -> Case:
    """Reaching the toe level, and staying engaged, are major items (JTS 257-2008 2.5.2).

    Dredging too deep is over the limit unless the wall is shown to stand it.
    """
    if record is None:
        return Case(element.name, REMOVED, Verdict.UNMEASURED, "element", element.pk, element=element.pk)
    is_short = round(record.toe_level_m - record.design_toe_m, 2) > 0
    outcome = None
    basis = ""
    said = [
        T(
            "Toe level {toe} m against {design} m.",
            toe=figure(record.toe_level_m, 2),
            design=figure(record.design_toe_m, 2),
        )
    ]
    if record.disengaged:
        said.append(T("Its interlock is disengaged."))
    if is_short or walls.departs(record):
        outcome = walls.recheck(record).outcome
        built = walls.as_built(record)
        if built:
            said.append(T("Dredged to {level} m.", level=figure(built["dredged_m"], 2)))
        said.append(T("Recheck of the wall: {outcome}.", outcome=OUTCOMES[outcome]))
        basis = _digest_of_wall(built)
    wall_stands = outcome in (None, Outcome.ADEQUATE)
    is_over = is_short or record.disengaged or not wall_stands
    verdict = Verdict.OVER if is_over else Verdict.WITHIN
    summary = reduce(lambda first, second: T("{first} {second}", first=first, second=second), said)
    authors = tuple(record.authors)
    return Case(
        element.name, summary, verdict, "element", element.pk, authors, element=element.pk, recheck=outcome, basis=basis
    )


def _retyped(trail: Trail) -> set[int]:
    """The sheet piles whose figures this change has entered or corrected, with the same design toe and wall."""
    changed = trail.changed(SheetRecord)
    return {record.element_id for record, before in changed if not {"design_toe_m", "wall"} & before.keys()}


def _rejudge(trail: Trail, elements: Collection[int] | None) -> dict[str, Case]:
    """Store each sheet pile's verdict. Gives the cases by subject, with those whose record has been deleted."""
    walls = Walls(trail.project)
    cases = {}
    for element in among(Element.objects.select_related("sheet"), trail.project, "pk", elements):
        record = getattr(element, "sheet", None)
        if record or element.pk in (elements or ()):
            case = sheet_case(element, record, walls)
            cases[f"sheet {element.pk}"] = case
            if record and record.verdict != case.verdict:
                trail.update(record, verdict=case.verdict.value)
    return cases


def follow_sheets(trail: Trail, elements: Collection[int] | None) -> None:
    """Judge these sheet piles again, and redo their findings. With None, every sheet pile that has a record."""
    if elements is not None and not elements:
        return
    retyped = _retyped(trail)  # before the new verdicts count as changes too
    cases = _rejudge(trail, elements)
    refuse_own_passes(trail, {subject: case for subject, case in cases.items() if case.element not in retyped})
    follow_cases(trail, cases)
