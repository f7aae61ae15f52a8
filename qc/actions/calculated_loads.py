"""Turning a saved calculation into loads of a bent type."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from design.models import Calculation
from design.tables import LOADS
from qc.calculations.calculators.services import result_of
from qc.changes.design import REGISTER
from wharfsite.errors import BadFields, WrongState
from wharfsite.intake.columns import Column
from wharfsite.projects.models import Member
from wharfsite.records.columns import flag
from wharfsite.records.services import editing
from wharfsite.text import T

_OF_LOADS = LOADS.spec.by_key
COLUMNS = (
    *(_OF_LOADS[key] for key in ("bent_type", "b_m")),
    replace(_OF_LOADS["to_b_m"], hint=T("For a pressure.")),
    Column(
        "times",
        T("Multiplied by"),
        required=True,
        low=0.001,
        high=1000,
        hint=T(
            "For a pressure or a force per metre, the loaded width in m. Otherwise this bent's "
            "share, or its number of piles."
        ),
    ),
    flag("mirrored", T("The water lies toward +B"), hint=T("Ships' forces are worked with the water toward −B.")),
    *(_OF_LOADS[key] for key in ("level_m", "travel_m", "situation", "water_level", "exclusive", "shared")),
)
_FORCES = ("down_kN", "along_kN", "along_a_kN", "moment_kNm")
_LARGEST_FORCE_KN = 1e7


def _load(offered: dict[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A row of the table of loads, from a load that a calculation offers and the user's answers to COLUMNS."""
    values: dict[str, Any] = {key: given.get(key) for key in _OF_LOADS}
    values["kind"] = offered["kind"]
    values["either_way"] = offered.get("either_way")
    for key in _FORCES:
        if key in offered:
            values[key] = given["times"] * offered[key]
    if given.get("mirrored"):
        for key in ("along_kN", "moment_kNm"):
            if values[key]:
                values[key] = -values[key]
    if "down_kPa" in offered:
        values["down_kN_per_m"] = given["times"] * offered["down_kPa"]
    values["b_m"] = round(given["b_m"] + offered.get("from_m", 0.0), 6)
    return values


def add_as_loads(member: Member, kept: Calculation, given: Mapping[str, Any]) -> list[str]:
    """They are named after the calculation, and come and go together as one action. Returns their names."""
    if not (offered := result_of(kept).values.get("loads")):
        raise WrongState(T("This calculation gives no load."))
    action = kept.name[:90]
    names = [f"{action} {number}" for number in range(1, len(offered) + 1)]
    with editing(member, REGISTER) as batch:
        for name, one in zip(names, offered, strict=True):
            values = _load(one, given)
            values["name"] = name
            values["action"] = None if one["kind"] == "permanent" else action
            if any(abs(values[key] or 0) > _LARGEST_FORCE_KN for key in (*_FORCES, "down_kN_per_m")):
                raise BadFields(("times", T("It must be at most {bound}.", bound="10⁷ kN")))
            batch.put(LOADS, values)
    return names
