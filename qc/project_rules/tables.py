"""A project's own rules and stopping criteria, as users see them."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product

from qc.models import ProjectRule
from qc.tolerances.columns import BASIS, CONDITION
from qc.tolerances.items import ITEMS, KINDS, PILE, PILE_ITEMS
from qc.tolerances.judge import Band
from qc.tolerances.rulebook import FACTS, Rulebook, Subject, band_text, label_of
from wharfsite.intake.columns import Column, TableSpec
from wharfsite.records.columns import NAME, choice, label
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text
from wharfsite.web.lists import ListColumn

# The sizes in mm at which a project's rule is compared with the codes': either side of each step in their limits.
_SIZES = (100, 199, 200, 1000, 1001, 1500, 1501, 3000, 3001, 10_000, 10_001, 50_000)


def _rule_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    lower = values.get("lower")
    upper = values.get("upper")
    share = values.get("share")
    if (lower, upper, share) == (None, None, None):
        yield "upper", T("A value is required.")
    if lower is not None and (share or (upper is not None and lower > upper)):
        yield "lower", T("The lower limit must be below the upper, and cannot go with a share.")
    for key, needed in (("of", share), ("by", values.get("above") is not None or values.get("up_to") is not None)):
        if bool(needed) != bool(values.get(key)):
            yield key, T("A size is needed here just when it has a bound or a share.")


def _rule_refusals(own: ProjectRule, altered: Collection[str]) -> Iterator[tuple[str, Text]]:
    """It also stores a known item by its key, in whichever language it was named."""
    own.item = Rulebook().key_of(own.item) or own.item
    kinds = ITEMS[own.item].kinds if own.item in ITEMS else (PILE, *KINDS)
    if own.kind and own.kind not in kinds:
        yield "kind", T("{item} is not measured on this kind: {kind}.", item=label_of(own.item), kind=_KINDS[own.kind])
    elif own.item in PILE_ITEMS and not _is_just_an_upper_limit(own):
        yield "upper", T("A pile's offset or verticality takes just an upper limit.")
    elif own.item in ITEMS and own.condition not in ("", *ITEMS[own.item].conditions):
        yield "condition", T("This item has no such condition.")
    elif _only_widens(own, kinds):
        yield "upper", T("This lies outside the code's limit. A project may only tighten a limit.")


def _is_just_an_upper_limit(own: ProjectRule) -> bool:
    return not own.by and not own.share and (own.upper or 0) > 0


def _only_widens(own: ProjectRule, kinds: Sequence[str]) -> bool:
    """Whether the rule lies outside the codes' limit wherever both apply. `kinds` are those that have its item."""
    codes = Rulebook()
    rule = own.rule
    if own.kind:
        kinds = [own.kind]
    widened = []
    for kind, size_mm in product(kinds, _SIZES):
        subject = Subject(kind, size_mm, size_mm, size_mm)
        for condition in codes.conditions(own.item, kind) or [own.condition]:
            facts = subject.facts(condition, size_mm)
            code = codes.band(own.item, subject, condition, size_mm)
            if code and rule.applies(facts):
                widened.append(_lies_outside(rule.band(facts, ""), code))
    return bool(widened) and all(widened)


def _lies_outside(band: Band, code: Band) -> bool:
    return any(not code.holds(limit) for limit in (band.lower, band.upper) if limit is not None)


def _limit(key: str, text: Text) -> Column:
    return Column(key, text, low=-1e6, high=1e6)


_KINDS = {PILE: T("Pile")} | KINDS
RULES = Table(
    spec=TableSpec(
        "project-rules",
        T("Project rules"),
        (
            NAME,
            label("item", T("Item"), required=True, hint=T("An item of the rule sets, or a new one that is in mm.")),
            choice("kind", T("Kind of element"), _KINDS, hint=T("Blank means all.")),
            CONDITION,
            _limit("lower", T("Lower limit")),
            _limit("upper", T("Upper limit")),
            Column("share", T("Share of a size, either way"), low=1e-6, high=1, hint=T("Such as 0.005 for 5H/1000.")),
            choice("of", T("Of the size"), FACTS),
            choice("by", T("Only where the size"), FACTS),
            _limit("above", T("Is over, in mm")),
            _limit("up_to", T("Is up to, in mm")),
            BASIS,
        ),
    ),
    model=ProjectRule,
    intro=T(
        "The tightest of these and the code's limit applies. Each change makes a new version, for later readings only."
    ),
    contradictions=_rule_contradictions,
    refusals=_rule_refusals,
    listed=("name", "kind", "condition"),
    derived={
        "item_label": ListColumn(T("Item"), lambda own: label_of(own.item)),
        "limit": ListColumn(
            T("Limit"), lambda own: f"× {own.share:g}" if own.share else band_text("", own.lower, own.upper)
        ),
    },
)
