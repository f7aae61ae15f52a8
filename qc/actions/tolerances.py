"""Starting a project's own rules from the codes'."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from design.models import Pile
from qc.changes.tolerances import STANDARDS
from qc.piles.offsets.verdicts import RULES as PILE_RULES
from qc.piles.offsets.verdicts import judge_pile
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from qc.project_rules.tables import RULES
from qc.tolerances.judge import rule_set
from qc.tolerances.rulebook import FACTS, SETS
from wharfsite.errors import BadInput, WrongState
from wharfsite.projects.models import Member, Project
from wharfsite.records.services import editing
from wharfsite.text import T

RULE_SETS = (PILE_RULES, *SETS)
COVER = "thin-cover"
_JUST_UNDER_MM = 0.001


def _of_elements(name: str) -> Iterator[dict[str, Any]]:
    for rule in rule_set(name).rules:
        by = next((fact for fact in rule.when if fact in FACTS), None)
        bounds = rule.when.get(by or "", {})
        limits = rule.band({rule.of: 1e9}, "")
        values: dict[str, Any] = {"lower": limits.lower, "upper": limits.upper}
        if rule.of:
            values = {"share": rule.share, "of": rule.of, "upper": rule.at_most if rule.at_most < 1e9 else None}
        for key, other in (("above", "at_least"), ("up_to", "below")):
            values[key] = bounds[other] - _JUST_UNDER_MM if other in bounds else bounds.get(key)
        for kind, condition in product(rule.when["kind"], rule.when.get("condition", [None])):
            yield values | {"item": rule.item, "kind": kind, "condition": condition, "by": by, "basis": rule.clause}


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
    yield from ({"item": "offset", "condition": condition, "upper": limit} for condition, limit in widest.items())
    lean = rule_set(PILE_RULES).limit("verticality", {"raked": False})
    yield {"item": "verticality", "condition": "vertical", "upper": lean and lean.value}


def copy_rules(member: Member, name: str) -> None:
    """Copy a rule set, or with `thin-cover` confirm cover's lower limit of 0. Rules copied before are left alone."""
    if name not in (*RULE_SETS, COVER):
        raise BadInput(T("It must be one of: {choices}.", choices=[*RULE_SETS, COVER]))
    with editing(member, STANDARDS) as batch:
        rows = [{"item": "cover", "lower": 0.0}] if name == COVER else None
        for number, row in enumerate(
            rows or (_of_piles(member.project) if name == PILE_RULES else _of_elements(name)), 1
        ):
            row |= {"name": f"{name} {number}"}
            if not batch.find(RULES, row):
                batch.put(RULES, {key: float(v) if isinstance(v, int) else v for key, v in row.items()})
