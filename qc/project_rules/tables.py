"""A project's own rules and stopping criteria, as users see them."""

from collections.abc import Collection, Iterator
from itertools import product

from qc.models import ProjectRule
from qc.tolerances.columns import BASIS, CONDITION
from qc.tolerances.items import ITEMS, KINDS, PILE, PILE_ITEMS
from qc.tolerances.rulebook import FACTS, Rulebook, Subject, band_text, label_of
from wharfsite.intake.columns import Column, TableSpec
from wharfsite.records.columns import NAME, choice, label
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text
from wharfsite.web.lists import ListColumn

_SIZES = (100, 199, 200, 1000, 1001, 1500, 1501, 3000, 3001, 10_000, 10_001, 50_000)


def _rule_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    lower, upper, share = (values.get(key) for key in ("lower", "upper", "share"))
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
    codes = Rulebook()
    kinds = ITEMS[own.item].kinds if own.item in ITEMS else (PILE, *KINDS)
    if own.kind and own.kind not in kinds:
        yield "kind", T("{item} is not measured on this kind: {kind}.", item=label_of(own.item), kind=_KINDS[own.kind])
    elif own.item in PILE_ITEMS and (own.by or own.share or not (own.upper or 0) > 0):
        yield "upper", T("A pile's offset or verticality takes just an upper limit.")
    elif own.item in ITEMS and own.condition not in ("", *ITEMS[own.item].conditions):
        yield "condition", T("This item has no such condition.")
    else:
        rule = own.rule
        widened = []
        for kind, size in product([own.kind] if own.kind else kinds, _SIZES):
            subject = Subject(kind, size, size, size)
            for condition in codes.conditions(own.item, kind) or [own.condition]:
                facts = subject.facts(condition, size)
                code = codes.band(own.item, subject, condition, size)
                if code and rule.applies(facts):
                    mine = rule.band(facts, "")
                    widened.append(
                        any(not code.holds(limit) for limit in (mine.lower, mine.upper) if limit is not None)
                    )
        if widened and all(widened):
            yield "upper", T("This lies outside the code's limit. A project may only tighten a limit.")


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
