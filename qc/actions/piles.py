"""Decisions about a pile's limits and readings."""

from design.models import Pile
from qc.changes.refresh import refresh
from qc.findings.own_limits import refuse_own_limit
from qc.models import AgreedLimit, PileReading
from qc.roles import DESIGNERS, SUPERVISORS
from qc.tolerances.items import PILE_ITEMS
from wharfsite.errors import WrongState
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
