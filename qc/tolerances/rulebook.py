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
_SURELY_METRES = 50  # no element's design size is under 50 mm


@dataclass(frozen=True)
class Subject:
    """The element or pile that is measured. `bands` are limits that it brings with it, as a pile does."""

    kind: str
    length_mm: float | None = None
    height_mm: float | None = None
    width_mm: float | None = None
    bands: Mapping[str, Band] = field(default_factory=dict)

    def facts(self, condition: str, design: float | None) -> dict[str, Any]:
        """What a rule's `when` and `of` may name. Sizes are in mm, and None where they are not known."""
        short_side_mm = None
        if self.length_mm and self.width_mm:
            short_side_mm = min(self.length_mm, self.width_mm)
        return vars(self) | {"short_side_mm": short_side_mm, "condition": condition, "design": design or None}


@dataclass(frozen=True)
class Judged:
    """One reading's verdict, with the condition, design value and limits that it was judged by."""

    condition: str
    design: float
    deviation: float
    band: Band | None
    verdict: Verdict


@cache
def code_rules(item: str, kind: str) -> list[tuple[Rule, str]]:
    """The codes' rules for an item on a kind of element, each with its citation, in the order of `SETS`."""
    found = []
    for code in map(rule_set, SETS):
        for rule in code.rules:
            if rule.item == item and kind in rule.when["kind"]:
                citation = str(Clause(code.standard, code.edition, rule.clause))
                found.append((rule, citation))
    return found


@cache
def _item_names() -> dict[str, str]:
    """Each item's key, by its key, its English label and its Chinese label, all squashed."""
    keys = {}
    for key, item in ITEMS.items():
        for name in (key, item.label.render(ENGLISH), item.label.render(CHINESE)):
            keys[squash(name)] = key
    return keys


def label_of(item: str) -> Text:
    """An item's name for users. One that a project has added is shown as it was typed."""
    return ITEMS[item].label if item in ITEMS else verbatim(item)


def tightest(bands: Sequence[Band]) -> Band | None:
    """What all of them allow. It is credited to the first, unless a project's rule or a second code narrows it."""
    if not bands:
        return None
    lower = max((band.lower for band in bands if band.lower is not None), default=None)
    upper = min((band.upper for band in bands if band.upper is not None), default=None)
    return Band(lower, upper, _source_of(bands, lower, upper))


def _source_of(bands: Sequence[Band], lower: float | None, upper: float | None) -> str:
    """The first band's source, and that of each band that set a tighter limit. A project's rule is named alone."""
    first = bands[0]
    sources = [first.source]
    if lower != first.lower:
        sources.append(next(band.source for band in bands if band.lower == lower))
    if upper != first.upper:
        sources.append(next(band.source for band in bands if band.upper == upper))
    if OWN in sources:
        return OWN
    return "; ".join(dict.fromkeys(sources))


@dataclass(frozen=True)
class Rulebook:
    """A project's rules can narrow a code's limit, give one where it has none, or add an item. They never widen one."""

    own: tuple[Rule, ...] = ()

    def key_of(self, name: str) -> str | None:
        """The item that a name stands for, in either language: the codes', else the project's, else None."""
        squashed = squash(name)
        if key := _item_names().get(squashed):
            return key
        return next((rule.item for rule in self.own if squash(rule.item) == squashed), None)

    def rules(self, item: str, kind: str) -> Iterator[tuple[Rule, str]]:
        """Each rule for an item on this kind, with its source: the codes' first, then the project's."""
        yield from code_rules(item, kind)
        for rule in self.own:
            if rule.item == item and kind in rule.when.get("kind", [kind]):
                yield rule, OWN

    def item(self, key: str, kind: str) -> Item | None:
        """The codes' item, or one made from the project's rules. None if it is not measured on this kind."""
        if key in ITEMS:
            return ITEMS[key] if kind in ITEMS[key].kinds else None
        if not any(self.rules(key, kind)):
            return None
        return Item(verbatim(key), None, (kind,), conditions=tuple(self.conditions(key, kind)), sample=0)

    def items(self, kind: str) -> dict[str, Item]:
        """All that can be measured on this kind, by key, with the project's own items last."""
        items = {}
        for key in dict.fromkeys((*ITEMS, *(rule.item for rule in self.own))):
            if item := self.item(key, kind):
                items[key] = item
        return items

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
        """The limits on an item's deviation: the subject's own, or else the tightest of the rules that apply.

        None if there are none. Raises BadFields if a rule needs a size that the subject lacks.
        """
        if key in subject.bands:
            return tightest([subject.bands[key]])
        facts = subject.facts(condition, design)
        bands = []
        for rule, source in self.rules(key, subject.kind):
            if condition not in rule.when.get("condition", [condition]):
                continue
            _require_sizes(rule, facts)
            if rule.applies(facts):
                bands.append(rule.band(facts, source))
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
        """The condition to judge by. A blank is filled in where the limits know just one."""
        needed = [] if key in subject.bands else self.conditions(key, subject.kind)
        if not condition and len(needed) == 1:
            return needed[0]
        if (condition or needed) and condition not in (*item.conditions, *needed):
            choices = [CONDITIONS[name] for name in needed or item.conditions] or [T("a blank")]
            raise BadFields(("condition", T("It must be one of: {choices}.", choices=choices)))
        return condition


