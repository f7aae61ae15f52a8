"""Office Open XML workbooks, read in one pass over their XML.

The fast libraries read an error cell or an uncalculated formula as a blank and size their grid before any limit
can be checked; openpyxl is several times too slow. The stated dimension of a sheet is never used.
"""

import posixpath
import re
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache

from wharfsite.intake.containers import formats
from wharfsite.intake.containers.archive import Archive, Attributes, LocalNames
from wharfsite.intake.sheets import (
    MOST_CELLS,
    MOST_ROWS,
    UNCALCULATED,
    Book,
    Cell,
    Merge,
    Sheet,
    error_cell,
    put,
    text_cell,
    too_many,
)
from wharfsite.text import T

_local = LocalNames()
_DIGITS = "0123456789"


def read_xlsx(archive: Archive) -> list[Sheet]:
    targets, parts = {}, {}
    for _, link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
        target = posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        kind = link.get("Type", "").rpartition("/")[2]
        targets[link.get("Id")], parts[kind] = (target, kind), target
    listed = _elements(archive, "xl/workbook.xml", "sheet", "workbookPr")
    from_1904 = any(item.get("date1904") in ("1", "true") for _, item in listed)
    styles = _styles(archive, parts.get("styles", ""), formats.EPOCH_1904 if from_1904 else formats.EPOCH_1900)
    strings = _strings(archive, parts.get("sharedStrings", ""))
    book = Book()
    for tag, item in listed:
        target, kind = targets.get(item.get("id"), ("", "worksheet"))
        if tag == "sheet" and kind == "worksheet":
            book.add_sheet(item.get("name", ""), hidden=item.get("state", "visible") != "visible")
            _SheetReader(book, strings, styles).read(archive, target)
    return book.sheets


def _elements(archive: Archive, part: str, *tags: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []

    def start(name: str, attributes: Attributes) -> None:
        if _local[name] in tags:
            if len(found) > MOST_ROWS:
                raise too_many(T("formats"), MOST_ROWS)
            kept = {key: value for key, value in attributes.items() if len(value) < 1000}
            found.append((_local[name], {_local[key]: value for key, value in kept.items()}))

    archive.stream(part, start)
    return found


def _styles(archive: Archive, part: str, epoch: datetime) -> dict[str | None, Callable[[float], Cell]]:
    codes = {str(number): code for number, code in formats.BUILT_IN.items()}
    styles: dict[str | None, Callable[[float], Cell]] = {}
    section = ""
    sections = ("numFmts", "cellStyleXfs", "cellXfs", "dxfs")
    for tag, item in _elements(archive, part, *sections, "numFmt", "xf") if part in archive else ():
        if tag in sections:
            section = tag
        elif section == "numFmts":
            codes[item.get("numFmtId", "")] = item.get("formatCode", "")
        elif section == "cellXfs":
            styles[str(len(styles))] = formats.meaning(codes.get(item.get("numFmtId", ""), ""), epoch)
    return styles


def _unescaped(text: str) -> str | None:
    if "_x" in text:
        text = re.sub(r"_x(00[0-9A-Fa-f]{2})_", lambda found: chr(int(found[1], 16)), text)
    return text_cell(text)


def _strings(archive: Archive, part: str) -> list[str | None]:
    strings: list[str | None] = []
    runs: list[str] = []
    chunks: list[str] = []
    phonetic = False

    def start(name: str, _: Attributes) -> None:
        nonlocal phonetic
        chunks.clear()
        phonetic = phonetic or _local[name] == "rPh"

    def end(name: str) -> None:
        nonlocal phonetic
        tag = _local[name]
        if tag == "t" and not phonetic:
            runs.extend(chunks)
        elif tag == "rPh":
            phonetic = False
        elif tag == "si":
            if len(strings) == MOST_CELLS:
                raise too_many(T("cells"), MOST_CELLS)
            strings.append(_unescaped("".join(runs)))
            runs.clear()

    if part in archive:
        archive.stream(part, start, end, chunks.append)
    return strings


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - 64
    return index - 1


def _corner(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, _column(letters)


class _SheetReader:
    def __init__(
        self, book: Book, strings: list[str | None], styles: dict[str | None, Callable[[float], Cell]]
    ) -> None:
        self.book, self.strings, self.styles = book, strings, styles
        self.row = self.column = -1
        self.cells: list[Cell] = []
        self.chunks: list[str] = []
        self.cell: Attributes = {}
        self.stored: str | None = None
        self.formula = self.phonetic = self.hidden = False

    def read(self, archive: Archive, part: str) -> None:
        archive.stream(part, self.start, self.end, self.chunks.append)

    def start(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        if tag == "c":
            reference = attributes.get("r")
            self.column = _column(reference.rstrip(_DIGITS)) if reference else self.column + 1
            self.cell, self.stored, self.formula = attributes, None, False
        elif tag == "v" or tag == "t":
            self.chunks.clear()
        elif tag == "row":
            self.row, self.column, self.cells = int(attributes.get("r", self.row + 2)) - 1, -1, []
            self.hidden = attributes.get("hidden") in ("1", "true")
        elif tag == "f":
            self.formula = True
        elif tag == "rPh":
            self.phonetic = True
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.book.merge(Merge(*_corner(first), *_corner(last or first)))

    def end(self, name: str) -> None:
        tag = _local[name]
        if tag == "v":
            self.stored = "".join(self.chunks)
        elif tag == "c":
            put(self.cells, self.column, self.value())
        elif tag == "t" and not self.phonetic:
            self.stored = (self.stored or "") + "".join(self.chunks)
        elif tag == "rPh":
            self.phonetic = False
        elif tag == "row":
            self.book.put_row(self.row, self.cells)
            if self.hidden and self.cells:
                self.book.sheets[-1].hidden_rows.add(self.row)

    def value(self) -> Cell:
        kind, stored = self.cell.get("t", "n"), self.stored
        if kind == "e":
            return error_cell((stored or "#")[:20])
        if not stored:
            gave_empty_text = stored is not None and kind in ("str", "inlineStr")
            return UNCALCULATED if self.formula and not gave_empty_text else None
        if kind == "n":
            return self.styles.get(self.cell.get("s"), formats.plain)(float(stored))
        if kind == "s":
            return self.strings[abs(int(stored))]
        if kind == "b":
            return "TRUE" if stored in ("1", "true") else "FALSE"
        return _unescaped(stored)
