"""What a pile's driving log comes to, and whether it was stopped by the project's criterion."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate, pairwise
from typing import NamedTuple

from qc.tolerances.judge import recorded
from wharfsite.results import Verdict
from wharfsite.text import T, Text, figure

_AGREE_M = 0.2
_LEAST_CHANGE_MM = 2.0  # so that 0.3 mm after 0.1 mm is not called sudden


class Governs(StrEnum):
    LEVEL = "level"
    SET = "set"
    LEVEL_OR_SET = "level-or-set"
    LEVEL_AND_SET = "level-and-set"


GOVERNING = {
    Governs.LEVEL: T("Toe level"),
    Governs.SET: T("Set"),
    Governs.LEVEL_OR_SET: T("Toe level, or set where it cannot be reached"),
    Governs.LEVEL_AND_SET: T("Both toe level and set"),
}


@dataclass(frozen=True)
class Criterion:
    name: str = ""
    governs: Governs | None = None
    control_set_mm: float | None = None
    most_high_m: float | None = None
    level_tolerance_m: float = 0.0
    running_set_mm: float = 100.0
    sudden_ratio: float = 3.0


class Blows(NamedTuple):
    """A burst. The scale on the pile counts from its toe, and is read at the end of the burst."""

    number: float
    blows: float
    scale_m: float | None = None
    penetration_mm: float | None = None

    @property
    def set_mm(self) -> float | None:
        return recorded(self.penetration_mm / self.blows, 2) if self.blows and self.penetration_mm is not None else None


@dataclass(frozen=True)
class Log:
    """`rake` is horizontal over vertical. The last three are what a summary record states."""

    bursts: Sequence[Blows] = ()
    rake: float = 0.0
    design_toe_m: float | None = None
    mudline_m: float | None = None
    length_m: float | None = None
    head_level_m: float | None = None
    scale_level_m: float | None = None
    toe_level_m: float | None = None
    final_set_mm: float | None = None
    total_blows: float | None = None


@dataclass(frozen=True)
class Stopping:
    criterion: Criterion
    design_toe_m: float | None
    toe_level_m: float | None
    mudline_m: float | None
    embedment_m: float | None
    set_mm: float | None
    blows: int | None
    verdict: Verdict
    flags: tuple[Text, ...]
    missing: tuple[Text, ...]

    @property
    def summary(self) -> Text:
        figures = (self.toe_level_m, self.design_toe_m, self.set_mm, self.criterion.control_set_mm)
        toe, design, found, control = ("—" if value is None else figure(value, 2) for value in figures)
        return T(
            "Toe level {toe} m against {design} m; final set {set} mm against {control} mm.",
            toe=toe,
            design=design,
            set=found,
            control=control,
        )


def completed(bursts: Sequence[Blows]) -> list[Blows]:
    """A burst with no penetration of its own takes it from the scale."""
    return [
        burst._replace(penetration_mm=recorded(1000 * (burst.scale_m - before.scale_m), 1))
        if before and burst.penetration_mm is None and burst.scale_m is not None and before.scale_m is not None
        else burst
        for before, burst in zip([None, *bursts], bursts, strict=False)
    ]


def toe_levels(bursts: Sequence[Blows], rake: float, final_m: float) -> list[float]:
    """At the end of each burst, worked back from the last."""
    rises = ((burst.penetration_mm or 0) / 1000 / math.hypot(1, rake) for burst in reversed(bursts[1:]))
    return list(accumulate(rises, initial=final_m))[::-1][: len(bursts)]


def flags_of(bursts: Sequence[Blows], criterion: Criterion) -> Iterator[Text]:
    """Sinking under the hammer's weight before the first blow is no run."""
    struck = False
    for burst in bursts:
        slid = struck and not burst.blows and (burst.penetration_mm or 0) >= criterion.running_set_mm
        if slid or (burst.set_mm or 0) >= criterion.running_set_mm:
            yield T("The pile ran in burst {number}.", number=figure(burst.number))
        if (burst.penetration_mm or 0) < 0:
            yield T("The scale goes back in burst {number}.", number=figure(burst.number))
        struck = struck or burst.blows > 0
    for (_, before), (number, after) in pairwise((b.number, b.set_mm) for b in bursts if b.set_mm is not None):
        low, high = sorted((before, after))
        if round(high - criterion.sudden_ratio * low, 6) >= 0 and high - low >= _LEAST_CHANGE_MM:
            figures = {"number": figure(number), "before": figure(before, 2), "after": figure(after, 2)}
            yield T("The set changed suddenly in burst {number}, from {before} to {after} mm.", **figures)


def _toes(log: Log, bursts: Sequence[Blows]) -> list[float]:
    down = 1 / math.hypot(1, log.rake)
    toes = [log.toe_level_m]
    if log.head_level_m is not None and log.length_m is not None:
        toes.append(log.head_level_m - log.length_m * down)
    if log.scale_level_m is not None and bursts and bursts[-1].scale_m is not None:
        toes.append(log.scale_level_m - bursts[-1].scale_m * down)
    return [recorded(toe, 2) for toe in toes if toe is not None]


def _all(*answers: bool | None) -> bool | None:
    return False if False in answers else None if None in answers else True


def judge_stopping(log: Log, criterion: Criterion) -> Stopping:
    """Where a figure can be had in several ways, the worst counts: the highest toe, and the largest set."""
    bursts = completed(log.bursts)
    toes = _toes(log, bursts)
    flags = list(flags_of(bursts, criterion))
    last = bursts[-1].set_mm if bursts else None
    sets = [value for value in (last, log.final_set_mm) if value is not None]
    toe = max(toes, default=None)
    final = max(sets, default=None)
    if bursts and last is None and bursts[-1].penetration_mm:
        final = None  # it was still sinking without a blow
    if (toes and max(toes) - min(toes) > _AGREE_M) or (sets and max(sets) > 1.1 * min(sets) + 0.05):
        flags.append(T("The record and its bursts disagree on the toe level or the set. The worse figure is used."))
    high = None if toe is None or log.design_toe_m is None else round(toe - log.design_toe_m, 6)
    reached = None if high is None else high <= criterion.level_tolerance_m
    firm = None if final is None or criterion.control_set_mm is None else final <= criterion.control_set_mm
    allowed_m = max(criterion.most_high_m or 0, criterion.level_tolerance_m)
    near = None if high is None else high <= allowed_m
    if firm and near is False:
        flags.append(
            T("Early refusal: the set was reached {high} m above the design toe level.", high=figure(high or 0, 2))
        )
    on_set = _all(firm, near)
    passed = {
        None: None,
        Governs.LEVEL: reached,
        Governs.SET: on_set,
        Governs.LEVEL_OR_SET: True if reached or on_set else None if None in (reached, on_set) else False,
        Governs.LEVEL_AND_SET: _all(reached, firm),
    }[criterion.governs]
    needs = ((criterion.governs, T("Stopping criterion")), (log.design_toe_m, T("Design toe level")))
    wanted = (*needs, (toe, T("Actual toe level")), (final, T("Final set")))
    missing = tuple(name for value, name in wanted if value is None and passed is None)
    blows = sum(burst.blows for burst in bursts) if bursts and log.total_blows is None else log.total_blows
    return Stopping(
        criterion,
        log.design_toe_m,
        toe,
        log.mudline_m,
        None if toe is None or log.mudline_m is None else recorded(log.mudline_m - toe, 2),
        final,
        None if blows is None else round(blows),
        Verdict.NO_DATA if passed is None else Verdict.WITHIN if passed else Verdict.OVER,
        tuple(flags),
        missing,
    )
