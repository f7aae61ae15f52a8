"""From a survey's rows to one reading for each pile. A row is tied to a pile by its name and by its position."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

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
_MOST_DOUBTFUL_ROWS = 200  # past these, a row is faulted and not asked about
_NEIGHBOURS = 6  # of the piles nearest to a point in plan, so many are tried with their rakes
_FURTHEST_OFFSET_M = 10.0
_FURTHEST_LEVEL_M = 10.0


class _NamedPoint(NamedTuple):
    """A point with the piles that it may be. `is_plain` says that its name is the schedule's, as typed."""

    row: Row
    reading: Reading
    names: list[str]
    is_plain: bool


def read_survey(sheets: list[Sheet], piles: Mapping[str, ScheduledPile], site: Site, report: Report) -> list[Found]:
    """One reading for each surveyed pile, with its row. They can be used only if the report is not blocked."""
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
    if found and _is_from_a_file(found):
        judge = judge or (lambda pile, reading: judge_pile(pile, reading, site))
        found = Doubts(Checksum(piles, site, judge, stated, report, is_part)).sift(found)
    found = matcher.one_for_each_pile(found)
    if not is_part:
        report.needs_rows(found)
    return found


def _is_from_a_file(found: list[Found]) -> bool:
    """A row that was typed into a form has no block of a sheet."""
    first_row, _ = found[0]
    return first_row.block is not None


def _in_sheet_order(found: Found) -> tuple[str, int]:
    row, _ = found
    return row.sheet, row.number


