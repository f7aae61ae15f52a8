"""What the offsets that a sheet states come to along A and B: their units, signs, and sides such as 偏东 or 上游."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property
from statistics import median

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
        place = row.place(next(key for key in OFFSET_KEYS if key in row.layout))
        components = components_of(row)
        if components is None:
            place, text = faulty_offset(row)
            self.report.problem(
                place, T("“{cell}” is not {wanted}.", cell=text[:60], wanted=T("an offset such as −30 or 岸侧 30"))
            )
            return None
        directed = [one for one in components if one.axis or one.side]
        if any(one.axis in "AB" for one in directed) and any(one.axis in ("X", "Y") for one in directed):
            directed = [one for one in directed if one.axis in "AB"]
        moves = [(self._size_mm(row, one), self._meaning(row, one)) for one in directed]
        steps = [(size, way) for size, way in moves if size is not None and way is not None]
        if len(steps) < len(moves):
            return None
        if not _one_for_each_axis(steps):
            self.report.problem(place, _why_not_square(directed))
            return None
        along_a = sum(size * way[0] for size, way in steps)
        along_b = sum(size * way[1] for size, way in steps)
        return round(along_a, 6) + 0.0, round(along_b, 6) + 0.0

    def _size_mm(self, row: Row, one: Component) -> float | None:
        unit = one.heading.unit
        if not one.figure.endswith("m") and (unit is None or unit not in units.LENGTHS):
            unit = self._unit_asked(one.heading) if unit else self._usual_unit(row)
            if unit is None:
                return None
        found = own_figure(replace(one.heading, unit=unit), one.figure, "mm")
        if unit not in (None, "mm"):
            self.report.note(T("“{column}” was converted from {unit}.", column=T("Pile offset"), unit=unit))
        if found is None or abs(found[0]) > _MOST_MM or (found[0] < 0 and one.side and one.side[0] != "@"):
            cause = T("“{cell}” is not {wanted}.", cell=one.figure, wanted=T("an offset such as −30 or 岸侧 30"))
            self.report.problem(row.place(next(key for key in OFFSET_KEYS if key in row.layout)), cause)
            return None
        return found[0]

    def _usual_unit(self, row: Row) -> str | None:
        titled = frozenset(self._statements.units_of(row))
        if titled not in self._usual_units:
            rows = [other for other in self.rows if self._statements.units_of(other) == titled]
            self._usual_units[titled] = self._unit_of_bare_figures(rows or [row], set(titled))
        return self._usual_units[titled]

    def _unit_of_bare_figures(self, rows: Sequence[Row], titled: set[str]) -> str | None:
        """For figures with no unit of their own: the title's, if they fit it; else mm, if nothing else is credible."""
        bare = [one for row in rows for one in components_of(row) or () if not one.heading.unit]
        sizes = [abs(found[0]) for one in bare if (found := own_figure(one.heading, one.figure, "mm"))] or [0.0]
        if len(titled - {"m"}) == 1 and max(sizes) >= 1:
            return (titled - {"m"}).pop()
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
        return None if turn_deg is None else turn_deg + (0 if axis == "X" else 90)

    def _of_stated_sign(self, one: Component, statement: str) -> float | None:
        north_deg = -self.grid.azimuth_deg
        ways = {way: WAYS[way] for way in WAYS if way[1] == {"X": "A", "Y": "B"}.get(one.axis, one.axis)}
        options = {way: self.axes().describe(way) for way in ways}
        if one.axis in ("X", "Y"):
            labels = (T("north"), T("south")) if one.axis == "X" else (T("east"), T("west"))
            for turn, (key, label) in enumerate(zip(("true", "true-back"), labels, strict=True)):
                ways[key] = north_deg + (0 if one.axis == "X" else 90) + 180 * turn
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
        """Asked for the first word of each pair, so that 上游 also settles 下游."""
        ways = [way for way in WAYS if one.axis not in ("A", "B") or way[1] == one.axis]
        if one.side.startswith("@"):
            pair = f"{one.axis}{one.side}"
            is_first = True
            key = f"side:{pair}"
            cause = T(
                "Which way is an offset in column {letter}, under “{heading}”?",
                letter=one.side[1:],
                heading=one.heading.text,
            )
            word = one.side[1:]
        else:
            pair, is_first = SIDE_PAIRS[one.side]
            key = f"{CONVENTION}side:{pair}" + (f":{one.axis}" if pair in ("left", *_COMPASS_DEG) and one.axis else "")
            word = _PAIR_WORDS[pair][0]
            cause = T("Which way is “{first}”? “{second}” is the other way.", first=word, second=_PAIR_WORDS[pair][1])
        options = {way: self.axes().describe(way) for way in ways}
        pictures = {way: self.axes().picture((WAYS[way], word)) for way in ways}
        if pair in _COMPASS_DEG and one.axis not in ("A", "B"):
            true_deg = _COMPASS_DEG[pair] - self.grid.azimuth_deg
            options[_TRUE] = T("As on the national grid")
            pictures[_TRUE] = self.axes().picture((true_deg, word))
        answer = self._ask(key, cause, options, pictures)
        if answer == _TRUE:
            return true_deg + (0 if is_first else 180)
        if answer is None and self.report.questions[key].answer is not None:
            self.report.problem(Place(), T("“{word}” stands under both 纵向 and 横向.", word=word))
            return None
        return None if answer is None else WAYS[answer if is_first else opposite(answer)]


def _why_not_square(components: list[Component]) -> Text:
    sides = [one.side for one in components if one.side in SIDE_PAIRS]
    if len({SIDE_PAIRS[side][0] for side in sides}) == len(components) == 2:
        return T("By the answers given, the sides {sides} are not at right angles. Change an answer.", sides=sides)
    return T("Give one offset along the wharf and one across it.")


def _one_for_each_axis(steps: list[tuple[float, tuple[float, float]]]) -> bool:
    """Whether the components lie in two directions at right angles, with at most one that is not zero in each."""
    if not steps:
        return False
    first = steps[0][1]
    cosines = [(size, round(abs(way[0] * first[0] + way[1] * first[1]), 6)) for size, way in steps]
    parallel = [size for size, cosine in cosines if cosine == 1]
    square = [size for size, cosine in cosines if cosine == 0]
    is_whole = bool(square) and len(parallel) + len(square) == len(steps)
    return is_whole and sum(map(bool, parallel)) <= 1 and sum(map(bool, square)) <= 1
