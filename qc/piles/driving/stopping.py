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

_AGREE_M = 0.2  # toe levels from different sources may differ by this much unremarked
_AGREE_SET_RATIO = 1.1  # and so may final sets, by this ratio and the rounding below
_SET_ROUNDING_MM = 0.05
_LEAST_CHANGE_MM = 2.0  # so that 0.3 mm after 0.1 mm is not called sudden


class Governs(StrEnum):
    """What must be reached before driving may stop: the design toe level, the control set, either, or both."""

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
    """A project's stopping criterion. Sets are in mm per blow.

    The level is reached with the toe up to `level_tolerance_m` above the design's. A pile that stops on its set may be
    `most_high_m` above it. `running_set_mm` and `sudden_ratio` only flag abnormal driving.
    """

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
        """Penetration per blow, to 0.01 mm. None with no blows, or no penetration on record."""
        if not self.blows or self.penetration_mm is None:
            return None
        return recorded(self.penetration_mm / self.blows, 2)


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
    """How driving ended. `flags` tell of abnormal driving, and `missing` what a verdict still needs."""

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
        """The toe level and final set beside what was asked for, in one sentence."""
        return T(
            "Toe level {toe} m against {design} m; final set {set} mm against {control} mm.",
            toe=figure_or_dash(self.toe_level_m),
            design=figure_or_dash(self.design_toe_m),
            set=figure_or_dash(self.set_mm),
            control=figure_or_dash(self.criterion.control_set_mm),
        )


def figure_or_dash(value: float | None) -> str:
    """A level or a set as it is printed: to two places, or a dash if it is not known."""
    return "—" if value is None else figure(value, 2)


def completed(bursts: Sequence[Blows]) -> list[Blows]:
    """A burst with no penetration of its own takes it from the scale."""
    filled = []
    scale_before_m = None
    for burst in bursts:
        if burst.penetration_mm is None and burst.scale_m is not None and scale_before_m is not None:
            burst = burst._replace(penetration_mm=recorded(1000 * (burst.scale_m - scale_before_m), 1))
        filled.append(burst)
        scale_before_m = burst.scale_m
    return filled


def toe_levels(bursts: Sequence[Blows], rake: float, final_m: float) -> list[float]:
    """The toe's level in m at the end of each burst, worked back from the last. Penetration is along the pile."""
    rises_m = ((burst.penetration_mm or 0) / 1000 / math.hypot(1, rake) for burst in reversed(bursts[1:]))
    last_first_m = list(accumulate(rises_m, initial=final_m))
    return last_first_m[::-1][: len(bursts)]


def flags_of(bursts: Sequence[Blows], criterion: Criterion) -> Iterator[Text]:
    """What is abnormal in a log: runs and backward readings, and then sudden changes of set."""
    yield from _runs_and_reversals(bursts, criterion)
    yield from _sudden_changes(bursts, criterion)


def _runs_and_reversals(bursts: Sequence[Blows], criterion: Criterion) -> Iterator[Text]:
    """Sinking under the hammer's weight before the first blow is no run."""
    struck = False
    for burst in bursts:
        penetration_mm = burst.penetration_mm or 0
        slid = struck and not burst.blows and penetration_mm >= criterion.running_set_mm
        if slid or (burst.set_mm or 0) >= criterion.running_set_mm:
            yield T("The pile ran in burst {number}.", number=figure(burst.number))
        if penetration_mm < 0:
            yield T("The scale goes back in burst {number}.", number=figure(burst.number))
        struck = struck or burst.blows > 0


def _sudden_changes(bursts: Sequence[Blows], criterion: Criterion) -> Iterator[Text]:
    """Either way, between one burst that has a set and the next."""
    sets = [(burst.number, burst.set_mm) for burst in bursts if burst.set_mm is not None]
    for (_, before_mm), (number, after_mm) in pairwise(sets):
        low_mm, high_mm = sorted((before_mm, after_mm))
        if round(high_mm - criterion.sudden_ratio * low_mm, 6) >= 0 and high_mm - low_mm >= _LEAST_CHANGE_MM:
            figures = {"number": figure(number), "before": figure(before_mm, 2), "after": figure(after_mm, 2)}
            yield T("The set changed suddenly in burst {number}, from {before} to {after} mm.", **figures)


def _toes_m(log: Log, bursts: Sequence[Blows]) -> list[float]:
    """The toe level in each way that the log gives it: as stated, from the head, and from the scale."""
    drop_per_m = 1 / math.hypot(1, log.rake)
    toes_m = [log.toe_level_m]
    if log.head_level_m is not None and log.length_m is not None:
        toes_m.append(log.head_level_m - log.length_m * drop_per_m)
    if log.scale_level_m is not None and bursts and bursts[-1].scale_m is not None:
        toes_m.append(log.scale_level_m - bursts[-1].scale_m * drop_per_m)
    return [recorded(toe_m, 2) for toe_m in toes_m if toe_m is not None]