def _require_sizes(rule: Rule, facts: Mapping[str, Any]) -> None:
    """Raise BadFields for the first size that the rule depends on and the facts lack."""
    for name in (*rule.when, rule.of):
        if name in FACTS and facts[name] is None:
            cause = T("This limit depends on a size that is not given: {size}.", size=FACTS[name])
            raise BadFields((name, cause))


def looks_like_metres(item: Item, design: float, measured: float) -> bool:
    """Whether a design value is too small to be in mm, or a reading is finer than any tape or level gives in mm."""
    is_small = bool(item.design) and item is not ITEMS[COVER] and 0 < abs(design) < _SURELY_METRES
    is_fine = 0 < abs(measured - design) < 0.5 and measured != round(measured, 1)
    return item.unit == "mm" and (is_small or is_fine)


def _design_value(item: Item, subject: Subject, design: float | None, measured: float) -> float:
    """The design value as given, or else the element's own size, or 0 for an item that has none. Raises BadFields."""
    size_mm = getattr(subject, item.design, None)
    if design is None:
        if item.design and size_mm is None:
            raise BadFields(("design", T("A value is required.")))
        design = size_mm or 0.0
    _refuse_wrong_units(item, design, measured)
    if size_mm and design and not size_mm / 2 <= design <= size_mm * 2:
        raise BadFields(("design", T("The element's design size is {size} mm.", size=figure(size_mm))))
    return design


def _refuse_wrong_units(item: Item, design: float, measured: float) -> None:
    """Metres taken for millimetres would shrink any deviation to a pass, so whatever looks like them is refused."""
    if item.strict and design and item.unit != "mm":
        raise BadFields(("design", T("This item is judged on the reading itself. Leave the design value blank.")))
    if looks_like_metres(item, design, measured):
        raise BadFields(("measured", T("{value} looks like metres. Give it in mm.", value=figure(measured, 4))))
    if item is ITEMS[COVER] and 0 < design < LEAST_DESIGN_MM:
        cause = T("A design cover of {value} is too small. Give it in mm.", value=figure(design, 3))
        raise BadFields(("design", cause))


def band_text(key: str, lower: float | None, upper: float | None) -> str:
    """An item's limits as a form prints them, with no unit: ±5, ≤ 5, ≥ 5, -5 … 10, or a dash for none."""
    if lower is None:
        return "—" if upper is None else f"≤ {figure(upper, 2)}"
    low = figure(lower, 2)
    if upper is None:
        return f"≥ {low}"
    high = figure(upper, 2)
    if low != f"-{high}":
        return f"{low} … {high}"
    if key in ITEMS and ITEMS[key].unsigned:
        return f"≤ {high}"
    return f"±{high}"


def required_items(book: Rulebook, kind: str, work: str) -> dict[str, float]:
    """The items that have a limit for this kind in this work, with the share of elements that need each."""
    required = {}
    for key, item in book.items(kind).items():
        rules = [rule for rule, _ in book.rules(key, kind)]
        is_asked_for = bool(rules) and not any(rule.on_a_sample for rule in rules)
        if item.sample and item.work == work and is_asked_for:
            required[key] = item.sample
    return required


def is_thin_cover(item: str, deviation: float, lower: float | None) -> bool:
    """Whether cover is less than designed, and was judged with no lower limit."""
    return item == "cover" and deviation < 0 and lower is None
