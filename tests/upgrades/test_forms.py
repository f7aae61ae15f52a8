"""The frozen forms still fit the classes and the tables that they describe."""

import dataclasses
import json
import typing
from enum import Enum

import pytest

from design.calculators import sheet_piles
from design.models import SoilLayer, Wall
from qc import frozen
from qc.calculations.rechecks.inputs import Inputs as RecheckInputs
from qc.findings.cases import Case
from qc.inspection.assessment import Point, Sheet
from qc.models import DrivingRecord, PileEvent, PileTest, SheetRecord
from qc.piles.driving.stopping import Stopping
from qc.tolerances.items import Work
from survey.control import frozen as frozen_survey
from survey.control.adjusting import Inputs as NetworkInputs
from tests.support.backups import RELEASED, parts
from wharfsite.database import column_defaults
from wharfsite.freezing import TEXT
from wharfsite.text import Text

DOCUMENTS = {
    Text: TEXT,
    Stopping: frozen.STOPPING,
    Sheet: frozen.SHEET,
    Case: frozen.CASE,
    RecheckInputs: frozen.RECHECK_INPUTS,
    NetworkInputs: frozen_survey.INPUTS,
}
ROWS = {
    DrivingRecord: frozen.DRIVING_RECORD,
    PileTest: frozen.PILE_TEST,
    PileEvent: frozen.PILE_EVENT,
    SheetRecord: frozen.SHEET_RECORD,
}


def held_by(hint):
    """The records and enums that a field of this type holds, other than messages."""
    for argument in typing.get_args(hint):
        yield from held_by(argument)
    is_record = dataclasses.is_dataclass(hint) or hasattr(hint, "_fields")
    if (is_record and hint is not Text) or isinstance(hint, type(Enum)):
        yield hint


def with_defaults(shape):
    if not dataclasses.is_dataclass(shape):
        return set(shape._field_defaults)
    missing = dataclasses.MISSING
    return {one.name for one in dataclasses.fields(shape) if (one.default, one.default_factory) != (missing, missing)}


def misfits(shape, form):
    if issubclass(shape, Enum):
        for value in form.members.keys() - {member.value for member in shape}:
            yield f"{shape.__name__} has lost {value}"
        return
    hints = typing.get_type_hints(shape)
    listed = {*form.always, *form.unless}
    for name in listed - hints.keys():
        yield f"{shape.__name__} has lost {name}"
    for name in hints.keys() - listed - with_defaults(shape):
        yield f"{shape.__name__}.{name} needs a default"
    for name, part in form.parts.items():
        for held in held_by(hints.get(name)):
            yield from misfits(held, part)


@pytest.mark.parametrize("shape", DOCUMENTS, ids=lambda shape: f"{shape.__module__}.{shape.__name__}")
def test_a_class_keeps_its_frozen_fields_and_gives_later_ones_a_default(shape):
    assert list(misfits(shape, DOCUMENTS[shape])) == []


def test_a_lost_field_and_a_missing_default_are_reported():
    point = dataclasses.make_dataclass("Point", [(name, str) for name in (*frozen.POINT.always[1:], "depth_m")])
    others = [(name, str) for name in frozen.SHEET.always if name != "points"]
    sheet = dataclasses.make_dataclass("Sheet", [*others, ("points", tuple[point, ...])])
    assert list(misfits(sheet, frozen.SHEET)) == ["Point has lost name", "Point.depth_m needs a default"]


def test_a_point_gains_fields_only_at_its_end():
    """A signed sheet stores each point as a bare list."""
    assert Point._fields[: len(frozen.POINT.always)] == frozen.POINT.always


@pytest.mark.parametrize("model", ROWS)
def test_a_table_keeps_its_frozen_columns_which_are_those_of_the_release(model):
    released = json.loads(parts(RELEASED[0])["manifest.json"])["columns"][model._meta.label_lower]
    assert {*ROWS[model].always, "authors"} == set(released)
    assert set(released) <= column_defaults(model).keys()


@pytest.mark.parametrize("model", [*ROWS, Wall, SoilLayer])
def test_a_column_has_a_default_that_never_varies(model):
    for field in model._meta.concrete_fields:
        assert field.default in (list, dict) or not callable(field.default) or not field.has_default(), field
        assert field.has_default() or not field.has_db_default(), field


def test_a_wall_keeps_its_frozen_inputs():
    assert set(frozen.WALL.always) <= {"layers", *(value.key for value in sheet_piles.WALL)}
    assert set(frozen.SOIL_LAYER.always) <= {value.key for value in sheet_piles.LAYER}


def test_a_later_field_of_a_sheet_is_signed_once_it_is_filled():
    @dataclasses.dataclass(frozen=True)
    class LaterSheet(Sheet):
        witness: str = ""

    signed = Sheet((), Work.PILING, ()).figures(True)
    assert LaterSheet((), Work.PILING, ()).figures(True) == signed
    assert LaterSheet((), Work.PILING, (), witness="Li").figures(True) != signed
