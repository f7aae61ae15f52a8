"""From a survey's rows to one reading for each pile. A row is tied to a pile by its name and by its position."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from design.axes import Axes, Placed
from design.piles import ScheduledPile
from qc.pile_reading import Reading
from qc.piles.offsets.checksum import Checksum, Judge
from qc.piles.offsets.columns import SURVEY
from qc.piles.offsets.doubts import Doubts, Found
from qc.piles.offsets.frames import FRAMES, NEAR_M, Frame, Sample, choose_frame, choose_level_scale
from qc.piles.offsets.geometry import Site, axis, offsets_m, stated_reading
from qc.piles.offsets.naming import PileNames, not_scheduled
from qc.piles.offsets.renaming import names_by_rule
from qc.piles.offsets.rows import reading_in
from qc.piles.offsets.screening import surely_within
from qc.piles.offsets.stated import StatedOffsets
from qc.piles.offsets.verdicts import judge_pile
from survey.grid import ZONE_M
from wharfsite.intake.own_answers import ask_about_row
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.report import AT_YOUR_WORD, LEAVE_OUT, Place, Report
from wharfsite.intake.sheets import Sheet, shown
from wharfsite.text import T, Text, figure, some

_SAMPLE_ROWS = 60
_MOST_DOUBTFUL_ROWS = 200
_FURTHEST_OFFSET_M = 10.0
_FURTHEST_LEVEL_M = 10.0


def read_survey(sheets: list[Sheet], piles: Mapping[str, ScheduledPile], site: Site, report: Report) -> list[Found]:
    return match_rows(read_table(sheets, SURVEY, report), piles, site, report)


def match_rows(
    rows: list[Row],
    piles: Mapping[str, ScheduledPile],
    site: Site,
    report: Report,
    datum_m: float = 0.0,
    judge: Judge | None = None,
    is_part: bool = False,
) -> list[Found]:
    """The readings, with their rows. They can be used only if the report is not blocked.

    `datum_m` is added to each level, to bring it to the design's height datum. `judge` is what the sheet's own
    limits and verdicts are compared with. With `is_part`, the rows are driving records that also hold offsets.
    """

    def axes() -> Axes:
        return Axes.of((Placed(pile.name, pile.a_m, pile.b_m) for pile in piles.values()), site.grid.azimuth_deg)

    stated = StatedOffsets(rows, site.grid, axes, report, optional=is_part)
    matcher = _Matcher(piles, site, stated, report)
    found = matcher.match(rows, datum_m)
    if found and found[0][0].block:
        judge = judge or (lambda pile, reading: judge_pile(pile, reading, site))
        found = Doubts(Checksum(piles, site, judge, stated, report, is_part)).sift(found)
    found = matcher.one_for_each_pile(found)
    if not is_part:
        report.needs_rows(found)
    return found


class _Matcher:
    def __init__(self, piles: Mapping[str, ScheduledPile], site: Site, stated: StatedOffsets, report: Report) -> None:
        self.piles = piles
        self.site = site
        self.report = report
        self.stated = stated
        self.names = PileNames(piles)
        self.recovered: list[str] = []
        self.doubtful = 0

    def match(self, rows: list[Row], datum_m: float) -> list[Found]:
        self.names.join(rows)
        raw = [(row, reading) for row in rows if (reading := reading_in(row, self.names, self.site, self.report))]
        offsets_only = [(row, reading) for row, reading in raw if reading.stated_a_mm is not None]
        points = [(row, reading) for row, reading in raw if reading.stated_a_mm is None] if offsets_only else raw
        found = self._match_points(points, datum_m) if points else []
        found += [(row, placed) for row, reading in offsets_only if (placed := self._place_offsets(row, reading))]
        if self.recovered:
            self.report.note(T("Names recovered from the schedule: {names}.", names=some(self.recovered)))
        return sorted(found, key=lambda one: (one[0].sheet, one[0].number)) if points and offsets_only else found

    def _place_offsets(self, row: Row, reading: Reading) -> Reading | None:
        """With no coordinates to confirm it, a name must stand for just one pile."""
        names, plain = self.names.of(row)
        written = shown(row.values["pile"])
        if len(names) != 1:
            cause = (
                T("“{name}” may stand for any of {names}.", name=written, names=names) if names else not_scheduled(row)
            )
            answer = self._ask(
                row, "pile", "pile", cause, {f"pile:{name}": T("Pile {name}", name=name) for name in names}
            )
            names = [answer.removeprefix("pile:")] if answer else []
        elif not plain:
            self.recovered.append(f"{written} → {names[0]}")
        offsets_mm = self.stated.of(row)
        if not names or offsets_mm is None:
            return None
        placed = stated_reading(self.piles[names[0]], reading, offsets_mm)
        return placed if self._is_usable(row, placed) else None

    def _sample(self, raw: list[tuple[Row, Reading, list[str], bool]]) -> Sample:
        named = [(reading, names) for _, reading, names, _ in raw if names]
        spread = named[:: max(len(named) // _SAMPLE_ROWS, 1)]
        return [(reading, [self.piles[name] for name in names]) for reading, names in spread]

    def _fit(self, sample: Sample) -> bool:
        """Whether, in some frame, all but a few of the points lie on the piles that they are given."""
        for frame in FRAMES if sample else ():
            placed = ((frame.apply(reading, self.site.grid), piles) for reading, piles in sample)
            misses = sorted(min(self._distance(pile, reading) for pile in piles) for reading, piles in placed)
            if misses[len(misses) * 9 // 10] <= NEAR_M:
                return True
        return False

    def _named(self, points: list[Found]) -> list[tuple[Row, Reading, list[str], bool]]:
        """Each point with the piles that it may be: by its own name, or else by one rule that fits them all."""
        raw = [(row, reading, *self.names.of(row)) for row, reading in points]
        is_mostly_named = 2 * sum(bool(names) for _, _, names, _ in raw) > len(raw)
        if points[0][0].block is None or (is_mostly_named and self._fit(self._sample(raw))):
            return raw
        by_rule = names_by_rule(points, self.piles, self._fit, self.report)
        if by_rule is None:
            return raw
        return [(*point, [name] if name else [], True) for point, name in zip(points, by_rule, strict=True)]

    def _match_points(self, points: list[Found], datum_m: float) -> list[Found]:
        raw = self._named(points)
        sample = self._sample(raw)
        scale = choose_level_scale(sample, self.report)
        if scale is None:
            return []
        sample = [(_levelled(reading, scale, datum_m), piles) for reading, piles in sample]
        frame = choose_frame(sample, self.site.grid, self._distance, self.report)
        if frame is None or self._misses_the_wharf([(frame.apply(r, self.site.grid), piles) for r, piles in sample]):
            return []
        placed = self._in_frame([reading for _, reading, _, _ in raw], frame, scale, datum_m)
        anywhere = next(iter(self.piles.values()))
        own = [self.piles[names[0]] if names else anywhere for _, _, names, _ in raw]
        are_sure = surely_within(own, placed, self.site, NEAR_M / 2, _FURTHEST_LEVEL_M)
        found = []
        for (row, _, names, plain), reading, is_sure in zip(raw, placed, are_sure, strict=True):
            if is_sure and plain and names == [reading.pile]:
                found.append((row, reading))
            elif (identified := self._identify(row, reading, names, plain)) and self._is_usable(row, identified):
                found.append((row, identified))
        return found

    def _in_frame(self, readings: list[Reading], frame: Frame, scale: float, datum_m: float) -> list[Reading]:
        grid = self.site.grid
        eastings = [reading.first_m if frame.swapped else reading.second_m for reading in readings]
        has_no_zone = all(grid.easting_like_origin(y_m) == y_m for y_m in (min(eastings), max(eastings)))
        if frame == FRAMES[0] and (scale, datum_m) == (1, 0) and has_no_zone:
            return readings
        placed = [frame.apply(_levelled(reading, scale, datum_m), grid) for reading in readings]
        shifts = (abs(easting - reading.second_m) for easting, reading in zip(eastings, placed, strict=True))
        if frame.unit == "m" and any(shift > ZONE_M / 2 for shift in shifts):
            self.report.note(T("Eastings differ from the grid origin's by a zone number, which was allowed for."))
        return placed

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
        self.doubtful += self.report.answers.get("all:pile") != LEAVE_OUT
        if self.doubtful > _MOST_DOUBTFUL_ROWS:
            cause = T("The point is not on pile {name}.", name=names[0]) if names else not_scheduled(row)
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
            cause = not_scheduled(row)
        cause = T(
            "{cause} The nearest pile is {name}, {distance} m away.", cause=cause, name=nearest, distance=figure(gap, 2)
        )
        answer = self._ask(row, "pile", "pile", cause, {key: label for key, (label, _) in meanings.items()})
        return meanings[answer][1] if answer else None

    def _ask(self, row: Row, topic: str, key: str, cause: Text, options: dict[str, Text]) -> str | None:
        """Ask about one row, which may always be left out. None unless the row is to be kept."""
        return ask_about_row(row, key, topic, cause, options, self.report)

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

    def one_for_each_pile(self, found: list[Found]) -> list[Found]:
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
                self.report.set_aside(earlier_row.place(), AT_YOUR_WORD, reading.pile)
                kept[reading.pile] = row, reading
        return list(kept.values())


def _levelled(reading: Reading, scale: float, datum_m: float) -> Reading:
    if reading.level_m is None or (scale, datum_m) == (1, 0):
        return reading
    return replace(reading, level_m=round(reading.level_m * scale + datum_m, 7))
