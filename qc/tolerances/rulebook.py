"""The codes' limits on elements together with a project's own, and the judging of one reading by them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from qc.tolerances.cover import COVER, LEAST_DESIGN_MM
from qc.tolerances.items import CONDITIONS, ITEMS, KINDS, PILE, SIZES, Item
from qc.tolerances.judge import Band, Rule, judge, recorded, rule_set
from wharfsite.errors import BadFields
from wharfsite.intake.spelling import squash
from wharfsite.results import Clause, Verdict
from wharfsite.text import CHINESE, ENGLISH, T, Text, figure, verbatim

SETS = ("jtj291-works", "jts257-works")
OWN = "project"  # the source of a limit that the project has set
FACTS = SIZES | {"short_side_mm": T("Shorter side"), "design": T("Design value")}
MEASURE_AGAIN = T("It lies closer to its limit than its own uncertainty. Measure it again.")
_SURELY_METRES = 50


@dataclass(frozen=True)
class Subject:
    """`bands` are limits that it brings with it, as a pile does."""

    kind: str
    length_mm: float | None = None
    height_mm: float | None = None
    width_mm: float | None = None
    bands: Mapping[str, Band] = field(default_factory=dict)

    def facts(self, condition: str, design: float | None) -> dict[str, Any]:
        short = min(self.length_mm, self.width_mm) if self.length_mm and self.width_mm else None
        return vars(self) | {"short_side_mm": short, "condition": condition, "design": design or None}


@dataclass(frozen=True)
class Judged:
    condition: str
    design: float
    deviation: float
    band: Band | None
    verdict: Verdict


@cache
def code_rules(item: str, kind: str) -> list[tuple[Rule, str]]:
    sets = map(rule_set, SETS)
    return [
        (rule, str(Clause(one.standard, one.edition, rule.clause)))
        for one in sets
        for rule in one.rules
        if rule.item == item and kind in rule.when["kind"]
    ]


@cache
def _item_names() -> dict[str, str]:
    names = ((key, (key, item.label.render(ENGLISH), item.label.render(CHINESE))) for key, item in ITEMS.items())
    return {squash(name): key for key, spellings in names for name in spellings}


def label_of(item: str) -> Text:
    return ITEMS[item].label if item in ITEMS else verbatim(item)


def tightest(bands: Sequence[Band]) -> Band | None:
    """What all of them allow. It is credited to the first, unless a project's rule or a second code narrows it."""
    if not bands:
        return None
    lower = max((band.lower for band in bands if band.lower is not None), default=None)
    upper = min((band.upper for band in bands if band.upper is not None), default=None)
    first = bands[0]
    sources = [first.source]
    if lower != first.lower:
        sources.append(next(band.source for band in bands if band.lower == lower))
    if upper != first.upper:
        sources.append(next(band.source for band in bands if band.upper == upper))
    if OWN in sources:
        return Band(lower, upper, OWN)
    return Band(lower, upper, "; ".join(dict.fromkeys(sources)))