def _sets_mm(log: Log, bursts: Sequence[Blows]) -> list[float]:
    """The final set in each way that the log gives it: from the last burst, and as stated."""
    of_last_burst = bursts[-1].set_mm if bursts else None
    return [set_mm for set_mm in (of_last_burst, log.final_set_mm) if set_mm is not None]


def _final_set_mm(sets_mm: list[float], bursts: Sequence[Blows]) -> float | None:
    """The largest. A pile that was still sinking without a blow has none."""
    if bursts and bursts[-1].set_mm is None and bursts[-1].penetration_mm:
        return None
    return max(sets_mm, default=None)


def _disagree(toes_m: list[float], sets_mm: list[float]) -> bool:
    if toes_m and max(toes_m) - min(toes_m) > _AGREE_M:
        return True
    return bool(sets_mm) and max(sets_mm) > _AGREE_SET_RATIO * min(sets_mm) + _SET_ROUNDING_MM


def _at_most(value: float | None, limit: float | None) -> bool | None:
    """None where it cannot be told."""
    if value is None or limit is None:
        return None
    return value <= limit


def _all(*answers: bool | None) -> bool | None:
    """False if any is; otherwise None if any is unknown."""
    if False in answers:
        return False
    return None if None in answers else True


def _any(*answers: bool | None) -> bool | None:
    """True if any is; otherwise None if any is unknown."""
    if True in answers:
        return True
    return None if None in answers else False


def _verdict(
    governs: Governs | None, level_reached: bool | None, set_reached: bool | None, deep_enough: bool | None
) -> Verdict:
    """Each answer is None where it is unknown. `deep_enough` is the level that stopping on the set still needs."""
    stopped_on_set = _all(set_reached, deep_enough)
    passed = {
        None: None,
        Governs.LEVEL: level_reached,
        Governs.SET: stopped_on_set,
        Governs.LEVEL_OR_SET: _any(level_reached, stopped_on_set),
        Governs.LEVEL_AND_SET: _all(level_reached, set_reached),
    }[governs]
    if passed is None:
        return Verdict.NO_DATA
    return Verdict.WITHIN if passed else Verdict.OVER


def _missing(log: Log, criterion: Criterion, toe_m: float | None, set_mm: float | None) -> tuple[Text, ...]:
    wanted = (
        (criterion.governs, T("Stopping criterion")),
        (log.design_toe_m, T("Design toe level")),
        (toe_m, T("Actual toe level")),
        (set_mm, T("Final set")),
    )
    return tuple(name for value, name in wanted if value is None)


def _total_blows(log: Log) -> int | None:
    """As stated, or else the sum of the bursts'."""
    if log.total_blows is not None:
        return round(log.total_blows)
    if log.bursts:
        return round(sum(burst.blows for burst in log.bursts))
    return None


def _embedment_m(mudline_m: float | None, toe_m: float | None) -> float | None:
    """Measured straight down."""
    if mudline_m is None or toe_m is None:
        return None
    return recorded(mudline_m - toe_m, 2)


def judge_stopping(log: Log, criterion: Criterion) -> Stopping:
    """Whether driving was stopped as the criterion allows. With too little on record the verdict is NO_DATA.

    Where a figure can be had in several ways, the worst counts: the highest toe, and the largest set.
    """
    bursts = completed(log.bursts)
    toes_m = _toes_m(log, bursts)
    sets_mm = _sets_mm(log, bursts)
    toe_m = max(toes_m, default=None)
    set_mm = _final_set_mm(sets_mm, bursts)

    high_m = None  # of the toe above its design level
    if toe_m is not None and log.design_toe_m is not None:
        high_m = round(toe_m - log.design_toe_m, 6)
    level_reached = _at_most(high_m, criterion.level_tolerance_m)
    set_reached = _at_most(set_mm, criterion.control_set_mm)
    deep_enough = _at_most(high_m, max(criterion.most_high_m or 0, criterion.level_tolerance_m))
    verdict = _verdict(criterion.governs, level_reached, set_reached, deep_enough)

    flags = list(flags_of(bursts, criterion))
    if _disagree(toes_m, sets_mm):
        flags.append(T("The record and its bursts disagree on the toe level or the set. The worse figure is used."))
    if set_reached and deep_enough is False:
        high = figure(high_m or 0, 2)
        flags.append(T("Early refusal: the set was reached {high} m above the design toe level.", high=high))
    missing = _missing(log, criterion, toe_m, set_mm) if verdict == Verdict.NO_DATA else ()
    return Stopping(
        criterion=criterion,
        design_toe_m=log.design_toe_m,
        toe_level_m=toe_m,
        mudline_m=log.mudline_m,
        embedment_m=_embedment_m(log.mudline_m, toe_m),
        set_mm=set_mm,
        blows=_total_blows(log),
        verdict=verdict,
        flags=tuple(flags),
        missing=missing,
    )
