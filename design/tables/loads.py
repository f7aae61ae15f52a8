"""The loads of a bent type."""

from collections.abc import Iterator

from design.codes.jtj291.actions import BOTH, IN_SERVICE, LEVELS_IN, LOAD_KINDS, PERMANENT, SITUATIONS, WATER_LEVELS
from design.models import Load
from design.tables import warnings
from design.tables.bent_types import BENT_TYPES
from design.tables.columns import OF_TYPE, amount
from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.records.columns import NAME, choice, flag, metres, place
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text

_POINT_FORCES = ("down_kN", "along_kN", "moment_kNm", "along_a_kN")


def _movement_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    """In how the load may move, turn or be absent."""
    if values.get("kind") == PERMANENT:
        for key in ("travel_m", "either_way", "exclusive", "shared"):
            if values.get(key):
                yield key, T("A permanent load is always there, and neither moves nor turns.")
    if values.get("either_way") and not (values.get("along_kN") or values.get("moment_kNm")):
        yield "either_way", T("Only a force along B or a moment can be reversed.")


def _is_given(values: Values, key: str) -> bool:
    """Zero is a level like any other. In the other columns it is the same as blank."""
    value = values.get(key)
    return bool(value) or (key == "level_m" and value == 0)


def _placing_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    """In a load that acts off the beam's axis, or is shared."""
    if values.get("to_b_m") is not None or values.get("travel_m"):
        for key in ("level_m", "off_line_m", "along_a_kN", "shared"):
            if _is_given(values, key):
                yield key, T("This is only for a point load that does not travel.")
    if values.get("shared") and not values.get("along_kN"):
        yield "shared", T("Only a force along B can be shared.")


def _water_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    usual = BOTH if values.get("kind") == PERMANENT else IN_SERVICE
    situation = values.get("situation") or usual
    if values.get("water_level") and values["water_level"] not in LEVELS_IN.get(situation, WATER_LEVELS):
        yield "water_level", T("3.2.14 does not take this water level in this situation.")


def _force_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    """A load is uniform if it has an end, and otherwise at a point. It must have a force of that sort alone."""
    end_b_m = values.get("to_b_m")
    point_forces = [key for key in _POINT_FORCES if values.get(key)]
    if end_b_m is None:
        if values.get("down_kN_per_m"):
            yield "to_b_m", T("A uniform load needs the place where it ends.")
        elif not point_forces:
            yield "down_kN", T("The load has no force.")
    elif point_forces:
        yield point_forces[0], T("A load is either uniform or at a point. Enter the two as separate loads.")
    elif end_b_m <= values["b_m"]:
        yield "to_b_m", T("The load must end further along B than it starts.")
    elif not values.get("down_kN_per_m"):
        yield "down_kN_per_m", T("The load has no force.")


def _load_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    """What is wrong between one load's values, with the column to blame."""
    yield from _movement_contradictions(values)
    yield from _placing_contradictions(values)
    yield from _water_contradictions(values)
    yield from _force_contradictions(values)


LOADS = Table(
    spec=TableSpec(
        "loads",
        T("Loads"),
        (
            OF_TYPE,
            NAME,
            choice("kind", T("Load kind"), LOAD_KINDS, required=True),
            Column(
                "action",
                T("Action"),
                Kind.NAME,
                hint=T(
                    "Loads with the same action come and go together. Blank groups a load with the others of its kind."
                ),
            ),
            place("b_m", T("At, or from, B"), required=True),
            place("to_b_m", T("To B")),
            amount("down_kN_per_m", T("Uniform load, down"), "kN/m", low=-(10**7)),
            amount("down_kN", T("Force, down"), "kN", low=-(10**7)),
            amount("along_kN", T("Force toward +B"), "kN", low=-(10**7)),
            amount("moment_kNm", T("Moment"), "kN·m", low=-(10**7), hint=T("Positive turns the beam's top toward +B.")),
            amount(
                "along_a_kN", T("Force toward +A"), "kN", low=-(10**7), hint=T("A variable one is tried both ways.")
            ),
            metres("level_m", T("At level"), hint=T("Blank is the beam's axis. The nearest member takes the load.")),
            Column("off_line_m", T("From the bent's line toward +A"), unit="m", low=-50, high=50),
            amount(
                "travel_m",
                T("Travel toward +B"),
                "m",
                hint=T("Loads of one action with the same travel move together."),
            ),
            flag(
                "either_way",
                T("Acts either way"),
                hint=T("Its force along B and its moment are also tried reversed."),
            ),
            flag(
                "in_one_piece",
                T("In one piece"),
                hint=T("A uniform load that is all there or all absent, and so takes no pattern."),
            ),
            Column(
                "exclusive", T("Exclusive set"), Kind.NAME, hint=T("Actions that name the same set never act together.")
            ),
            flag(
                "shared",
                T("Shared among bents"),
                hint=T("Enter the ship's whole force. The deck shares it out by the bents' computed stiffnesses."),
            ),
            choice(
                "situation",
                T("Situation"),
                SITUATIONS,
                hint=T("Blank is both for a permanent load, and persistent for any other."),
            ),
            choice("water_level", T("Only at water level"), WATER_LEVELS, hint=T("Blank is every level.")),
        ),
    ),
    model=Load,
    intro=T("Characteristic loads on one bent. Enter self-weight too: none is added."),
    listed=("bent_type", "name", "kind", "b_m", "to_b_m", "down_kN_per_m", "down_kN", "along_kN", "moment_kNm"),
    identity=("bent_type", "name"),
    links={"bent_type": BENT_TYPES},
    contradictions=_load_contradictions,
    remarks=warnings.of_part,
    headings={"to_b_m": T("A uniform load"), "down_kN": T("A point load"), "travel_m": T("How it may stand")},
)
