"""A monitoring point's movements since its first reading, and its alarm level."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from qc.tolerances.judge import recorded
from wharfsite.text import T, Text

QUANTITIES = {"settlement_mm": T("Settlement"), "displacement_mm": T("Displacement"), "rate_mm_per_day": T("Rate")}
STATES = {
    "unmeasured": T("Unmeasured"),
    "no-limit": T("No limit"),
    "normal": T("Normal"),
    "warning": T("Warning"),
    "alarm": T("Alarm"),
}


class Epoch(NamedTuple):
    """One reading. `line_mm` is the distance from a line of sight (JTS 257-2008 form K.15.0.3-3).

    `settled_mm` and `moved_mm` are totals that a sheet states. Beside a level or a position, they carry over what had
    happened before the first reading on record.
    """

    day: date
    level_m: float | None = None
    a_m: float | None = None
    b_m: float | None = None
    time: str = ""
    line_mm: float | None = None
    settled_mm: float | None = None
    moved_mm: float | None = None


class Moved(NamedTuple):
    """Settlement is positive down. The rate is the faster of settling and moving in plan, since each was last read."""

    day: date
    settlement_mm: float | None
    displacement_mm: float | None
    rate_mm_per_day: float | None


class _Track:
    """The places of one thing that is read, in mm: a level, a position in plan, a distance, or a stated total."""

    def __init__(self) -> None:
        self.places: list[tuple[date, complex]] = []

    def add(self, day: date, place: complex) -> float | None:
        """The rate in mm a day, since the last earlier day and since each reading of this one.

        A change within a day counts as one day's, so that a small error over an hour does not seem a fast movement.
        """
        rates = []
        for then, before in reversed(self.places):
            rates.append(abs(place - before) / max((day - then).days, 1))
            if then < day:
                break
        self.places.append((day, place))
        return max(rates, default=None)

    @property
    def moved(self) -> complex:
        """From the first place to the last, in mm."""
        return self.places[-1][1] - self.places[0][1]


class _Total:
    """A movement since the start, from readings, from stated totals, or from both in turn."""

    def __init__(self) -> None:
        self.tracks: dict[str, _Track] = defaultdict(_Track)
        self.carried_mm: dict[str, float] = {}  # what each track adds to its own movement
        self.last_mm = 0.0

    def add(
        self, day: date, places: Mapping[str, complex | None], stated_mm: float | None, size: Callable[[complex], float]
    ) -> tuple[float | None, list[float | None]]:
        """The total in mm, if this reading gives one, and its rates. `size` makes a figure of a movement."""
        totals_mm = []
        rates = []
        for name, place in places.items():
            if place is None:
                continue
            rates.append(self.tracks[name].add(day, place))
            own_mm = size(self.tracks[name].moved)
            # A track that starts late goes on from the total so far. A stated total sets it anew.
            self.carried_mm.setdefault(name, self.last_mm)
            if stated_mm is not None:
                self.carried_mm[name] = size(stated_mm) - own_mm
            totals_mm.append(own_mm + self.carried_mm[name])

        if stated_mm is not None:
            self.last_mm = size(stated_mm)
            rates = [self.tracks["total"].add(day, stated_mm)]
        elif totals_mm:
            self.last_mm = max(totals_mm, key=abs)
            self.tracks["total"].add(day, self.last_mm)  # for the rate of a later stated total
        else:
            return None, []
        return recorded(self.last_mm, 1), rates


def in_order(epochs: Iterable[Epoch]) -> list[Epoch]:
    """By day and then by time. A reading with no time comes first in its day."""
    return sorted(epochs, key=lambda epoch: (epoch.day, epoch.time))


def movements(epochs: Sequence[Epoch]) -> list[Moved]:
    """One for each epoch, in order of time, in mm and mm a day."""
    settling = _Total()
    moving = _Total()
    moves = []
    for epoch in in_order(epochs):
        depth_mm = None if epoch.level_m is None else -1000 * epoch.level_m
        plan_mm = None if epoch.a_m is None or epoch.b_m is None else 1000 * complex(epoch.a_m, epoch.b_m)
        settlement, down = settling.add(epoch.day, {"level": depth_mm}, epoch.settled_mm, lambda moved: moved.real)
        displacement, across = moving.add(epoch.day, {"plan": plan_mm, "line": epoch.line_mm}, epoch.moved_mm, abs)
        rates = [rate for rate in (*down, *across) if rate is not None]
        fastest = recorded(max(rates), 2) if rates else None
        moves.append(Moved(epoch.day, settlement, displacement, fastest))
    return moves


def latest(moves: Sequence[Moved]) -> dict[str, float | None]:
    """The last known value of each quantity, so that reading only levels does not clear an alarm in plan."""
    values: dict[str, float | None] = dict.fromkeys(QUANTITIES)
    for move in moves:
        for key in QUANTITIES:
            if (value := getattr(move, key)) is not None:
                values[key] = value
    return values


def state_of(values: Mapping[str, float | None], limits: Mapping[str, float | None]) -> str:
    """`limits` has keys such as `alarm_settlement_mm`. Heave counts too. A value on a level is not past it."""
    measured = {key: value for key, value in values.items() if value is not None}
    if not measured:
        return "unmeasured"
    has_a_level = False
    for level in ("alarm", "warning"):
        for key, value in measured.items():
            limit = limits.get(f"{level}_{key}")
            if limit is None:
                continue
            if abs(value) > limit:
                return level
            has_a_level = True
    return "normal" if has_a_level else "no-limit"


def unchecked(values: Mapping[str, float | None], limits: Mapping[str, float | None]) -> list[Text]:
    """What a state leaves out: a quantity with a level but no reading, or with a reading but no alarm level."""
    unread = []
    unlimited = []
    for key, label in QUANTITIES.items():
        alarm = limits.get(f"alarm_{key}")
        warning = limits.get(f"warning_{key}")
        if values[key] is None and (alarm or warning):
            unread.append(label)
        if values[key] is not None and not alarm:
            unlimited.append(label)
    lines = []
    if unread:
        lines.append(T("Not checked, for lack of a reading: {list}.", list=unread))
    if unlimited:
        lines.append(T("No alarm level is set for: {list}.", list=unlimited))
    return lines
