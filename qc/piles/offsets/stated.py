"""What the offsets that a sheet states come to along A and B: their units, signs, and sides such as 偏东 or 上游."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property
from statistics import median
from typing import NamedTuple

from design.axes import WAYS, Axes, opposite
from design.piles import toward_toe
from qc.piles.offsets.columns import OFFSET_KEYS
from qc.piles.offsets.components import SIDE_PAIRS, Component, components_of, faulty_offset
from survey.grid import Grid
from wharfsite.intake import units
from wharfsite.intake.headings import Heading
from wharfsite.intake.own_answers import own_figure
from wharfsite.intake.reader import Row
from wharfsite.intake.report import CONVENTION, Place, Report
from wharfsite.intake.spelling import squash
from wharfsite.intake.statements import Statements
from wharfsite.text import T, Text, verbatim

_PAIR_WORDS = {
    "upstream": ("上游", "下游"),
    "shore": ("岸侧", "海侧"),
    "east": ("东", "西"),
    "north": ("北", "南"),
    "left": ("左", "右"),
}
_MOST_MM = 10_000
_COMPASS_DEG = {"north": 0.0, "east": 90.0}
_TRUE = "true"
_SURELY_MM = 15  # offsets that are typically this large, in whole numbers, would be absurd in cm


class _Move(NamedTuple):
    """One component of an offset: its size, and the unit step along A and B that is its direction."""

    size_mm: float
    along_a: float
    along_b: float


class _SideQuestion(NamedTuple):
    """Which way the first side of a pair is. `word` names that side, and `is_first` says that the figure has it."""

    key: str
    cause: Text
    pair: str
    word: str
    is_first: bool


class StatedOffsets:
    """Reads the offsets of a file's rows. What their unit, sides and axes mean is asked once for all of them."""

    def __init__(
        self, rows: Sequence[Row], grid: Grid, axes: Callable[[], Axes], report: Report, optional: bool
    ) -> None:
        self.rows = rows
        self.grid = grid
        self.axes = cache(axes)
        self.report = report
        self.optional = optional
        self._meanings: dict[tuple[str, str, str], tuple[float, float] | None] = {}
        self._usual_units: dict[frozenset[str], str | None] = {}

    def of(self, row: Row) -> tuple[float, float] | None:
        """(ΔA, ΔB) in mm, or None if the report says why not."""
        place = _place_of_offsets(row)
        components = components_of(row)
        if components is None:
            place, text = faulty_offset(row)
            self.report.problem(place, _not_an_offset(text[:60]))
            return None
        directed = _directed(components)
        moves = []
        for one in directed:  # each is looked at, so that all their questions are asked at once
            size_mm = self._size_mm(row, one)
            way = self._meaning(row, one)
            if size_mm is not None and way is not None:
                moves.append(_Move(size_mm, *way))
        if len(moves) < len(directed):
            return None
        if not _one_for_each_axis(moves):
            self.report.problem(place, _why_not_square(directed))
            return None
        offset_a_mm = sum(move.size_mm * move.along_a for move in moves)
        offset_b_mm = sum(move.size_mm * move.along_b for move in moves)
        return round(offset_a_mm, 6) + 0.0, round(offset_b_mm, 6) + 0.0  # adding 0.0 turns −0.0 into 0.0

    def _size_mm(self, row: Row, one: Component) -> float | None:
        """A figure in mm, by its own unit, its heading's or the file's. None if it is faulty or in question."""
        unit = one.heading.unit
        if not one.figure.endswith("m") and (unit is None or unit not in units.LENGTHS):
            unit = self._unit_asked(one.heading) if unit else self._usual_unit(row)
            if unit is None:
                return None
        found = own_figure(replace(one.heading, unit=unit), one.figure, "mm")
        if unit not in (None, "mm"):
            self.report.note(T("“{column}” was converted from {unit}.", column=T("Pile offset"), unit=unit))
        if found is not None:
            size_mm, _ = found
            if _is_credible(size_mm, one.side):
                return size_mm
        self.report.problem(_place_of_offsets(row), _not_an_offset(one.figure))
        return None

    def _usual_unit(self, row: Row) -> str | None:
        """The unit of bare figures, settled once for all the rows whose titles name the same units."""
        titled = frozenset(self._statements.units_of(row))
        if titled not in self._usual_units:
            rows = [other for other in self.rows if self._statements.units_of(other) == titled]
            self._usual_units[titled] = self._unit_of_bare_figures(rows or [row], set(titled))
        return self._usual_units[titled]

    def _unit_of_bare_figures(self, rows: Sequence[Row], titled: set[str]) -> str | None:
        """For figures with no unit of their own: the title's, if they fit it; else mm, if nothing else is credible."""
        bare = _without_units(rows)
        sizes = _sizes_as_written(bare) or [0.0]
        small_units = titled - {"m"}  # a title's "m" may be meant only for coordinates and levels
        if len(small_units) == 1 and max(sizes) >= 1:
            return small_units.pop()
        if titled == {"m"} and max(sizes) < 1:
            return "m"
        if median(sizes) >= _SURELY_MM and "cm" not in titled and not any(map(self._statements.has_limit_in_cm, rows)):
            self.report.note(T("The offsets have no unit, and were read in mm."))
            return "mm"
        return self._unit_asked(bare[0].heading)

    def _unit_asked(self, heading: Heading) -> str | None:
        cause = T("The heading of “{column}” gives no unit. Which is it?", column=heading.text)
        return self._ask("unit:offsets", cause, {unit: verbatim(unit) for unit in ("mm", "cm", "m")})

    def _ask(
        self, key: str, cause: Text, options: dict[str, Text], pictures: dict[str, str] | None = None
    ) -> str | None:
        return self.report.ask(key, cause, options, optional=self.optional, pictures=pictures)

    def _meaning(self, row: Row, one: Component) -> tuple[float, float] | None:
        """The step along A and B that 1 mm of a component stands for."""
        key = (row.sheet, one.axis, one.side)
        if key not in self._meanings:
            direction_deg = self._of_side(one) if one.side else self._of_axis(row, one)
            step = None if direction_deg is None else toward_toe(1, direction_deg, 1)
            self._meanings[key] = step
        return self._meanings[key]

    @cached_property
    def _statements(self) -> Statements:
        return Statements(self.rows, self.report)

    def _of_axis(self, row: Row, one: Component) -> float | None:
        """The direction of a positive figure that has no side, in degrees from +A toward +B."""
        axis = one.axis
        if statement := self._statements.on_signs(row, one.heading):
            return self._of_stated_sign(one, statement)
        if axis in ("A", "B"):
            self.report.note(T("A signed offset was read as measured less design: positive toward +A or +B."))
            return WAYS[f"+{axis}"]
        options = {"national": T("X is north and Y is east"), "construction": T("X is along A and Y is along B")}
        answer = "national"
        if self.grid.azimuth_deg % 360:
            answer = self._ask(CONVENTION + "offset-axes", T("Which way are the offsets in X and Y?"), options) or ""
        turn_deg = {"national": -self.grid.azimuth_deg, "construction": 0.0}.get(answer)
        return None if turn_deg is None else turn_deg + _from_x_deg(axis)

    def _of_stated_sign(self, one: Component, statement: str) -> float | None:
        """Where the sheet has its own rule of signs, the user says which way is positive, in degrees from +A."""
        north_deg = -self.grid.azimuth_deg
        grid_axis = {"X": "A", "Y": "B"}.get(one.axis, one.axis)
        ways = {way: WAYS[way] for way in WAYS if way[1] == grid_axis}
        options = {way: self.axes().describe(way) for way in ways}
        if one.axis in ("X", "Y"):
            labels = (T("north"), T("south")) if one.axis == "X" else (T("east"), T("west"))
            for turn, (key, label) in enumerate(zip(("true", "true-back"), labels, strict=True)):
                ways[key] = north_deg + _from_x_deg(one.axis) + 180 * turn
                options[key] = T("Toward {way}", way=label)
        cause = T(
            "The sheet says “{statement}”. Which way is a pile off, if its figure under “{heading}” is positive?",
            statement=statement[:80],
            heading=one.heading.text,
        )
        key = f"{CONVENTION}sign:{one.axis}:{squash(statement)[:60]}"
        answer = self._ask(key, cause, options, {way: self.axes().picture((deg, "+")) for way, deg in ways.items()})
        return ways[answer] if answer else None

    def _of_side(self, one: Component) -> float | None:
        """The direction of a figure's side, in degrees from +A toward +B.

        It is asked for the first word of each pair, so that 上游 also settles 下游.
        """
        question = _side_question(one)
        options, pictures = self._ways_for(one.axis, question)
        answer = self._ask(question.key, question.cause, options, pictures)
        if answer == _TRUE:
            turn_deg = 0 if question.is_first else 180
            return self._compass_deg(question.pair) + turn_deg
        if answer is None:
            if self.report.questions[question.key].answer is not None:  # answered, but along the other axis
                self.report.problem(Place(), T("“{word}” stands under both 纵向 and 横向.", word=question.word))
            return None
        way = answer if question.is_first else opposite(answer)
        return WAYS[way]

    def _ways_for(self, axis: str, question: _SideQuestion) -> tuple[dict[str, Text], dict[str, str]]:
        """The answers to offer for a side, and a picture of each. Under A or B, only the ways along that axis."""
        is_on_an_axis = axis in ("A", "B")
        ways = [way for way in WAYS if not is_on_an_axis or way[1] == axis]
        options = {way: self.axes().describe(way) for way in ways}
        pictures = {way: self.axes().picture((WAYS[way], question.word)) for way in ways}
        if question.pair in _COMPASS_DEG and not is_on_an_axis:
            options[_TRUE] = T("As on the national grid")
            pictures[_TRUE] = self.axes().picture((self._compass_deg(question.pair), question.word))
        return options, pictures

    def _compass_deg(self, point: str) -> float:
        """The national grid's north or east, from +A toward +B."""
        return _COMPASS_DEG[point] - self.grid.azimuth_deg