class _Matcher:
    """Ties one file's rows to piles. `recovered` lists the names that it had to interpret."""

    def __init__(self, piles: Mapping[str, ScheduledPile], site: Site, stated: StatedOffsets, report: Report) -> None:
        self.piles = piles
        self.site = site
        self.report = report
        self.stated = stated
        self.names = PileNames(piles)
        self.recovered: list[str] = []
        self.doubtful = 0

    def match(self, rows: list[Row], datum_m: float) -> list[Found]:
        """Each row that can be tied to a pile, with its reading. A pile may still appear twice."""
        self.names.join(rows)
        points, offsets_only = self._readings_in(rows)
        found = self._match_points(points, datum_m) if points else []
        for row, reading in offsets_only:
            if placed := self._place_offsets(row, reading):
                found.append((row, placed))
        if self.recovered:
            self.report.note(T("Names recovered from the schedule: {names}.", names=some(self.recovered)))
        if points and offsets_only:
            found.sort(key=_in_sheet_order)
        return found

    def _readings_in(self, rows: list[Row]) -> tuple[list[Found], list[Found]]:
        """The rows that give coordinates, and those that give only offsets."""
        points = []
        offsets_only = []
        for row in rows:
            reading = reading_in(row, self.names, self.site, self.report)
            if reading is None:
                continue
            if reading.stated_a_mm is None:
                points.append((row, reading))
            else:
                offsets_only.append((row, reading))
        return points, offsets_only

    def _place_offsets(self, row: Row, reading: Reading) -> Reading | None:
        """With no coordinates to confirm it, a name must stand for just one pile."""
        names, plain = self.names.of(row)
        written = shown(row.values["pile"])
        if len(names) != 1:
            options = {f"pile:{name}": T("Pile {name}", name=name) for name in names}
            answer = self._ask(row, "pile", "pile", _why_no_one_pile(row, names), options)
            names = [answer.removeprefix("pile:")] if answer else []
        elif not plain:
            self.recovered.append(f"{written} → {names[0]}")
        offsets_mm = self.stated.of(row)
        if not names or offsets_mm is None:
            return None
        placed = stated_reading(self.piles[names[0]], reading, offsets_mm)
        return placed if self._is_usable(row, placed) else None

    def _sample(self, points: list[_NamedPoint]) -> Sample:
        """Some of the points that name a pile, spread evenly through the file."""
        named = [point for point in points if point.names]
        spread = named[:: max(len(named) // _SAMPLE_ROWS, 1)]
        return [(point.reading, [self.piles[name] for name in point.names]) for point in spread]

    def _misses_m(self, sample: Sample, frame: Frame) -> list[float]:
        """How far each point, in this frame, is from the nearest pile that it may be. Smallest first."""
        misses_m = []
        for reading, piles in sample:
            placed = frame.apply(reading, self.site.grid)
            misses_m.append(min(self._distance(pile, placed) for pile in piles))
        return sorted(misses_m)

    def _fit(self, sample: Sample) -> bool:
        """Whether, in some frame, nine in ten of the points lie on the piles that they are given."""
        if not sample:
            return False
        ninth_decile = len(sample) * 9 // 10
        return any(self._misses_m(sample, frame)[ninth_decile] <= NEAR_M for frame in FRAMES)

    def _named(self, points: list[Found]) -> list[_NamedPoint]:
        """Each point with the piles that it may be: by its own name, or else by one rule that fits them all."""
        as_written = [_NamedPoint(row, reading, *self.names.of(row)) for row, reading in points]
        is_mostly_named = 2 * sum(bool(point.names) for point in as_written) > len(as_written)
        if not _is_from_a_file(points) or (is_mostly_named and self._fit(self._sample(as_written))):
            return as_written
        by_rule = names_by_rule(points, self.piles, self._fit, self.report)
        if by_rule is None:
            return as_written
        renamed = []
        for (row, reading), name in zip(points, by_rule, strict=True):
            names = [name] if name else []
            renamed.append(_NamedPoint(row, reading, names, is_plain=True))
        return renamed

    def _match_points(self, points: list[Found], datum_m: float) -> list[Found]:
        """Settle the file's unit of levels and its frame on a sample, and then tie each point to its pile."""
        named = self._named(points)
        sample = self._sample(named)
        scale = choose_level_scale(sample, self.report)
        if scale is None:
            return []
        sample = [(_levelled(reading, scale, datum_m), piles) for reading, piles in sample]
        frame = choose_frame(sample, self.site.grid, self._distance, self.report)
        if frame is None or self._misses_the_wharf(sample, frame):
            return []
        placed = self._in_frame([point.reading for point in named], frame, scale, datum_m)
        return self._tie_to_piles(named, placed)

    def _tie_to_piles(self, named: list[_NamedPoint], placed: list[Reading]) -> list[Found]:
        """`placed` are the points' readings in the chosen frame. Those plainly on their piles need no closer look."""
        any_pile = next(iter(self.piles.values()))  # fills the place of a point with no name, which is never sure
        own_piles = [self.piles[point.names[0]] if point.names else any_pile for point in named]
        are_sure = surely_within(own_piles, placed, self.site, NEAR_M / 2, _FURTHEST_LEVEL_M)
        found = []
        for (row, _, names, is_plain), reading, is_sure in zip(named, placed, are_sure, strict=True):
            if is_sure and is_plain and names == [reading.pile]:
                found.append((row, reading))
                continue
            identified = self._identify(row, reading, names, is_plain)
            if identified and self._is_usable(row, identified):
                found.append((row, identified))
        return found

    def _in_frame(self, readings: list[Reading], frame: Frame, scale: float, datum_m: float) -> list[Reading]:
        """The readings in the chosen frame, with their levels in m on the design's datum."""
        grid = self.site.grid
        eastings = [reading.first_m if frame.swapped else reading.second_m for reading in readings]
        has_no_zone = all(grid.easting_like_origin(y_m) == y_m for y_m in (min(eastings), max(eastings)))
        if frame == FRAMES[0] and (scale, datum_m) == (1, 0) and has_no_zone:
            return readings
        placed = [frame.apply(_levelled(reading, scale, datum_m), grid) for reading in readings]
        if frame.unit == "m" and _changed_zone(eastings, placed):
            self.report.note(T("Eastings differ from the grid origin's by a zone number, which was allowed for."))
        return placed

    def _distance(self, pile: ScheduledPile, reading: Reading) -> float:
        """In plan, at cut-off level. A level that is missing or absurd is dealt with elsewhere, and is passed over."""
        if reading.level_m is None or abs(reading.level_m - pile.cutoff_level_m) > _FURTHEST_LEVEL_M:
            reading = replace(reading, level_m=pile.cutoff_level_m)
        return math.hypot(*(offsets_m(pile, reading, self.site) or ()))

    def _misses_the_wharf(self, sample: Sample, frame: Frame) -> bool:
        """Whether three in four of the points are off their piles. That is one fault of the file, and is reported."""
        misses = self._misses_m(sample, frame)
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
        """The name of the pile that the point is nearest to at cut-off level, and the distance in m."""
        piles, positions = self._positions
        plan_distances_m = np.hypot(*(positions - reading.point(self.site.grid)).T)
        neighbours = [piles[index] for index in np.argsort(plan_distances_m)[:_NEIGHBOURS]]
        distances_m = {pile.name: self._distance(pile, reading) for pile in neighbours}
        nearest = min(distances_m, key=lambda name: distances_m[name])
        return nearest, distances_m[nearest]

    def _identify(self, row: Row, reading: Reading, names: list[str], plain: bool) -> Reading | None:
        """The reading with its pile's name, if name and position agree or the user has said which to trust."""
        distances_m = {name: self._distance(self.piles[name], reading) for name in names}
        name = self._confirmed_name(reading, distances_m)
        if name is not None:
            if not plain:
                self.recovered.append(f"{shown(row.values['pile'])} → {name}")
            return reading if reading.pile == name else replace(reading, pile=name)
        if self.report.answers.get("all:pile") != LEAVE_OUT:
            self.doubtful += 1
        if self.doubtful > _MOST_DOUBTFUL_ROWS:
            cause = T("The point is not on pile {name}.", name=names[0]) if names else not_scheduled(row)
            self.report.problem(row.place("pile"), cause)
            return None
        return self._ask_whose(row, reading, distances_m)

    def _confirmed_name(self, reading: Reading, distances_m: dict[str, float]) -> str | None:
        """The only named pile that the point is near. Unless it is very near, no other pile may be nearer."""
        near = [name for name, distance_m in distances_m.items() if distance_m <= NEAR_M]
        if len(near) != 1:
            return None
        (name,) = near
        if distances_m[name] <= NEAR_M / 2:
            return name
        nearest, _ = self._nearest(reading)
        return name if nearest == name else None

    def _ask_whose(self, row: Row, reading: Reading, distances_m: dict[str, float]) -> Reading | None:
        """Offer each pile that the point may be, nearest first, and each other frame that puts it on its own."""
        nearest, gap_m = self._nearest(reading)
        candidates_m = {nearest: gap_m, **distances_m}
        options: dict[str, Text] = {}
        readings: dict[str, Reading] = {}
        for name in sorted(candidates_m, key=lambda name: candidates_m[name]):
            if candidates_m[name] <= _FURTHEST_OFFSET_M:
                options[f"pile:{name}"] = T(
                    "It is pile {name}, {distance} m from its design position",
                    name=name,
                    distance=figure(candidates_m[name], 3),
                )
                readings[f"pile:{name}"] = replace(reading, pile=name)
        if len(distances_m) == 1:
            (name,) = distances_m
            for frame in FRAMES[1:]:
                other = replace(frame.apply(reading, self.site.grid), pile=name)
                if self._distance(self.piles[name], other) <= NEAR_M:
                    options[frame.key] = frame.describe(reading)
                    readings[frame.key] = other
            cause = T(
                "The point is {distance} m from pile {name}, so it is probably mislabelled.",
                distance=figure(distances_m[name], 2),
                name=name,
            )
        else:
            cause = _why_no_one_pile(row, list(distances_m))
        cause = T(
            "{cause} The nearest pile is {name}, {distance} m away.",
            cause=cause,
            name=nearest,
            distance=figure(gap_m, 2),
        )
        answer = self._ask(row, "pile", "pile", cause, options)
        return readings[answer] if answer else None

    def _ask(self, row: Row, topic: str, key: str, cause: Text, options: dict[str, Text]) -> str | None:
        """Ask about one row, which may always be left out. None unless the row is to be kept."""
        return ask_about_row(row, key, topic, cause, options, self.report)

    def _is_usable(self, row: Row, reading: Reading) -> bool:
        """Whether the point can be brought to cut-off level: a raked pile needs a rake and a credible level."""
        pile = self.piles[reading.pile]
        if pile.rake and reading.rake == 0:
            self.report.problem(
                row.place("rake"), T("Pile {name} is raked in the schedule, but vertical here.", name=pile.name)
            )
            return False
        rake, _ = axis(pile, reading, self.site)
        if not rake:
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
        """Set aside exact repeats, and ask which row counts where a pile has two that differ."""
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


def _why_no_one_pile(row: Row, names: list[str]) -> Text:
    """For a name that stands for several piles, or for none."""
    if names:
        return T("“{name}” may stand for any of {names}.", name=shown(row.values["pile"]), names=names)
    return not_scheduled(row)


def _changed_zone(eastings_m: list[float], placed: list[Reading]) -> bool:
    """Whether placing a reading added a zone number to its easting, or took one off."""
    pairs = zip(eastings_m, placed, strict=True)
    return any(abs(easting_m - reading.second_m) > ZONE_M / 2 for easting_m, reading in pairs)


def _levelled(reading: Reading, scale: float, datum_m: float) -> Reading:
    """The reading with its level in m on the design's datum."""
    if reading.level_m is None or (scale, datum_m) == (1, 0):
        return reading
    return replace(reading, level_m=round(reading.level_m * scale + datum_m, 7))
