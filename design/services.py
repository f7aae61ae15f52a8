"""Changes to many bents at once."""

from collections.abc import Sequence
from typing import Any

from design.tables import BENTS, PILES
from wharfsite.errors import BadFields
from wharfsite.intake.names import tidy
from wharfsite.projects.models import Member
from wharfsite.records.batch import Batch
from wharfsite.records.services import editing
from wharfsite.records.tables import Register
from wharfsite.text import T

MOST_COPIES = 1000


def _bent(batch: Batch, key: str, name: str) -> object:
    bent = batch.find(BENTS, {"name": name})
    if bent is None:
        raise BadFields((key, T("“{name}” is not among the {table}.", name=name, table=BENTS.spec.title)))
    return bent


def apply_type(member: Member, register: Register, bent_type: str, bents: Sequence[str]) -> None:
    """Give each of the named bents this bent type. If one is not known, none is changed."""
    with editing(member, register) as batch:
        for name in bents:
            batch.put(BENTS, {"bent_type": bent_type}, _bent(batch, "bents", name))


def copy_bent(
    member: Member, register: Register, bent: str, names: Sequence[str], spacing_m: float, segment: str | None = None
) -> None:
    """Lay out new bents like an existing one, each `spacing_m` further along A. Bent 1's pile 1-3 becomes 2-3."""
    if not 0 < len(names) <= MOST_COPIES:
        raise BadFields(("names", T("Give from 1 to {most} names.", most=MOST_COPIES)))
    if not abs(spacing_m) >= 0.1:
        raise BadFields(("spacing_m", T("The copies would stand on one another.")))
    with editing(member, register) as batch:
        source = _bent(batch, "bent", bent)
        like = BENTS.values(source)
        piles = [PILES.values(pile) for pile in batch.known(PILES, {}).values() if pile.bent == source]
        for step, name in enumerate(map(tidy, names), start=1):
            if batch.find(BENTS, {"name": name}):
                raise BadFields(("names", T("Bent {name} exists already.", name=name)))
            shift_m = step * spacing_m
            line_a_m = None if like["a_m"] is None else round(like["a_m"] + shift_m, 6)
            batch.put(BENTS, like | {"name": name, "a_m": line_a_m, "segment": segment or like["segment"]})
            for pile in piles:
                _copy_pile(batch, pile, like["name"], name, shift_m)


def _copy_pile(batch: Batch, pile: dict[str, Any], from_bent: str, to_bent: str, shift_m: float) -> None:
    number = pile["name"].removeprefix(f"{from_bent}-")
    name = f"{to_bent}-{number}"
    if batch.find(PILES, {"name": name}):
        raise BadFields(("names", T("Pile {name} exists already.", name=name)))
    a_m = round(pile["a_m"] + shift_m, 6)
    batch.put(PILES, pile | {"name": name, "bent": to_bent, "segment": None, "a_m": a_m})
