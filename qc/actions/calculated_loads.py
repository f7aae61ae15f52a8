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


def _load(offered: dict[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    values: dict[str, Any] = {key: given.get(key) for key in _OF_LOADS} | {
        "kind": offered["kind"],
        "either_way": offered.get("either_way"),
    }
    values |= {key: given["times"] * offered[key] for key in _FORCES if key in offered}
    values |= {key: -values[key] for key in ("along_kN", "moment_kNm") if values[key] and given.get("mirrored")}
    if "down_kPa" in offered:
        values["down_kN_per_m"] = given["times"] * offered["down_kPa"]
    return values | {"b_m": round(given["b_m"] + offered.get("from_m", 0.0), 6)}


def add_as_loads(member: Member, kept: Calculation, given: Mapping[str, Any]) -> list[str]:
    """They are named after the calculation, and come and go together as one action. Returns their names."""
    if not (offered := result_of(kept).values.get("loads")):
        raise WrongState(T("This calculation gives no load."))
    action = kept.name[:90]
    names = [f"{action} {number}" for number in range(1, len(offered) + 1)]
    with editing(member, REGISTER) as batch:
        for name, one in zip(names, offered, strict=True):
            values: dict[str, Any] = _load(one, given) | {
                "name": name,
                "action": None if one["kind"] == "permanent" else action,
            }
            if any(abs(values[key] or 0) > 1e7 for key in (*_FORCES, "down_kN_per_m")):
                raise BadFields(("times", T("It must be at most {bound}.", bound="10⁷ kN")))
            batch.put(LOADS, values)
    return names