@dataclass(frozen=True)
class Rulebook:
    """A project's rules can narrow a code's limit, give one where it has none, or add an item. They never widen one."""

    own: tuple[Rule, ...] = ()

    def key_of(self, name: str) -> str | None:
        return _item_names().get(squash(name)) or next(
            (r.item for r in self.own if squash(r.item) == squash(name)), None
        )

    def rules(self, item: str, kind: str) -> Iterator[tuple[Rule, str]]:
        yield from code_rules(item, kind)
        yield from ((r, OWN) for r in self.own if r.item == item and kind in r.when.get("kind", [kind]))

    def item(self, key: str, kind: str) -> Item | None:
        """None if it is not measured on this kind."""
        if key in ITEMS:
            return ITEMS[key] if kind in ITEMS[key].kinds else None
        own = [rule for rule, _ in self.rules(key, kind)]
        conditions = tuple(dict.fromkeys(name for rule in own for name in rule.when.get("condition", ())))
        return Item(verbatim(key), None, (kind,), conditions=conditions, sample=0) if own else None

    def items(self, kind: str) -> dict[str, Item]:
        keys = dict.fromkeys((*ITEMS, *(rule.item for rule in self.own)))
        return {key: item for key in keys if (item := self.item(key, kind))}

    def offered(self, subject: Subject) -> dict[str, Item]:
        """The items to ask for: those with a limit, or all if this kind has none."""
        items = self.items(subject.kind)
        limited = {
            key: item for key, item in items.items() if key in subject.bands or any(self.rules(key, subject.kind))
        }
        return limited or items

    def conditions(self, key: str, kind: str) -> list[str]:
        """Those on which a limit for this kind depends."""
        named = (name for rule, _ in self.rules(key, kind) for name in rule.when.get("condition", ()))
        return list(dict.fromkeys(named))

    def band(self, key: str, subject: Subject, condition: str, design: float | None) -> Band | None:
        facts = subject.facts(condition, design)
        bands = [subject.bands[key]] if key in subject.bands else []
        for rule, source in self.rules(key, subject.kind) if key not in subject.bands else ():
            if condition in rule.when.get("condition", [condition]):
                for name in (*rule.when, rule.of):
                    if name in FACTS and facts[name] is None:
                        cause = T("This limit depends on a size that is not given: {size}.", size=FACTS[name])
                        raise BadFields((name, cause))
                bands += [rule.band(facts, source)] * rule.applies(facts)
        return tightest(bands)

    def judge(self, key: str, subject: Subject, condition: str, design: float | None, measured: float) -> Judged:
        """Where the design value is 0 the reading is itself the deviation. Raises BadFields."""
        item = self.item(key, subject.kind)
        if item is None:
            kind = T("Pile") if subject.kind == PILE else KINDS[subject.kind]
            raise BadFields(("item", T("{item} is not measured on this kind: {kind}.", item=label_of(key), kind=kind)))
        condition = self._settled(key, item, subject, condition)
        design = _design_value(item, subject, design, measured)
        deviation = recorded(measured - design, item.places)
        band = self.band(key, subject, condition, design)
        return Judged(condition, design, deviation, band, judge(deviation, band))

    def _settled(self, key: str, item: Item, subject: Subject, condition: str) -> str:
        needed = [] if key in subject.bands else self.conditions(key, subject.kind)
        if not condition and len(needed) == 1:
            return needed[0]
        if (condition or needed) and condition not in (*item.conditions, *needed):
            choices = [CONDITIONS[name] for name in needed or item.conditions] or [T("a blank")]
            raise BadFields(("condition", T("It must be one of: {choices}.", choices=choices)))
        return condition


def looks_like_metres(item: Item, design: float, measured: float) -> bool:
    """Whether a design value is too small to be in mm, or a reading is finer than any tape or level gives in mm."""
    is_small = bool(item.design) and item is not ITEMS[COVER] and 0 < abs(design) < _SURELY_METRES
    is_fine = 0 < abs(measured - design) < 0.5 and measured != round(measured, 1)
    return item.unit == "mm" and (is_small or is_fine)


def _design_value(item: Item, subject: Subject, design: float | None, measured: float) -> float:
    """Metres taken for millimetres would shrink any deviation to a pass, so whatever looks like them is refused."""
    size = getattr(subject, item.design, None)
    if design is None and item.design and size is None:
        raise BadFields(("design", T("A value is required.")))
    design = design if design is not None else size or 0.0
    if item.strict and design and item.unit != "mm":
        raise BadFields(("design", T("This item is judged on the reading itself. Leave the design value blank.")))
    if looks_like_metres(item, design, measured):
        raise BadFields(("measured", T("{value} looks like metres. Give it in mm.", value=figure(measured, 4))))
    if item is ITEMS[COVER] and 0 < design < LEAST_DESIGN_MM:
        raise BadFields(
            ("design", T("A design cover of {value} is too small. Give it in mm.", value=figure(design, 3)))
        )
    if size and design and not size / 2 <= design <= size * 2:
        raise BadFields(("design", T("The element's design size is {size} mm.", size=figure(size))))
    return design


def band_text(key: str, lower: float | None, upper: float | None) -> str:
    low, high = (None if limit is None else figure(limit, 2) for limit in (lower, upper))
    if low is None or high is None:
        return "—" if low == high else f"≥ {low}" if high is None else f"≤ {high}"
    if low == f"-{high}":
        return f"≤ {high}" if key in ITEMS and ITEMS[key].unsigned else f"±{high}"
    return f"{low} … {high}"


def required_items(book: Rulebook, kind: str, work: str) -> dict[str, float]:
    """The items that have a limit for this kind in this work, with the share of elements that need each."""
    required = {}
    for key, item in book.items(kind).items():
        rules = [rule for rule, _ in book.rules(key, kind)]
        is_asked_for = bool(rules) and not any(rule.on_a_sample for rule in rules)
        if item.sample and item.work == work and is_asked_for:
            required[key] = item.sample
    return required
