"""A pile's verdict by JTS 257-2008, and its working."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from design.codes.jtj291 import clause
from design.piles import PileKind, ScheduledPile, Siting, Waters
from qc.pile_reading import Reading
from qc.piles.offsets.geometry import Site, axis, lean_mm_per_m, offsets_m
from qc.tolerances.judge import Limit, Rule, judge, recorded, rule_set
from wharfsite.results import Check, Clause, Result, Step, Verdict
from wharfsite.text import T, Text, figure

RULES = "jts257-piles"
OFFSET = "offset"
VERTICALITY = "verticality"
ITEMS = {OFFSET: T("Pile offset"), VERTICALITY: T("Verticality")}
AGREED = Clause("JTS 257", "2008", "2.4.2.5, 2.4.2.6")  # their notes let the designer agree a limit


@dataclass(frozen=True)
class Judgement:
    """A pile's verdict, with its figures as recorded. `limit` is that on the offset, in mm."""

    verdict: Verdict
    limit: Limit | None
    offset_a_mm: int | None = None
    offset_b_mm: int | None = None
    verticality_mm_per_m: float | None = None
    verticality_limit: Limit | None = None

    @property
    def offset_mm(self) -> int | None:
        """The larger component, which is what the limit applies to."""
        if self.offset_a_mm is None or self.offset_b_mm is None:
            return None
        return max(abs(self.offset_a_mm), abs(self.offset_b_mm))

    @property
    def share_of_limit(self) -> float | None:
        """The larger of offset and verticality, each over its own limit. None if neither has both."""
        pairs = ((self.offset_mm, self.limit), (self.verticality_mm_per_m, self.verticality_limit))
        return max((value / limit.value for value, limit in pairs if value is not None and limit), default=None)


@lru_cache(maxsize=1024)
def _code_limit(item: str, waters: Waters, siting: Siting, kind: PileKind, size_mm: float, raked: bool) -> Limit | None:
    facts = {"waters": waters, "siting": siting, "kind": kind, "size_mm": size_mm, "raked": raked}
    return rule_set(RULES).limit(item, facts)


def _narrowed(limit: Limit | None, item: str, pile: ScheduledPile, own: Sequence[Rule]) -> Limit | None:
    """The code's limit, or the tightest of the project's rules that is tighter."""
    condition = "raked" if pile.rake else "vertical"
    facts = {"kind": "pile", "condition": condition}
    for rule in own:
        if rule.item == item and rule.upper and rule.applies(facts) and (limit is None or rule.upper < limit.value):
            limit = Limit(rule.upper, _clause_of(limit), own_rule=rule.clause)
    return limit


def _clause_of(limit: Limit | None) -> Clause:
    """Where the code has no limit, the clauses that let the designer agree one are cited."""
    return limit.clause if limit else AGREED


def _limit_on(item: str, pile: ScheduledPile, site: Site, own: Sequence[Rule]) -> Limit | None:
    """The limit that holds unless the designer has agreed another."""
    of_code = _code_limit(item, site.waters, pile.siting, pile.kind, pile.size_mm, bool(pile.rake))
    return _narrowed(of_code, item, pile, own)


def judge_pile(
    pile: ScheduledPile, reading: Reading | None, site: Site, agreed: Mapping[str, Limit] = {}, own: Sequence[Rule] = ()
) -> Judgement:
    """A pile is over its limit if its offset is, or its verticality where that was measured.

    `agreed` are the designer's limits by item, which replace all others. `own` are the project's rules.
    Offsets are rounded to 1 mm and verticality to 0.1 mm/m before they are compared.
    """
    limit = agreed.get(OFFSET) or _limit_on(OFFSET, pile, site, own)
    lean_limit = agreed.get(VERTICALITY) or _limit_on(VERTICALITY, pile, site, own)
    if reading is None:
        return Judgement(Verdict.UNMEASURED, limit)
    offsets = offsets_m(pile, reading, site)
    if offsets is None:
        return Judgement(Verdict.NO_DATA, limit)
    offset_a_m, offset_b_m = offsets
    offset_a_mm = int(recorded(offset_a_m * 1000))
    offset_b_mm = int(recorded(offset_b_m * 1000))
    verdict = judge(max(abs(offset_a_mm), abs(offset_b_mm)), limit)
    lean = lean_mm_per_m(pile, reading)
    if lean is None:
        return Judgement(verdict, limit, offset_a_mm, offset_b_mm)
    lean = recorded(lean, 1)
    if judge(lean, lean_limit) == Verdict.OVER:
        verdict = Verdict.OVER
    return Judgement(verdict, limit, offset_a_mm, offset_b_mm, lean, lean_limit)


