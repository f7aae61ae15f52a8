"""Every calculator by name, and a calculation as data."""

from collections.abc import Iterable
from typing import Any

from design.calculators import actions, caps, flat_slabs, piles, plates, sheet_piles, slabs
from design.calculators.declaring import Calculator
from design.calculators.temporary_works import combining, earth, flow, plant, ships, waves, weather, weights
from wharfsite.errors import BadFields
from wharfsite.results import Result
from wharfsite.serialisation import to_printed
from wharfsite.text import T

GROUPS = {
    T("Actions"): actions.CALCULATORS,
    T("Slabs"): (*slabs.CALCULATORS, *plates.CALCULATORS),
    T("Beams and caps"): caps.CALCULATORS,
    T("Flat slabs"): flat_slabs.CALCULATORS,
    T("Piles, dolphins and girders"): piles.CALCULATORS,
    T("Temporary works: combinations and weights"): (*combining.CALCULATORS, *weights.CALCULATORS, *earth.CALCULATORS),
    T("Temporary works: vehicles and plant"): plant.CALCULATORS,
    T("Temporary works: water and weather"): (*waves.CALCULATORS, *flow.CALCULATORS, *weather.CALCULATORS),
    T("Temporary works: ships"): ships.CALCULATORS,
    T("Sheet-pile walls"): sheet_piles.CALCULATORS,
}
CALCULATORS = {one.name: one for group in GROUPS.values() for one in group}


def named(name: str) -> Calculator:
    """The calculator of this name. Raises BadFields, listing the names, if there is none."""
    if name not in CALCULATORS:
        raise BadFields(("calculator", T("It must be one of: {choices}.", choices=list(CALCULATORS))))
    return CALCULATORS[name]


def listed(calculators: Iterable[Calculator] = ()) -> list[dict[str, object]]:
    """What `calc --list --json` prints of each calculator. Any that are passed come before the catalogue's."""
    return [
        {key: getattr(one, key) for key in ("name", "title", "standard", "clauses", "example")}
        for one in (*calculators, *CALCULATORS.values())
    ]


def as_data(result: Result) -> dict[str, object]:
    """A result under the keys of `calc --json`. `outcome` is None where there is nothing to check."""
    rest = {
        name: getattr(result, name)
        for name in ("working", "checks", "assumptions", "not_checked", "missing", "unconfirmed")
    }
    return {"results": result.values, **rest, "outcome": result.outcome if result.checks or result.missing else None}


def calculate(name: str, given: dict[str, Any]) -> dict[str, Any]:
    """What `wharfsite calc NAME --json` prints, for a script or a notebook. Raises Refusal on bad input."""
    return dict(to_printed(as_data(named(name).run(given))))
