"""An outcome with what it rests on. Pages, the API and the first lines of each sheet all print this."""

from collections.abc import Iterator
from dataclasses import dataclass

from design.recheck.as_found import LOSSES, defects_of, described_defects
from design.recheck.caveats import not_checked, provisional_conditions
from design.recheck.detailing import is_of_detailing
from design.recheck.doubting import overruled_doubts
from design.recheck.figures import FIGURES
from design.recheck.inputs import BentDesign, Change, Pile, Structure
from wharfsite.results import OUTCOMES, Check, Outcome, Result, Verdict
from wharfsite.text import T, Text, figure, some

_CAP_SIZES = ("length_mm", "width_mm", "height_mm")


@dataclass(frozen=True)
class Statement:
    """`in_strength` and `in_detailing` name the checks that fail. `marks` are a word or two each, for lists."""

    headline: Text
    marks: tuple[Text, ...]
    in_strength: tuple[Text, ...]
    in_detailing: tuple[Text, ...]
    conditions: tuple[Text, ...]
    not_checked: tuple[Text, ...]


def governing(result: Result) -> Check | None:
    """The check nearest to its limit. A cap's height or a pile's length that passes says nothing of the margin."""
    telling = [
        check
        for check in result.checks
        if check.key not in ("cap-height", "pile-fixity") or check.verdict == Verdict.OVER
    ]
    return Result(checks=tuple(telling)).governing


def _kind_of(change: Change, design: BentDesign) -> Text:
    if not change.cap:
        return T("the cross beam strengthened")
    if change.key == "b_m":
        return T("the cap moved")
    if change.key not in _CAP_SIZES:
        return T("the cap strengthened")
    drawn = [getattr(cap, change.key) for cap in design.caps if cap.name == change.cap]
    if drawn and change.value < drawn[0]:
        return T("the cap altered")
    return T("the cap enlarged")


def _remedies(design: BentDesign) -> list[Text]:
    """What must be built for the outcome to hold."""
    measures = []
    if design.remedy:
        measures += [_kind_of(change, design) for change in design.remedy.changes]
    is_replaced = any(pile.found and pile.found.replaced_by for pile in design.piles)
    if is_replaced or (design.remedy and design.remedy.added):
        measures.append(T("a pile added"))
    return list(dict.fromkeys(measures))


def _changed_figure(change: Change) -> Text:
    """As in "Width 2080 mm"."""
    label, unit = FIGURES[change.key]
    return T("{place} {name}", place=label, name=f"{figure(change.value, 3)} {unit}")


def _remedy_conditions(design: BentDesign) -> Iterator[Text]:
    if design.remedy is None:
        return
    parts = []
    for cap_name in dict.fromkeys(change.cap for change in design.remedy.changes):
        member = T("Cap {name}", name=cap_name) if cap_name else T("Cross beam")
        figures = [
            _changed_figure(change)
            for change in design.remedy.changes
            if change.cap == cap_name and change.key in FIGURES
        ]
        parts.append(T("{load} [{how}]", load=member, how=figures))
    parts += [T("Pile {name}", name=pile.name) for pile in design.remedy.added]
    if parts:
        yield T("It holds only once the remedy is built: {parts}.", parts=parts)


def _pile_condition(pile: Pile) -> Text | None:
    """Of a pile that is lost, or whose resistance a designer has stated."""
    found = pile.found
    if found is None:
        return None
    stated = found.stated
    if found.loss and stated:
        return T(
            "Pile {name} carries nothing, as {designer} has stated. Reason: {reason}",
            name=pile.name,
            designer=stated.by or T("Designer"),
            reason=stated.reason,
        )
    if found.loss:
        return T("Pile {name} carries nothing: {why}.", name=pile.name, why=LOSSES[found.loss])
    if stated and defects_of(pile):
        return T(
            "Pile {name} is in doubt: {why}. {designer} states its resistances as {compression} kN in compression, "
            "{uplift} kN in uplift and {moment} kN·m in bending. Reason: {reason}",
            name=pile.name,
            why=described_defects(pile),
            designer=stated.by or T("Designer"),
            compression=figure(stated.compression_kN),
            uplift=figure(stated.uplift_kN),
            moment=figure(stated.moment_kNm),
            reason=stated.reason,
        )
    return None


def _is_stated_as_sound(pile: Pile) -> bool:
    stated = pile.found.stated if pile.found else None
    sound_kN = pile.section.compression_kN if pile.section else None
    if stated is None or sound_kN is None or not defects_of(pile):
        return False
    return stated.compression_kN >= sound_kN


def _pile_conditions(design: BentDesign) -> Iterator[Text]:
    unrecorded = []
    for pile in design.piles:
        condition = _pile_condition(pile)
        if condition is not None:
            yield condition
        if _is_stated_as_sound(pile):
            yield T(
                "The resistance that is stated for pile {name} is a sound pile's, with no reduction.", name=pile.name
            )
        is_known = pile.found and (pile.found.stopped_well or defects_of(pile))
        if not (is_known or pile.is_lost):
            unrecorded.append(pile.name)
    if unrecorded:
        yield T(
            "These piles keep their design resistances, with no record that they met a stopping criterion: {names}.",
            names=some(unrecorded),
        )


def conditions_of(design: BentDesign) -> Iterator[Text]:
    """What any outcome of this bent rests on."""
    yield from _remedy_conditions(design)
    yield from provisional_conditions(design)
    for doubt, answer in overruled_doubts(design):
        yield T(
            "Overruled by {designer}: {doubt} Reason: {reason}",
            designer=answer.by or T("Designer"),
            doubt=doubt.reason,
            reason=answer.reason,
        )
    yield from _pile_conditions(design)
    if design.beam and not design.deck_supports and design.structure != Structure.DOLPHIN:
        yield T("The bent has no deck supports, so it stands alone along A. That can double a pile's moment.")


def _marks(design: BentDesign) -> Iterator[Text]:
    if any(pile.is_lost for pile in design.piles):
        yield T("Pile lost")
    if any(pile.found and pile.found.stated and defects_of(pile) for pile in design.piles):
        yield T("Stated resistance")
    if any(overruled_doubts(design)):
        yield T("Overruled")


def _headline(design: BentDesign, result: Result, fails_in_strength: bool) -> Text:
    outcome = result.outcome
    if outcome == Outcome.ADEQUATE and (remedies := _remedies(design)):
        return T("Adequate with {remedies}", remedies=remedies)
    if outcome == Outcome.NOT_ADEQUATE:
        return T("Not adequate in strength") if fails_in_strength else T("Not adequate in detailing")
    return OUTCOMES[outcome]


def statement_of(design: BentDesign, result: Result) -> Statement:
    """The outcome in words, with its conditions. `result` is that of the bent as built."""
    failed = [check for check in result.checks if check.verdict == Verdict.OVER]
    in_strength = tuple(check.title for check in failed if not is_of_detailing(check))
    in_detailing = tuple(check.title for check in failed if is_of_detailing(check))
    headline = _headline(design, result, bool(in_strength))
    unchecked = result.not_checked or not_checked(design, result)
    return Statement(
        headline, tuple(_marks(design)), in_strength, in_detailing, tuple(conditions_of(design)), unchecked
    )
