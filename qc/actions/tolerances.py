"""Starting a project's own rules from the codes'."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

from design.models import Pile
from qc.changes.tolerances import STANDARDS
from qc.piles.offsets.verdicts import RULES as PILE_RULES
from qc.piles.offsets.verdicts import judge_pile
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from qc.project_rules.tables import RULES
from qc.tolerances.judge import Rule, rule_set
from qc.tolerances.rulebook import FACTS, SETS
from wharfsite.errors import BadInput, WrongState
from wharfsite.projects.models import Member, Project
from wharfsite.records.services import editing
from wharfsite.text import T

RULE_SETS = (PILE_RULES, *SETS)
COVER = "thin-cover"
_JUST_UNDER_MM = 0.001
_UNBOUNDED = 1e9  # a rule's `at_most` when it has no cap


def _limit_of(rule: Rule) -> dict[str, Any]:
    """A rule's limit as a project's rule has it: fixed bounds, or a share of a size up to a cap."""
    if rule.of:
        cap = rule.at_most if rule.at_most < _UNBOUNDED else None
        return {"share": rule.share, "of": rule.of, "upper": cap}
    band = rule.band({rule.of: _UNBOUNDED}, "")
    return {"lower": band.lower, "upper": band.upper}


def _range_of(rule: Rule) -> dict[str, Any]:
    """The size that a rule depends on, and its range.

    A project's rule has only `above` and `up_to`, so the codes' `at_least` and `below` move down by a hair.
    """
    by = next((fact for fact in rule.when if fact in FACTS), None)
    bounds = rule.when.get(by or "", {})
    values: dict[str, Any] = {"by": by}
    for ours, theirs in (("above", "at_least"), ("up_to", "below")):
        if theirs in bounds:
            values[ours] = bounds[theirs] - _JUST_UNDER_MM
        else:
            values[ours] = bounds.get(ours)
    return values


def _of_elements(name: str) -> Iterator[dict[str, Any]]:
    """A rule set as rows of project rules, one for each kind and condition."""
    for rule in rule_set(name).rules:
        values = _limit_of(rule) | _range_of(rule)
        for kind, condition in product(rule.when["kind"], rule.when.get("condition", [None])):
            yield values | {"item": rule.item, "kind": kind, "condition": condition, "basis": rule.clause}


def _of_piles(project: Project) -> Iterator[dict[str, Any]]:
    """The widest limits that the project's own piles have, so that the copy changes nothing until it is edited."""
    site = site_of(project)
    widest = dict[str, float]()
    if site is None:
        raise WrongState(NOT_SET_UP)
    for pile in Pile.objects.filter(project=project):
        if limit := judge_pile(pile.scheduled, None, site).limit:
            condition = "raked" if pile.rake else "vertical"
            widest[condition] = max(widest.get(condition, 0), limit.value)
    for condition, limit_mm in widest.items():
        yield {"item": "offset", "condition": condition, "upper": limit_mm}
    lean = rule_set(PILE_RULES).limit("verticality", {"raked": False})
    yield {"item": "verticality", "condition": "vertical", "upper": lean and lean.value}


def _rows_of(name: str, project: Project) -> Iterable[dict[str, Any]]:
    if name == COVER:
        return [{"item": "cover", "lower": 0.0}]
    if name == PILE_RULES:
        return _of_piles(project)
    return _of_elements(name)


def _as_cell(value: Any) -> Any:
    """The register takes every number as a float."""
    return float(value) if isinstance(value, int) else value


def copy_rules(member: Member, name: str) -> None:
    """Copy a rule set, or with `thin-cover` confirm cover's lower limit of 0. Rules copied before are left alone."""
    if name not in (*RULE_SETS, COVER):
        raise BadInput(T("It must be one of: {choices}.", choices=[*RULE_SETS, COVER]))
    with editing(member, STANDARDS) as batch:
        for number, row in enumerate(_rows_of(name, member.project), 1):
            row |= {"name": f"{name} {number}"}
            if not batch.find(RULES, row):
                batch.put(RULES, {key: _as_cell(value) for key, value in row.items()})