def _side_question(one: Component) -> _SideQuestion:
    """A column's side is asked for that file alone. A word's is a convention of the project."""
    if one.side.startswith("@"):
        letter = one.side[1:]
        pair = f"{one.axis}{one.side}"
        cause = T(
            "Which way is an offset in column {letter}, under “{heading}”?", letter=letter, heading=one.heading.text
        )
        return _SideQuestion(f"side:{pair}", cause, pair, letter, is_first=True)
    pair, is_first = SIDE_PAIRS[one.side]
    key = f"{CONVENTION}side:{pair}"
    if pair in ("left", *_COMPASS_DEG) and one.axis:
        key += f":{one.axis}"
    first, second = _PAIR_WORDS[pair]
    cause = T("Which way is “{first}”? “{second}” is the other way.", first=first, second=second)
    return _SideQuestion(key, cause, pair, first, is_first)


def _place_of_offsets(row: Row) -> Place:
    return row.place(next(key for key in OFFSET_KEYS if key in row.layout))


def _not_an_offset(written: str) -> Text:
    return T("“{cell}” is not {wanted}.", cell=written, wanted=T("an offset such as −30 or 岸侧 30"))


def _from_x_deg(axis: str) -> int:
    return 0 if axis == "X" else 90


def _directed(components: list[Component]) -> list[Component]:
    """The figures that have an axis or a side. Those in X and Y count only if there are no others."""
    directed = [one for one in components if one.axis or one.side]
    along_the_wharf = [one for one in directed if one.axis not in ("X", "Y")]
    return along_the_wharf or directed