def explain(pile: ScheduledPile, reading: Reading, site: Site, judged: Judgement) -> Result:
    """The working behind a judgement, from the surveyed point to the verdict."""
    steps = [*_grid_steps(reading, site), *_offset_steps(pile, reading, site, judged)]
    checks = []
    if judged.offset_mm is not None:
        checks.append(_check(pile.name, OFFSET, judged.offset_mm, judged.limit, "mm"))
    if judged.verticality_mm_per_m is not None:
        checks.append(_check(pile.name, VERTICALITY, judged.verticality_mm_per_m, judged.verticality_limit, "mm/m"))
    assumptions = _assumptions(pile, reading, site, judged)
    return Result(checks=tuple(checks), working=tuple(steps), assumptions=tuple(assumptions))


def _grid_steps(reading: Reading, site: Site) -> list[Step]:
    """From national X and Y to A and B, by JTJ 291-98 F.0.2. None are needed for a point given in A and B."""
    if reading.on_construction_grid:
        return []
    grid = site.grid
    a_m, b_m = reading.point(grid)
    north = figure(reading.first_m - grid.origin_x_m, 4)
    east = figure(reading.second_m - grid.origin_y_m, 4)
    turn = f"{figure(grid.azimuth_deg, 6)}°"
    label = T("The point on the construction grid")
    numbers_a = f"({north})·cos {turn} + ({east})·sin {turn}"
    numbers_b = f"({east})·cos {turn} − ({north})·sin {turn}"
    return [
        Step(label, "A = ΔX·cos α + ΔY·sin α", numbers_a, a_m, "m", clause("F.0.2-3")),
        Step(label, "B = ΔY·cos α − ΔX·sin α", numbers_b, b_m, "m", clause("F.0.2-4")),
    ]


def _offset_steps(pile: ScheduledPile, reading: Reading, site: Site, judged: Judgement) -> list[Step]:
    """ΔA and ΔB in mm: the point, moved along the pile's axis to cut-off level, less the design position."""
    a_m, b_m = reading.point(site.grid)
    rake, direction_deg = axis(pile, reading, site)
    steps = []
    for name, function, point_m, design_m, offset_mm in (
        ("A", "cos", a_m, pile.a_m, judged.offset_a_mm),
        ("B", "sin", b_m, pile.b_m, judged.offset_b_mm),
    ):
        if offset_mm is None:
            continue
        shift = ""
        shift_numbers = ""
        if rake and reading.level_m is not None:
            drop = figure(reading.level_m - pile.cutoff_level_m, 4)
            shift = f" + Δz·{function} θ/n"
            shift_numbers = f" + ({drop})·{function} {figure(direction_deg, 4)}°/{figure(1 / rake, 3)}"
        numbers = f"({figure(point_m, 4)}{shift_numbers} − ({figure(design_m, 4)})) × 1000"
        label = T("Offset along {axis} at cut-off level", axis=name)
        steps.append(Step(label, f"Δ{name} = {name}{shift} − {name}0", numbers, offset_mm, "mm"))
    return steps


def _assumptions(pile: ScheduledPile, reading: Reading, site: Site, judged: Judgement) -> list[Text]:
    """How the point was brought to cut-off level, or why it was not. Nothing is said of a plumb pile."""
    if reading.stated_a_mm is not None:
        if judged.verdict == Verdict.NO_DATA:
            return [T("The survey gave only offsets, and the design position has changed since. Send them again.")]
        return [T("The survey gave only offsets. They are taken as those at cut-off level.")]
    if judged.verdict == Verdict.NO_DATA:
        return [T("The pile is raked, and the reading has no level to project it from.")]
    rake, _ = axis(pile, reading, site)
    if rake:
        if pile.rake and not reading.rake:
            return [T("The point was projected along the design rake.")]
        return [T("The point was projected along the measured rake.")]
    if judged.verticality_mm_per_m:
        return [T("The direction of the lean was not measured, so the point was not projected.")]
    return []


def _check(pile: str, item: str, value: float, limit: Limit | None, unit: str) -> Check:
    check = Check(item, pile, ITEMS[item], _clause_of(limit), unit, judge(value, limit), value)
    if limit is None:
        return check
    return replace(check, limit=limit.value, utilisation=(value or 0) / limit.value)
