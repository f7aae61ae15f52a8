"""A designer's answers to a recheck: overruling a doubt, and stating the resistance of a pile that is in doubt."""

from collections.abc import Collection, Mapping
from typing import Any

from design import models
from design.recheck.as_found import defects_of
from design.recheck.figures import FIGURES
from design.recheck.inputs import BentDesign, Pile
from design.recheck.run import Comparison
from design.tables.columns import amount
from qc.calculations.rechecks.queuing import queue_where_due
from qc.calculations.rechecks.records import histories
from qc.calculations.rechecks.services import STALE, is_fresh
from qc.piles.readings.verdicts import site_of
from qc.roles import DESIGNERS
from wharfsite.errors import BadFields, WrongState
from wharfsite.projects.models import Member
from wharfsite.projects.trail import Trail, change
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import T

RESISTANCE_COLUMNS = (
    amount(
        "compression_kN",
        T("Resistance to compression"),
        "kN",
        required=True,
        hint=T("0 takes the pile out of the bent."),
    ),
    amount("uplift_kN", T("Resistance to uplift"), "kN", required=True),
    amount("moment_kNm", T("Resistance to bending"), "kN·m", required=True),
)
# For each stated figure, the fields of a sound section whose greatest is its ceiling.
_OF_THE_SECTION = {
    "compression_kN": ("compression_kN",),
    "uplift_kN": ("uplift_kN",),
    "moment_kNm": ("moment_kNm", "shaft_kNm"),
}


def _signature(trail: Trail, made: models.Recheck, reason: str) -> dict[str, Any]:
    """A decision answers what the designer was shown, so the recheck must still hold."""
    made.refresh_from_db()
    if not is_fresh(made):
        raise WrongState(STALE)
    if not reason.strip():
        raise BadFields(("reason", T("A value is required.")))
    return {"project": made.project, "reason": reason.strip(), "decided_by": trail.user, "decided_at": trail.now}


def _recheck_again(trail: Trail) -> None:
    if site := site_of(trail.project):
        queue_where_due(trail, site, None)


def overrule(designer: Member, made: models.Recheck, doubts: Collection[str], reason: str) -> list[models.Overruling]:
    """`doubts` are keys of the recheck's open doubts."""
    with change(designer, DESIGNERS) as trail:
        signed = _signature(trail, made, reason)
        raised = {doubt.key: doubt for doubt in from_stored(Comparison, made.result).doubts}
        if not doubts or not raised.keys() >= set(doubts):
            raise BadFields(("doubts", T("Choose among the doubts that this recheck raises.")))
        bent_type = made.bent.bent_type
        if bent_type is None:
            raise WrongState(
                T("Bent {name} has no bent type, so its cross beam and loads are unknown.", name=made.bent)
            )
        overrulings = [
            models.Overruling(bent_type=bent_type, doubt=key, wording=to_stored(raised[key].reason), **signed)
            for key in dict.fromkeys(doubts)
        ]
        trail.create_many(overrulings)
        _recheck_again(trail)
        return overrulings


def piles_in_doubt(made: models.Recheck) -> dict[str, Pile]:
    """By name, with those whose resistance is already stated."""
    return {pile.name: pile for pile in from_stored(BentDesign, made.inputs).piles if defects_of(pile)}


def _refuse_more_than_a_sound_pile(pile: Pile, figures: Mapping[str, float]) -> None:
    faults = []
    for key, sound_keys in _OF_THE_SECTION.items():
        entered = [getattr(pile.section, sound, None) for sound in sound_keys]
        most = max((value for value in entered if value is not None), default=None)
        if most is not None and figures[key] > most:
            faults.append((key, T("A sound pile of this section has only {most}.", most=f"{most:g} {FIGURES[key][1]}")))
    if faults:
        raise BadFields(*faults)


def state_resistance(
    designer: Member, made: models.Recheck, pile: str, reason: str, **figures: float
) -> models.StatedResistance:
    """`figures` are by the keys of RESISTANCE_COLUMNS. It replaces an earlier statement."""
    with change(designer, DESIGNERS) as trail:
        signed = _signature(trail, made, reason)
        doubtful = piles_in_doubt(made)
        if pile not in doubtful:
            raise BadFields(("pile", T("Name a pile of this bent that is short or in doubt.")))
        _refuse_more_than_a_sound_pile(doubtful[pile], figures)
        record = made.bent.piles.get(name=pile)
        trail.update_many(list(record.stated_resistances.filter(current=True)), current=False)
        grounds = histories(made.project, [made.bent_id])[record.pk].grounds
        stated = trail.create(models.StatedResistance(pile=record, grounds=grounds, **figures, **signed))
        _recheck_again(trail)
        return stated


def withdraw(designer: Member, decision: models.Overruling | models.StatedResistance) -> None:
    """Take back an overruling or a stated resistance. It stays on record, and the rechecks that used it run again."""
    with change(designer, DESIGNERS) as trail:
        decision.refresh_from_db()
        if not decision.current:
            raise WrongState(T("This decision is already withdrawn."))
        trail.update(decision, current=False)
        _recheck_again(trail)
