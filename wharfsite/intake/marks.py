"""Rows that the sheet itself casts doubt on: struck through, called void or not driven, or with no RTK fix."""

import re
from collections.abc import Collection, Iterator

from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.report import AT_YOUR_WORD, LEAVE_OUT, Place, Report
from wharfsite.intake.sheets import Cell, Sheet, row_shown
from wharfsite.intake.spelling import NOT_YET, squash
from wharfsite.text import T, Text

_NOT_YET = re.compile(f"(该桩|此桩|本桩)?({'|'.join(sorted(map(squash, NOT_YET - {'暂无'})))})(桩|暂填.*|.*设计.*)?")
_VOID = re.compile("(该[桩点行]|此[桩点行]|数据)?已?(作废|取消|删除|无效).{0,8}|void|cancell?ed|deleted|superseded")
_NO_FIX = re.compile(
    ".*(浮动|浮点|单点|伪距|差分)解.*|(rtk)?(浮动|浮点|单点|差分|float|single|autonomous|dgps|dgnss)(rtk)?"
)
_OPTIONS = {"read": T("Read it all the same"), LEAVE_OUT: T("Leave this row out")}


def says_not_yet(cells: list[Cell]) -> bool:
    return any(isinstance(cell, str) and _NOT_YET.fullmatch(squash(cell)) for cell in cells)


def _doubts_in(word: str, spec: TableSpec) -> tuple[str, Text] | None:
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


def _marked(
    sheet: Sheet, spec: TableSpec, rows: dict[int, list[Cell]], read: Collection[int], remarks: Collection[int]
) -> Iterator[tuple[Place, str, Text]]:
    for row, column in sorted(sheet.struck):
        if row + 1 in rows and column in read:
            yield Place(sheet.name, row + 1, column), "struck", T("It is struck through.")
    for column in remarks:
        words = {cells[column] for cells in rows.values() if column < len(cells)}
        doubts = {word: found for word in words if isinstance(word, str) and (found := _doubts_in(word[:60], spec))}
        for number, cells in rows.items() if doubts else ():
            if column < len(cells) and (word := cells[column]) in doubts:
                yield Place(sheet.name, number, column), *doubts[str(word)]


def ask_about_marks(
    sheet: Sheet,
    spec: TableSpec,
    rows: dict[int, list[Cell]],
    read: Collection[int],
    remarks: Collection[int],
    report: Report,
) -> None:
    """Take out of `rows` each marked one, unless the user says to read it. Words count in the `remarks` columns."""
    asked: set[int] = set()
    for place, topic, cause in list(_marked(sheet, spec, rows, read, remarks)):
        assert place.row
        if place.row in asked:
            continue
        asked.add(place.row)
        answer = report.ask(f"{place.key(topic)}:{min(read)}", cause, _OPTIONS, place, like=topic)
        if answer == LEAVE_OUT:
            report.set_aside(Place(sheet.name, place.row), AT_YOUR_WORD, row_shown(rows[place.row]))
        if answer != "read":
            del rows[place.row]
