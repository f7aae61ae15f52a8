"""Rows that the sheet itself casts doubt on: struck through, called void or not driven, or with no RTK fix."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.report import AT_YOUR_WORD, LEAVE_OUT, Place, Report, column_letter
from wharfsite.intake.sheets import Cell, Sheet, row_shown
from wharfsite.intake.spelling import NOT_YET, is_blank, squash
from wharfsite.text import T, Text

_NOT_YET = re.compile(f"(该桩|此桩|本桩)?({'|'.join(sorted(map(squash, NOT_YET - {'暂无'})))})(桩|暂填.*|.*设计.*)?")
_VOID = re.compile(".{0,6}(?<![不未])(作废|取消|删除|无效|测错|弃用).{0,8}|void|cancell?ed|deleted|superseded")
_NO_FIX = re.compile(
    ".*(浮动|浮点|单点|伪距|差分)解.*|[a-z0-9]{0,10}float[a-z]{0,8}|psrdiff|(rtk)?(浮动|浮点|单点|差分|float|single|autonomous|dgps|dgnss)(rtk)?"
)
ZEROS = frozenset((0.0, "0", "0.0", "0.00", "0.000", "0.0000"))
_OPTIONS = {"read": T("Read it all the same"), LEAVE_OUT: T("Leave this row out")}


class _Mark(NamedTuple):
    number: int  # of the row, counted from 1
    column: int
    topic: str
    cause: Text


def says_not_yet(cells: list[Cell]) -> bool:
    """Whether a row has words such as 未施打, which say that the work or its survey is still to come."""
    return any(isinstance(cell, str) and _NOT_YET.fullmatch(squash(cell)) for cell in cells)


def _doubt(word: str, spec: TableSpec) -> tuple[str, Text] | None:
    """The topic and the cause of a question, if a remark casts doubt on its row."""
    word = word[:60]
    squashed = squash(word)
    if _VOID.fullmatch(squashed):
        return "void", T("The row has figures, but is marked “{word}”.", word=word)
    if spec.figures == Figures.DESIGN:
        return None
    if _NOT_YET.fullmatch(squashed):
        return "not-yet", T("The row has figures, but is marked “{word}”.", word=word)
    if _NO_FIX.fullmatch(squashed):
        return "no-fix", T("The solution is “{word}”, not a fixed one, so it may be decimetres out.", word=word)
    return None


@dataclass(frozen=True)
class Marks:
    """A strike counts in the columns that are `read`, and a word in the `remarks`. `figures` are the numeric ones."""

    sheet: Sheet
    spec: TableSpec
    read: Collection[int]
    figures: Collection[int]
    remarks: Collection[int]

    def ask_about(self, rows: dict[int, list[Cell]], report: Report) -> None:
        """Take out of `rows` each marked one, unless the user says to read it."""
        asked: set[int] = set()
        for number, column, topic, cause in list(self._marked(rows)):
            if number in asked:
                continue
            asked.add(number)
            place = Place(self.sheet.name, number, column)
            answer = report.ask(f"{place.key(topic)}:{column_letter(column)}", cause, _OPTIONS, place, like=topic)
            if answer == LEAVE_OUT:
                report.set_aside(Place(self.sheet.name, number), AT_YOUR_WORD, row_shown(rows[number]))
            if answer != "read":
                del rows[number]

    def _marked(self, rows: dict[int, list[Cell]]) -> Iterator[_Mark]:
        for row, column in sorted(self.sheet.struck):
            if row + 1 in rows and column in self.read:
                yield _Mark(row + 1, column, "struck", T("It is struck through."))
        for column in self.remarks:
            doubts = self._doubts_in(column, rows)
            if not doubts:
                continue
            for number, cells in rows.items():
                if column < len(cells) and cells[column] in doubts and self._has_figures(cells):
                    topic, cause = doubts[cells[column]]
                    yield _Mark(number, column, topic, cause)

    def _doubts_in(self, column: int, rows: dict[int, list[Cell]]) -> dict[Cell, tuple[str, Text]]:
        """The remarks of a column that cast doubt. Each distinct one is looked at once."""
        words = {cells[column] for cells in rows.values() if column < len(cells)}
        doubts: dict[Cell, tuple[str, Text]] = {}
        for word in words:
            if isinstance(word, str) and (doubt := _doubt(word, self.spec)):
                doubts[word] = doubt
        return doubts

    def _has_figures(self, cells: list[Cell]) -> bool:
        filled = [cells[index] for index in self.figures if index < len(cells) and not is_blank(cells[index])]
        return not self.figures or not ZEROS.issuperset(filled)
