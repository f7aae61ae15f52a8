from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

import pytest

from wharfsite.freezing import Form, frozen_json, frozen_repr, frozen_row, frozen_stored
from wharfsite.serialisation import to_stored
from wharfsite.text import T, Text


class Side(StrEnum):
    SEA = "seaward"


class Mark(NamedTuple):
    name: str
    side: Side


@dataclass(frozen=True)
class Berth:
    marks: dict[str, Mark]
    notes: tuple[Text, ...]
    depth_m: float = 10.0


class LaterSide(StrEnum):
    SEAWARD = "seaward"
    LANDWARD = "landward"


class LaterMark(NamedTuple):
    name: str
    side: LaterSide
    a_m: float | None = None
    b_m: float | None = None


@dataclass(frozen=True)
class Fender:
    size_mm: float = 500.0


@dataclass(frozen=True)
class LaterBerth:
    """Renamed, in another order, with another default and with more fields."""

    notes: tuple[Text, ...]
    marks: dict[str, LaterMark]
    ladders: int = 2
    depth_m: float = 12.0
    fenders: list[Fender] = field(default_factory=list)


SIDE = Form(name="Side", members={"seaward": "SEA"})
MARK = Form(("name", "side"), parts={"side": SIDE}, name="Mark")
BERTH = Form(("marks", "notes", "depth_m"), parts={"marks": MARK}, name="Berth")
NOTES = (T("{place}: {cause}", place=["it's", T("Bent")], cause=T("Excluded")),)
FIRST = Berth({"K1": Mark("K1", Side.SEA)}, NOTES)
LATER = LaterBerth(NOTES, {"K1": LaterMark("K1", LaterSide.SEAWARD)}, depth_m=10.0)


@pytest.mark.parametrize("berth", [FIRST, LATER])
def test_a_value_is_written_as_it_first_was(berth):
    assert frozen_repr(berth, BERTH) == repr(FIRST)
    assert str(frozen_json(berth, BERTH)) == str(to_stored(FIRST))
    assert str(frozen_stored(LaterBerth, to_stored(berth), BERTH)) == str(to_stored(FIRST))


@pytest.mark.parametrize("write", [frozen_repr, frozen_json])
def test_each_filled_field_is_told_from_every_other(write):
    mark = LATER.marks["K1"]
    berths = [
        LATER,
        replace(LATER, ladders=0),
        replace(LATER, depth_m=12.0),
        replace(LATER, fenders=[Fender()]),
        replace(LATER, fenders=[Fender(600.0)]),
        replace(LATER, marks={"K1": mark._replace(a_m=0.0)}),
        replace(LATER, marks={"K1": mark._replace(b_m=0.0)}),
        replace(LATER, marks={"K1": mark._replace(side=LaterSide.LANDWARD)}),
    ]
    assert len({str(write(berth, BERTH)) for berth in berths}) == len(berths)


def test_a_default_that_was_left_out_stays_the_one_that_is_left_out():
    form = Form(("marks", "notes"), unless={"depth_m": 10.0}, parts={"marks": MARK})
    assert frozen_json(LATER, form).keys() == {"marks", "notes"}
    assert frozen_json(replace(LATER, depth_m=12.0), form)["depth_m"] == 12.0


def test_stored_figures_keep_their_spelling():
    stored = {"marks": {}, "notes": [], "depth_m": 10}
    assert str(frozen_stored(LaterBerth, stored, BERTH)) == str(stored)
    assert frozen_stored(LaterBerth, None, BERTH) is None


def test_a_row_leaves_out_only_later_columns_at_their_defaults():
    row = {"remark": "", "blank": None, "zero": 0.0, "emptied": "", "unknown": None}
    defaults = {"remark": "", "blank": None, "zero": None, "emptied": "none"}
    assert frozen_row(row, Form(("remark",)), defaults) == {"remark": "", "zero": 0.0, "emptied": "", "unknown": None}
