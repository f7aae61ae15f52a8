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
        pairs = ((self.offset_mm, self.limit), (self.verticality_mm_per_m, self.verticality_limit))
        return max((value / limit.value for value, limit in pairs if value is not None and limit), default=None)


@lru_cache(maxsize=1024)
def _code_limit(item: str, waters: Waters, siting: Siting, kind: PileKind, size_mm: float, raked: bool) -> Limit | None:
    facts = {"waters": waters, "siting": siting, "kind": kind, "size_mm": size_mm, "raked": raked}
    return rule_set(RULES).limit(item, facts)


def _narrowed(limit: Limit | None, item: str, pile: ScheduledPile, own: Sequence[Rule]) -> Limit | None:
    facts = {"kind": "pile", "condition": "raked" if pile.rake else "vertical"}
    for rule in own:
        if rule.item == item and rule.upper and rule.applies(facts) and (limit is None or rule.upper < limit.value):
            limit = Limit(rule.upper, limit.clause if limit else AGREED, own_rule=rule.clause)
    return limit


def judge_pile(
    pile: ScheduledPile, reading: Reading | None, site: Site, agreed: Mapping[str, Limit] = {}, own: Sequence[Rule] = ()
) -> Judgement:
    """A pile is over its limit if its offset is, or its verticality where that was measured."""
    limit, lean_limit = (
        agreed.get(item)
        or _narrowed(
            _code_limit(item, site.waters, pile.siting, pile.kind, pile.size_mm, bool(pile.rake)), item, pile, own
        )
        for item in (OFFSET, VERTICALITY)
    )
    if reading is None:
        return Judgement(Verdict.UNMEASURED, limit)
    offsets = offsets_m(pile, reading, site)
    if offsets is None:
        return Judgement(Verdict.NO_DATA, limit)
    a, b = (int(recorded(offset * 1000)) for offset in offsets)
    verdict = judge(max(abs(a), abs(b)), limit)
    lean = lean_mm_per_m(pile, reading)
    if lean is None:
        return Judgement(verdict, limit, a, b)
    lean = recorded(lean, 1)
    return Judgement(
        Verdict.OVER if judge(lean, lean_limit) == Verdict.OVER else verdict, limit, a, b, lean, lean_limit
    )


def explain(pile: ScheduledPile, reading: Reading, site: Site, judged: Judgement) -> Result:
    """The working behind a judgement, from the surveyed point to the verdict."""
    (a, b) = reading.point(site.grid)
    (rake, direction) = axis(pile, reading, site)
    grid = site.grid
    steps: list[Step] = []
    said: list[Text] = []
    if not reading.on_construction_grid:
        north = figure(reading.first_m - grid.origin_x_m, 4)
        east = figure(reading.second_m - grid.origin_y_m, 4)
        turn = f"{figure(grid.azimuth_deg, 6)}°"
        label = T("The point on the construction grid")
        steps += [
            Step(
                label,
                "A = ΔX·cos α + ΔY·sin α",
                f"({north})·cos {turn} + ({east})·sin {turn}",
                a,
                "m",
                clause("F.0.2-3"),
            ),
            Step(
                label,
                "B = ΔY·cos α − ΔX·sin α",
                f"({east})·cos {turn} − ({north})·sin {turn}",
                b,
                "m",
                clause("F.0.2-4"),
            ),
        ]
    for name, function, point, design, offset in (
        ("A", "cos", a, pile.a_m, judged.offset_a_mm),
        ("B", "sin", b, pile.b_m, judged.offset_b_mm),
    ):
        shift = numbers = ""
        if rake and reading.level_m is not None:
            drop = figure(reading.level_m - pile.cutoff_level_m, 4)
            shift = f" + Δz·{function} θ/n"
            numbers = f" + ({drop})·{function} {figure(direction, 4)}°/{figure(1 / rake, 3)}"
        if offset is not None:
            numbers = f"({figure(point, 4)}{numbers} − ({figure(design, 4)})) × 1000"
            label = T("Offset along {axis} at cut-off level", axis=name)
            steps.append(Step(label, f"Δ{name} = {name}{shift} − {name}0", numbers, offset, "mm"))
    if reading.stated_a_mm is not None:
        said.append(
            T("The survey gave only offsets, and the design position has changed since. Send them again.")
            if judged.verdict == Verdict.NO_DATA
            else T("The survey gave only offsets. They are taken as those at cut-off level.")
        )
    elif judged.verdict == Verdict.NO_DATA:
        said.append(T("The pile is raked, and the reading has no level to project it from."))
    elif rake:
        said.append(
            T("The point was projected along the design rake.")
            if pile.rake and not reading.rake
            else T("The point was projected along the measured rake.")
        )
    elif judged.verticality_mm_per_m:
        said.append(T("The direction of the lean was not measured, so the point was not projected."))
    measured = [(OFFSET, judged.offset_mm, judged.limit, "mm")]
    leaned = [(VERTICALITY, judged.verticality_mm_per_m, judged.verticality_limit, "mm/m")]
    checks = [_check(pile.name, *item) for item in (*measured, *leaned) if item[1] is not None]
    return Result(checks=tuple(checks), working=tuple(steps), assumptions=tuple(said))


def _check(pile: str, item: str, value: float | None, limit: Limit | None, unit: str) -> Check:
    check = Check(item, pile, ITEMS[item], limit.clause if limit else AGREED, unit, judge(value, limit), value)
    return replace(check, limit=limit.value, utilisation=(value or 0) / limit.value) if limit else check