def _is_credible(size_mm: float, side: str) -> bool:
    """A minus sign beside a word such as 岸侧 could mean either way."""
    has_side_word = bool(side) and not side.startswith("@")
    return not (abs(size_mm) > _MOST_MM or (size_mm < 0 and has_side_word))


def _without_units(rows: Sequence[Row]) -> list[Component]:
    """The figures whose headings give no unit."""
    return [one for row in rows for one in components_of(row) or () if not one.heading.unit]


def _sizes_as_written(components: list[Component]) -> list[float]:
    """Each readable figure without its sign, taken for mm."""
    sizes = []
    for one in components:
        if found := own_figure(one.heading, one.figure, "mm"):
            size, _ = found
            sizes.append(abs(size))
    return sizes


def _why_not_square(components: list[Component]) -> Text:
    sides = [one.side for one in components if one.side in SIDE_PAIRS]
    if len({SIDE_PAIRS[side][0] for side in sides}) == len(components) == 2:
        return T("By the answers given, the sides {sides} are not at right angles. Change an answer.", sides=sides)
    return T("Give one offset along the wharf and one across it.")


def _one_for_each_axis(moves: list[_Move]) -> bool:
    """Whether the components lie in two directions at right angles, with at most one that is not zero in each."""
    if not moves:
        return False
    first = moves[0]
    parallel_mm = []
    square_mm = []
    for move in moves:
        cosine = round(abs(move.along_a * first.along_a + move.along_b * first.along_b), 6)
        if cosine == 1:
            parallel_mm.append(move.size_mm)
        elif cosine == 0:
            square_mm.append(move.size_mm)
        else:
            return False
    return bool(square_mm) and sum(map(bool, parallel_mm)) <= 1 and sum(map(bool, square_mm)) <= 1
