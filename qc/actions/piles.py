"""Recording and withdrawing readings of piles, and agreeing their limits."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from design.models import Pile
from qc.changes.refresh import refresh
from qc.findings.own_limits import refuse_own_limit
from qc.models import AgreedLimit, PileReading
from qc.piles.offsets.columns import SURVEY
from qc.piles.readings.provenance import footing_named
from qc.piles.readings.recording import prepare, record
from qc.roles import DESIGNERS, RECORDERS, SUPERVISORS
from qc.tolerances.items import PILE_ITEMS
from wharfsite.errors import BadFields, WrongState
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sources import Source
from wharfsite.projects.models import Member
from wharfsite.projects.trail import change
from wharfsite.text import T


def agree_limit(designer: Member, pile: Pile, item: str, limit: float, reason: str) -> AgreedLimit:
    """Replace the code's limit for one pile, as the notes to JTS 257-2008 tables 2.4.2.5 and 2.4.2.6 allow."""
    with change(designer, DESIGNERS) as trail:
        standing = {"recorded_by": designer.user, "withdrawn_by": None}
        spot_readings = pile.measurements.filter(item__in=PILE_ITEMS)
        if pile.readings.filter(**standing).exists() or spot_readings.filter(**standing).exists():
            refuse_own_limit([pile.name])
        values = {"limit": limit, "reason": reason, "agreed_by": designer.user, "agreed_at": trail.now}
        if agreed := pile.agreed_limits.filter(item=item).first():
            trail.update(agreed, **values)
        else:
            agreed = trail.create(AgreedLimit(project=designer.project, pile=pile, item=item, **values))
        refresh(trail, [pile.pk])
        return agreed


def restore_limit(designer: Member, agreed: AgreedLimit) -> None:
    """Delete an agreed limit, and judge its pile again without it."""
    with change(designer, DESIGNERS) as trail:
        trail.delete(agreed)
        refresh(trail, [agreed.pile_id])


def withdraw_reading(supervisor: Member, reading: PileReading, reason: str) -> None:
    """Set aside a reading entered in error. It stays on record, and no longer counts."""
    with change(supervisor, SUPERVISORS) as trail:
        reading.refresh_from_db()
        if reading.withdrawn_by_id:
            raise WrongState(T("This reading is already withdrawn."))
        trail.update(reading, withdrawn_by=supervisor.user, withdrawn_because=reason)
        refresh(trail, [reading.pile_id])


_NATIONAL_GRID = ("x_m", "y_m")
_CONSTRUCTION_GRID = ("a_m", "b_m")
_GRIDS = (_NATIONAL_GRID, _CONSTRUCTION_GRID)


def _typed_keys(values: Mapping[str, Any]) -> list[str]:
    """The survey's column keys, without those of the grid that the reading is not given on."""
    given = [grid for grid in _GRIDS if any(values.get(key) is not None for key in grid)]
    if len(given) != 1:
        raise BadFields(("x_m", T("Give X and Y on the national grid, or A and B on the construction grid.")))
    unused = _CONSTRUCTION_GRID if given[0] == _NATIONAL_GRID else _NATIONAL_GRID
    return [key for key in SURVEY.by_key if key not in unused]


def record_typed(member: Member, values: Mapping[str, Any], stage: str, report: Report) -> PileReading | None:
    """One reading, given by the survey's column keys. None if `report` holds a question that needs an answer."""
    # It goes the way of an upload with one row, so a fault's column number leads back to its field.
    keys = _typed_keys(values)
    layout = {key: Source((index,)) for index, key in enumerate(keys)}
    row = Row("", 1, layout, {key: values.get(key) for key in keys})
    with change(member, RECORDERS) as trail:
        footing = footing_named(member.project, values)
        entries = prepare(member.project, [row], stage, timezone.localdate(), report, footing)
        if report.problems:
            raise BadFields(*((keys[fault.place.column or 0], fault.cause) for fault in report.problems))
        if report.blocked:
            return None
        refresh(trail, record(trail, entries))
        return entries[0].record
