"""Trying a remedy on a recheck, and adopting it as the bent's design."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from typing import Any

from design import models
from design.recheck.amending import BEAM_KEYS, CAP_KEYS, PAIR_KEYS, amended
from design.recheck.inputs import BentDesign, Change, Remedy
from design.recheck.remedy import Trial, with_pile
from design.recheck.run import as_built
from design.tables import BENT_TYPES, CAPS, PILES
from qc.calculations.rechecks.services import STALE, is_fresh
from qc.changes.design import REGISTER
from qc.models import Finding
from qc.piles.readings.verdicts import site_of
from qc.roles import DESIGNERS
from wharfsite.errors import BadFields, WrongState
from wharfsite.intake.columns import Column, Kind
from wharfsite.projects.models import Member
from wharfsite.projects.trail import change
from wharfsite.records.batch import Batch
from wharfsite.results import Outcome
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import T, Text

Values = Mapping[str, Any]
BEAM_COLUMNS = [replace(BENT_TYPES.spec.by_key[key], required=False) for key in BEAM_KEYS]
CAP_COLUMNS = [replace(CAPS.spec.by_key[key], required=False) for key in (*CAP_KEYS, *PAIR_KEYS)]
_OWN_PILE_KEYS = ("name", "a_m", "b_m", "rake", "direction_deg")  # an added pile takes the rest from another
PILE_COLUMNS = [
    Column("like", T("Made like pile"), Kind.NAME, required=True),
    *(PILES.spec.by_key[key] for key in _OWN_PILE_KEYS),
]


def _changes(cap: str, drawn: object, given: Values) -> Iterator[Change]:
    """The figures that are given and differ from those drawn, for the named cap, or with "" for the beam."""
    for key, value in given.items():
        if value not in (None, getattr(drawn, key)):
            yield Change(cap, key, value)


def _with_pile(design: BentDesign, made: models.Recheck, given: Values, batch: Batch) -> BentDesign:
    """The new pile goes into the batch, which checks it as the schedule would."""
    like = next((pile for pile in design.piles if pile.name == given["like"]), None)
    site = site_of(made.project)
    record = batch.find(PILES, {"name": given["like"]})
    if not (like and record and site):
        raise BadFields(("pile.like", T("Name one of this bent's piles.")))
    own = {key: given.get(key) for key in _OWN_PILE_KEYS}
    try:
        new = batch.put(PILES, PILES.values(record) | own)
    except BadFields as refusal:
        raise BadFields(*((f"pile.{key}", cause) for key, cause in refusal.by_field)) from refusal
    direction_deg = 0.0 if new.direction_deg is None else site.turned(new.direction_deg)
    pile = replace(
        like,
        name=new.name,
        a_m=new.a_m,
        b_m=new.b_m,
        rake=new.rake,
        direction_deg=direction_deg,
        placement=None,
        found=None,
    )
    return with_pile(design, pile, like.name)


def _faults(design: BentDesign) -> Iterator[tuple[str, Text]]:
    for cap in amended(design).caps:
        for key, cause in CAPS.contradictions(asdict(cap)):
            yield f"caps.{cap.name}.{key}", cause


def _tried(made: models.Recheck, given: Values, batch: Batch) -> Trial:
    design = from_stored(BentDesign, made.inputs)
    if design.beam is None:
        raise WrongState(T("Bent {name} has no bent type, so its cross beam and loads are unknown.", name=design.name))
    # Of an earlier remedy only the piles stay. Its other changes count only if they are given again.
    added = design.remedy.added if design.remedy else ()
    design = replace(design, remedy=Remedy(added=added))
    if given.get("pile"):
        design = _with_pile(design, made, given["pile"], batch)
    caps = {cap.name: cap for cap in amended(design).caps}
    changes = list(_changes("", design.beam, given.get("beam", {})))
    for name, values in given.get("caps", {}).items():
        if name not in caps:
            raise BadFields(("caps", T("“{name}” is not among the {table}.", name=name, table=CAPS.spec.title)))
        changes += _changes(name, caps[name], values)
    design = replace(design, remedy=replace(design.remedy or Remedy(), changes=tuple(changes)))
    if faults := list(_faults(design)):
        raise BadFields(*faults)
    return Trial(design, as_built(design))


def try_remedy(made: models.Recheck, given: Values) -> Trial:
    """`given` has every figure that is to differ from the bent type: `beam`, `caps` by name, and a `pile` to add."""
    return _tried(made, given, Batch(REGISTER, made.project))


def adopt(designer: Member, made: models.Recheck, given: Values, comment: str = "") -> models.Remedy:
    """It replaces the bent's earlier remedy, whose piles stay. One that changes nothing withdraws that."""
    with change(designer, DESIGNERS) as trail:
        made.refresh_from_db()
        if not is_fresh(made):
            raise WrongState(STALE)
        batch = Batch(REGISTER, made.project)
        trial = _tried(made, given, batch)
        remedy = trial.design.remedy or Remedy()
        if remedy == (from_stored(BentDesign, made.inputs).remedy or Remedy()):
            raise WrongState(T("Nothing has been changed."))
        if remedy != Remedy() and trial.result.outcome != Outcome.ADEQUATE:
            raise WrongState(T("With this remedy the bent is still not shown to be adequate."))
        trail.update_many(list(made.bent.remedies.filter(current=True)), current=False)
        signed = {
            "adopted_by": designer.user,
            "adopted_at": trail.now,
            "comment": comment,
            "current": remedy != Remedy(),
        }
        adopted = trail.create(
            models.Remedy(project=made.project, bent=made.bent, answers=made, details=to_stored(remedy), **signed)
        )
        findings = Finding.objects.filter(pile__bent=made.bent, subject="", closed_at=None)
        in_force = adopted if adopted.current else None
        trail.update_many(list(findings), remedy=in_force)
        if batch.changes:
            batch.save(trail)
        else:
            REGISTER.after_change(trail)
        return adopted
