"""From a survey's rows to one reading for each pile. A row is tied to a pile by its name and by its position."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from design.piles import ScheduledPile
from qc.offsets.columns import SURVEY
from qc.offsets.frames import FRAMES, NEAR_M, choose_frame, choose_level_scale
from qc.offsets.geometry import Reading, Site, axis, offsets_m
from survey.grid import ZONE_M
from wharfsite.intake.furniture import holds_a_whole_row
from wharfsite.intake.names import NameIndex
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.report import LEAVE_OUT, Place, Report
from wharfsite.intake.sheets import Sheet, shown
from wharfsite.intake.values import FAULT
from wharfsite.text import T, Text, figure, some

_SAMPLE_ROWS = 60
_MOST_DOUBTFUL_ROWS = 200
_FURTHEST_OFFSET_M = 10.0
_FURTHEST_LEVEL_M = 10.0
_MEASURES = ("x_m", "y_m", "a_m", "b_m", "level_m", "verticality_mm_per_m")
_LEAVE = {LEAVE_OUT: T("Leave this row out")}

Found = tuple[Row, Reading]
_index_of = lru_cache(maxsize=4)(NameIndex)


def read_survey(sheets: list[Sheet], piles: Mapping[str, ScheduledPile], site: Site, report: Report) -> list[Found]:
    return match_rows(read_table(sheets, SURVEY, report), piles, site, report)


def match_rows(
    rows: list[Row], piles: Mapping[str, ScheduledPile], site: Site, report: Report, datum_m: float = 0.0
) -> list[Found]:
    """The readings, with their rows. They can be used only if the report is not blocked.

    `datum_m` is added to each level, to bring it to the design's height datum.
    """
    found = _Matcher(piles, site, report).match(rows, datum_m)
    report.needs_rows(found)
    return found


class _Matcher:
    def __init__(self, piles: Mapping[str, ScheduledPile], site: Site, report: Report) -> None:
        self.piles, self.site, self.report = piles, site, report
        self.names = _index_of(tuple(piles))
        self.recovered: list[str] = []
        self.doubtful = 0

    def match(self, rows: list[Row], datum_m: float) -> list[Found]:
        raw = [(row, reading, *self.names.match(row.values["pile"])) for row in rows if (reading := self._raw(row))]
        named = [(reading, names) for _, reading, names, _ in raw if names]
        spread = named[:: max(len(named) // _SAMPLE_ROWS, 1)]
        sample = [(reading, [self.piles[name] for name in names]) for reading, names in spread]
        scale = choose_level_scale(sample, self.report)
        if scale is None:
            return []
        sample = [(_levelled(reading, scale, datum_m), piles) for reading, piles in sample]
        frame = choose_frame(sample, self.site.grid, self._distance, self.report)
        if frame is None or self._misses_the_wharf([(frame.apply(r, self.site.grid), piles) for r, piles in sample]):
            return []
        found = []
        zoned = False
        for row, reading, names, plain in raw:
            placed = frame.apply(_levelled(reading, scale, datum_m), self.site.grid)
            easting = reading.first_m if frame.swapped else reading.second_m
            zoned = zoned or (frame.unit == "m" and abs(easting - placed.second_m) > ZONE_M / 2)
            if (identified := self._identify(row, placed, names, plain)) and self._is_usable(row, identified):
                found.append((row, identified))
        if zoned:
            self.report.note(T("Eastings differ from the grid origin's by a zone number, which was allowed for."))
        if self.recovered:
            self.report.note(
                T("Names recovered from the schedule and the position: {names}.", names=some(self.recovered))
            )
        found = self._one_for_each_pile(found)
        self._doubt_if_perfect(found)
        return found

    def _raw(self, row: Row) -> Reading | None:
        values = row.values
        if row.faulty:  # a bad date or remark need not hide what else is wrong with the row
            values |= {key: None for key in ("measured_on", "remark") if values.get(key) is FAULT}
        if row.faulty:
            if values["pile"] is not FAULT and not self.names.match(values["pile"])[0]:
                self.report.problem(row.place("pile"), _unknown(row))
            return None
        keys = ("x_m", "y_m") if "x_m" in values else ("a_m", "b_m")
        first, second = values[keys[0]], values[keys[1]]
        if first is None or second is None:
            if holds_a_whole_row(shown(values["pile"])):
                self.report.problem(row.place("pile"), T("The whole row seems to be in this one cell."))
            elif all(values.get(key) is None for key in _MEASURES):
                self.report.set_aside(row.place(), T("No measurement"), shown(values["pile"]))
            else:
                key = keys[first is not None]
                cause = T("{place}: {cause}", place=SURVEY.by_key[key].heading, cause=T("A value is required."))
                self.report.problem(row.place(key), cause)
            return None
        get = values.get
        measured = get("rake"), get("direction_deg"), get("verticality_mm_per_m"), get("measured_on")
        name = values["pile"] if isinstance(values["pile"], str) else ""
        return Reading(name, first, second, get("level_m"), keys[0] == "a_m", *measured, get("remark") or "")

    def _distance(self, pile: ScheduledPile, reading: Reading) -> float:
        """In plan, at cut-off level. A level that is missing or absurd is dealt with elsewhere, and is passed over."""
        if reading.level_m is None or abs(reading.level_m - pile.cutoff_level_m) > _FURTHEST_LEVEL_M:
            reading = replace(reading, level_m=pile.cutoff_level_m)
        return math.hypot(*(offsets_m(pile, reading, self.site) or ()))

    def _misses_the_wharf(self, sample: list[tuple[Reading, list[ScheduledPile]]]) -> bool:
        misses = sorted(min(self._distance(pile, reading) for pile in piles) for reading, piles in sample)
        if len(misses) < 5 or misses[len(misses) // 4] <= NEAR_M:
            return False
        self.report.problem(
            Place(),
            T(
                "The points do not lie on their piles: they are typically {distance} m away, on either grid and in "
                "either axis order. Check the grid's origin and azimuth, and which columns were read.",
                distance=figure(misses[len(misses) // 2]),
            ),
        )
        return True

    @cached_property
    def _positions(self) -> tuple[list[ScheduledPile], np.ndarray]:
        piles = list(self.piles.values())
        return piles, np.array([(pile.a_m, pile.b_m) for pile in piles]).reshape(-1, 2)

    def _nearest(self, reading: Reading) -> tuple[str, float]:
        piles, positions = self._positions
        closest = np.argsort(np.hypot(*(positions - reading.point(self.site.grid)).T))[:6]
        return min(((piles[i].name, self._distance(piles[i], reading)) for i in closest), key=lambda pair: pair[1])

    def _identify(self, row: Row, reading: Reading, names: list[str], plain: bool) -> Reading | None:
        """The reading with its pile's name, if name and position agree or the user has said which to trust."""
        distances = {name: self._distance(self.piles[name], reading) for name in names}
        near = [name for name, distance in distances.items() if distance <= NEAR_M]
        if len(near) == 1 and (distances[near[0]] <= NEAR_M / 2 or self._nearest(reading)[0] == near[0]):
            if not plain:
                self.recovered.append(f"{shown(row.values['pile'])} → {near[0]}")
            return reading if reading.pile == near[0] else replace(reading, pile=near[0])
        self.doubtful += 1
        if self.doubtful > _MOST_DOUBTFUL_ROWS:
            cause = T("The point is not on pile {name}.", name=names[0]) if names else _unknown(row)
            self.report.problem(row.place("pile"), cause)
            return None
        return self._ask_whose(row, reading, distances)

    def _ask_whose(self, row: Row, reading: Reading, distances: dict[str, float]) -> Reading | None:
        nearest, gap = self._nearest(reading)
        meanings: dict[str, tuple[Text, Reading]] = {}
        for name, distance in sorted({nearest: gap, **distances}.items(), key=lambda item: item[1]):
            if distance <= _FURTHEST_OFFSET_M:
                label = T(
                    "It is pile {name}, {distance} m from its design position", name=name, distance=figure(distance, 3)
                )
                meanings[f"pile:{name}"] = label, replace(reading, pile=name)
        for name in distances if len(distances) == 1 else ():
            for frame in FRAMES[1:]:
                other = replace(frame.apply(reading, self.site.grid), pile=name)
                if self._distance(self.piles[name], other) <= NEAR_M:
                    meanings[frame.key] = frame.describe(reading), other
        if len(distances) == 1:
            ((name, distance),) = distances.items()
            cause = T(
                "The point is {distance} m from pile {name}, so it is probably mislabelled.",
                distance=figure(distance, 2),
                name=name,
            )
        elif distances:
            cause = T("“{name}” may stand for any of {names}.", name=shown(row.values["pile"]), names=list(distances))
        else:
            cause = _unknown(row)
        cause = T(
            "{cause} The nearest pile is {name}, {distance} m away.", cause=cause, name=nearest, distance=figure(gap, 2)
        )
        answer = self._ask(row, "pile", "pile", cause, {key: label for key, (label, _) in meanings.items()})
        return meanings[answer][1] if answer else None

    def _ask(self, row: Row, topic: str, key: str, cause: Text, options: dict[str, Text]) -> str | None:
        """Ask about one row, which may always be left out. None unless the row is to be kept."""
        place = row.place(key)
        about = f"{place.key(topic)}:{row.place('pile').cell.rstrip('0123456789')}"
        answer = self.report.ask(about, cause, options | _LEAVE, place)
        if answer == LEAVE_OUT:
            self.report.set_aside(row.place(), T("Left out at your word"), shown(row.values["pile"]))
            return None
        return answer

    def _is_usable(self, row: Row, reading: Reading) -> bool:
        pile = self.piles[reading.pile]
        if pile.rake and reading.rake == 0:
            self.report.problem(
                row.place("rake"), T("Pile {name} is raked in the schedule, but vertical here.", name=pile.name)
            )
            return False
        if not axis(pile, reading, self.site)[0]:
            return True
        if reading.level_m is None:
            cause = T("Pile {name} is raked, so the level H of its point is needed.", name=pile.name)
            self.report.problem(row.place("level_m"), cause)
            return False
        if (gap := abs(reading.level_m - pile.cutoff_level_m)) > _FURTHEST_LEVEL_M:
            cause = T(
                "The level is {distance} m from the cut-off level of pile {name}.",
                distance=figure(gap, 2),
                name=pile.name,
            )
            options = {"right": T("The level is right")} if gap <= 5 * _FURTHEST_LEVEL_M else {}
            return self._ask(row, "level", "level_m", cause, options) is not None
        return True

    def _one_for_each_pile(self, found: list[Found]) -> list[Found]:
        kept: dict[str, Found] = {}
        for row, reading in found:
            earlier_row, earlier = kept.setdefault(reading.pile, (row, reading))
            if earlier_row is row:
                continue
            where = earlier_row.place().text
            if earlier == reading:
                self.report.set_aside(row.place(), T("The same as {where}", where=where), reading.pile)
                continue
            cause = T(
                "Pile {name} appears twice, with different values. It is also at: {where}.",
                name=reading.pile,
                where=where,
            )
            if self._ask(row, "twice", "pile", cause, {"replace": T("Use this row, and leave the earlier one out")}):
                self.report.set_aside(earlier_row.place(), T("Left out at your word"), reading.pile)
                kept[reading.pile] = row, reading
        return list(kept.values())

    def _doubt_if_perfect(self, found: list[Found]) -> None:
        """Design coordinates taken for measured ones would pass every pile."""

        def on_the_mark(reading: Reading) -> bool:
            pile = self.piles[reading.pile]
            return math.dist(reading.point(self.site.grid), (pile.a_m, pile.b_m)) < 0.001

        if len(found) >= 3 and all(on_the_mark(reading) for _, reading in found):
            cause = T("Every point is within 1 mm of its design position. Are these the design coordinates?")
            self.report.ask("as-designed", cause, {"measured": T("No: they were measured")})


def _levelled(reading: Reading, scale: float, datum_m: float) -> Reading:
    if reading.level_m is None or (scale, datum_m) == (1, 0):
        return reading
    return replace(reading, level_m=round(reading.level_m * scale + datum_m, 7))


def _unknown(row: Row) -> Text:
    return T("Pile “{name}” is not in the schedule.", name=shown(row.values["pile"])[:60])
