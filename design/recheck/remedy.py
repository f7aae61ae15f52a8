"""The least enlargement of a bent's caps, and of their steel, that answers their failed checks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from design.recheck.inputs import BentDesign
from design.recheck.run import as_built
from design.recheck.surround import seating
from wharfsite.reports import Section
from wharfsite.results import OUTCOMES, Outcome, Result, Verdict
from wharfsite.text import T, Text, figure

_SIZES = {"width_mm": T("Width along A (mm)"), "length_mm": T("Length along B (mm)")}
_STEEL = {"cap-bending-a": "As_a_mm2", "cap-bending-b": "As_b_mm2"}
_LABELS = _SIZES | {"As_a_mm2": T("Top steel along A (mm²)"), "As_b_mm2": T("Top steel along B (mm²)")}


@dataclass(frozen=True)
class Change:
    cap: str
    key: str
    designed: float
    needed: float


@dataclass(frozen=True)
class Remedy:
    """`outcome` and `still_over` are those of the whole bent, with the changes made."""

    changes: tuple[Change, ...]
    outcome: Outcome
    still_over: tuple[Text, ...]


def _sizes(design: BentDesign, result: Result) -> Iterator[tuple[str, str, float]]:
    seats = seating(design)
    for check in result.checks:
        if check.key == "cap-surround" and check.verdict == Verdict.OVER and check.limit is not None:
            cap = seats[check.subject]
            for key, clear in zip(_SIZES, check.working, strict=True):
                yield cap.name, key, getattr(cap, key) + 2 * (check.limit - clear.value)


def _steel(design: BentDesign, result: Result) -> Iterator[tuple[str, str, float]]:
    caps = {cap.name: cap for cap in design.caps}
    for check in result.checks:
        if check.key in _STEEL and check.verdict == Verdict.OVER and check.utilisation:
            yield check.subject, _STEEL[check.key], getattr(caps[check.subject], _STEEL[check.key]) * check.utilisation


def least_remedy(design: BentDesign, result: Result) -> Remedy | None:
    """Sizes come first, since they move the seats and so the moments. Figures are rounded up to 10."""
    if not design.caps:
        return None
    mended = design
    for needs in (_sizes, _steel):
        caps = {cap.name: cap for cap in mended.caps}
        for name, key, least in needs(mended, result):
            if round(least, 6) > getattr(caps[name], key):
                caps[name] = replace(caps[name], **{key: 10.0 * math.ceil(round(least / 10, 7))})  # type: ignore[arg-type]
        if tuple(caps.values()) != mended.caps:
            result = as_built(mended := replace(mended, caps=tuple(caps.values())))
    changes = tuple(
        Change(before.name, key, getattr(before, key), getattr(after, key))
        for before, after in zip(design.caps, mended.caps, strict=True)
        for key in _LABELS
        if getattr(before, key) != getattr(after, key)
    )
    still_over = tuple(check.title for check in result.checks if check.verdict == Verdict.OVER)
    return Remedy(changes, result.outcome, still_over) if changes else None


def remedy_section(remedy: Remedy) -> Section:
    lines = [T("With these changes the bent would be: {outcome}.", outcome=OUTCOMES[remedy.outcome])]
    lines += [T("Still over its limit: {checks}.", checks=list(remedy.still_over))] * bool(remedy.still_over)
    lines.append(
        T("This is a proposal. Each cap stays centred and keeps its height, and its added weight is not counted.")
    )
    rows = [(one.cap, _LABELS[one.key], figure(one.designed), figure(one.needed)) for one in remedy.changes]
    return Section(T("Least change to the caps"), lines, (T("Cap"), "", T("As designed"), T("Least that passes")), rows)
