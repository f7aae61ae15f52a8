"""A monitoring point's movements since its first reading, and its alarm level."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from qc.rules.judge import recorded
from wharfsite.text import T

QUANTITIES = {"settlement_mm": T("Settlement"), "displacement_mm": T("Displacement"), "rate_mm_per_day": T("Rate")}
STATES = {
    "unmeasured": T("Unmeasured"),
    "no-limit": T("No limit"),
    "normal": T("Normal"),
    "warning": T("Warning"),
    "alarm": T("Alarm"),
}


class Epoch(NamedTuple):
    day: date
    level_m: float | None = None
    a_m: float | None = None
    b_m: float | None = None


class Moved(NamedTuple):
    """Settlement is positive down. The rate is the faster of settling and moving in plan, since each was last read."""

    day: date
    settlement_mm: float | None
    displacement_mm: float | None
    rate_mm_per_day: float | None


def movements(epochs: Sequence[Epoch]) -> list[Moved]:
    levels: list[tuple[date, float]] = []
    places: list[tuple[date, tuple[float, float]]] = []
    moves = []
    for day, level_m, a_m, b_m in sorted(epochs, key=lambda epoch: epoch.day):
        settlement, displacement, rates = None, None, []
        if level_m is not None:
            rates += [1000 * abs(level_m - before) / (day - then).days for then, before in levels[-1:]]
            levels.append((day, level_m))
            settlement = recorded(1000 * (levels[0][1] - level_m), 1)
        if a_m is not None and b_m is not None:
            rates += [1000 * math.dist((a_m, b_m), before) / (day - then).days for then, before in places[-1:]]
            places.append((day, (a_m, b_m)))
            displacement = recorded(1000 * math.dist(places[0][1], (a_m, b_m)), 1)
        moves.append(Moved(day, settlement, displacement, recorded(max(rates), 2) if rates else None))
    return moves


def latest(moves: Sequence[Moved]) -> dict[str, float | None]:
    """The last known value of each quantity, so that reading only levels does not clear an alarm in plan."""
    known = {key: [value for move in moves if (value := getattr(move, key)) is not None] for key in QUANTITIES}
    return {key: values[-1] if values else None for key, values in known.items()}


def state_of(values: Mapping[str, float | None], limits: Mapping[str, float | None]) -> str:
    """`limits` has keys such as `alarm_settlement_mm`. Heave counts too. A value on a level is not past it."""
    compared = [
        (level, abs(value) > limit)
        for level in ("alarm", "warning")
        for key, value in values.items()
        if value is not None and (limit := limits.get(f"{level}_{key}")) is not None
    ]
    if all(value is None for value in values.values()):
        return "unmeasured"
    return next((level for level, past in compared if past), "normal" if compared else "no-limit")
