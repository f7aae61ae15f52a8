"""Office Open XML workbooks, read in one pass over their XML.

The fast libraries read an error cell or an uncalculated formula as a blank and size their grid before any limit
can be checked; openpyxl is several times too slow. The stated dimension of a sheet is never used.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from wharfsite.intake.containers import formats
from wharfsite.intake.containers.archive import TRUE, Archive, Attributes, LocalNames
from wharfsite.intake.containers.recalculation import Results
from wharfsite.intake.containers.xlsx_strings import (
    RichText,
    SharedStrings,
    is_on,
    read_strings,
    rich_content,
    unescaped,
)
from wharfsite.intake.sheets import (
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
    """Every worksheet, the hidden ones too."""
    targets = {}
    parts = {}
    for _, link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
        target = posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        kind = link.get("Type", "").rpartition("/")[2]
        targets[link.get("Id")] = (target, kind)
        parts[kind] = target
    listed = _elements(archive, "xl/workbook.xml", "sheet", "workbookPr", "calcPr")
    from_1904 = any(item.get("date1904") in ("1", "true") for _, item in listed)
    epoch = formats.EPOCH_1904 if from_1904 else formats.EPOCH_1900
    styles = _styles(archive, parts.get("styles", ""), epoch)
    strings = read_strings(archive, parts.get("sharedStrings", ""))
    results = Results()
    book = Book()
    for tag, item in listed:
        target, kind = targets.get(item.get("id"), ("", "worksheet"))
        if tag == "sheet" and kind == "worksheet":
            book.add_sheet(item.get("name", ""), hidden=item.get("state", "visible") != "visible")
            _SheetReader(book, strings, styles, results).read(archive, target)
        elif tag == "calcPr":
            results.note_settings(item)
    results.discard_stand_ins(archive)
    return book.sheets


def _elements(archive: Archive, part: str, *tags: str) -> list[tuple[str, Attributes]]:
    """Each element of a small part that has one of these tags, with its attributes, in the file's order."""
    found: list[tuple[str, Attributes]] = []

    def start(name: str, attributes: Attributes) -> None:
        if _local[name] in tags:
            if len(found) > MOST_ROWS:
                raise too_many(T("formats"), MOST_ROWS)
            kept = {key: value for key, value in attributes.items() if len(value) < 1000}
            found.append((_local[name], {_local[key]: value for key, value in kept.items()}))

    archive.stream(part, start)
    return found


@dataclass
class _Styles:
    """By the number of a cell's style: how its figure is read, and whether its font is struck."""

    meanings: dict[str | None, Callable[[float], Cell]] = field(default_factory=dict)
    struck: set[str] = field(default_factory=set)


def _styles(archive: Archive, part: str, epoch: datetime) -> _Styles:
    styles = _Styles()
    if part not in archive:
        return styles
    codes = {str(number): code for number, code in formats.BUILT_IN.items()}
    font = -1
    struck_fonts = set()
    for section, tag, item in _style_elements(archive, part):
        if section == "numFmts":
            codes[item.get("numFmtId", "")] = item.get("formatCode", "")
        elif section == "fonts":
            if tag == "font":
                font += 1
            elif is_on(item):
                struck_fonts.add(str(font))
        elif section == "cellXfs":
            style = str(len(styles.meanings))
            styles.meanings[style] = formats.meaning(codes.get(item.get("numFmtId", ""), ""), epoch)
            if item.get("fontId", "0") in struck_fonts:
                styles.struck.add(style)
    return styles


def _style_elements(archive: Archive, part: str) -> Iterator[tuple[str, str, Attributes]]:
    """Each format, font, strike and style, as its section, its tag and its attributes. Sections share these tags."""
    section = ""
    sections = ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs", "extLst")
    for tag, item in _elements(archive, part, *sections, "numFmt", "font", "strike", "xf"):
        if tag in sections:
            section = tag
        else:
            yield section, tag, item


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """The index, from 0, of a column such as "AB"."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def _corner(reference: str) -> tuple[int, int]:
    """The (row, column), from 0, of a cell such as "AB12"."""
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, _column(letters)


class _SheetReader:
    """Takes the elements of one worksheet from the parser: a cell `c`, with its value `v`, text `t` or formula `f`.

    `start`, `end` and `value` run for every cell. They test the commonest cases first, and keep them inline for speed.
    """

    def __init__(self, book: Book, strings: SharedStrings, styles: _Styles, results: Results) -> None:
        self.book = book
        self.strings = strings
        self.styles = styles
        self.results = results
        self.row = -1
        self.column = -1
        self.cells: list[Cell] = []
        self.chunks: list[str] = []
        self.cell: Attributes = {}
        self.stored: str | None = None
        self.formula = False
        self.phonetic = False
        self.hidden = False
        self.runs: RichText = []  # of a text that is written in the cell itself
        self.in_run = False
        self.run_struck: bool | None = None
        self.may_be_struck = bool(styles.struck or strings.rich)

    def read(self, archive: Archive, part: str) -> None:
        archive.stream(part, self.start, self.end, self.chunks.append)

    def start(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        if tag == "c":
            reference = attributes.get("r")
            self.column = _column(reference.rstrip(_DIGITS)) if reference else self.column + 1
            self.cell = attributes
            self.stored = None
            self.formula = False
        elif tag == "v" or tag == "t":
            self.chunks.clear()
        elif tag == "row":
            self.row = int(attributes.get("r", self.row + 2)) - 1
            self.column = -1
            self.cells = []
            self.hidden = attributes.get("hidden") in TRUE
        elif tag == "f":
            self.formula = True
        elif tag != "is":
            self.start_other(tag, attributes)

    def start_other(self, tag: str, attributes: Attributes) -> None:
        if tag == "r":
            self.in_run = True
            self.may_be_struck = True
            self.run_struck = None
        elif tag == "rPr":
            self.run_struck = False
        elif tag == "strike":
            self.run_struck = is_on(attributes)
        elif tag == "rPh":
            self.phonetic = True
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.book.merge(Merge(*_corner(first), *_corner(last or first)))
        elif tag == "sheetCalcPr":
            self.results.note_settings(attributes)

    def end(self, name: str) -> None:
        tag = _local[name]
        if tag == "v":
            self.stored = "".join(self.chunks)
        elif tag == "c":
            value = self.value_as_struck() if self.may_be_struck else self.value()
            put(self.cells, self.column, value)
        elif tag == "t" and not self.phonetic:
            self.end_text("".join(self.chunks))
        elif tag == "row":
            self.book.put_row(self.row, self.cells)
            if self.hidden and self.cells:
                self.book.sheets[-1].hidden_rows.add(self.row)
        elif tag == "rPh":
            self.phonetic = False

    def end_text(self, text: str) -> None:
        if self.in_run:
            if self.stored and not self.runs:
                self.runs.append((self.stored, None))
            self.runs.append((text, self.run_struck))
            self.in_run = False
        self.stored = (self.stored or "") + text

    def value_as_struck(self) -> Cell:
        value = self.value()
        struck = self.cell.get("s", "0") in self.styles.struck
        runs = self.runs
        if self.stored and self.cell.get("t") == "s":
            runs = self.strings.rich.get(abs(int(self.stored)), [])
        if runs:
            value, struck = rich_content(runs, struck)
            self.runs = []
        if struck and value is not None:
            self.book.strike(self.row, self.column)
        return value

    def value(self) -> Cell:
        """The cell that has just ended, by its type: an error, a number, a shared string, a boolean or text."""
        kind = self.cell.get("t", "n")
        stored = self.stored
        if kind == "e":
            return error_cell((stored or "#")[:20])
        if not stored:
            gave_empty_text = stored is not None and kind in ("str", "inlineStr")
            return UNCALCULATED if self.formula and not gave_empty_text else None
        if self.formula:
            self.note_result(kind, stored)
        if kind == "n":
            return self.styles.meanings.get(self.cell.get("s"), formats.plain)(float(stored))
        if kind == "s":
            return self.strings.texts[abs(int(stored))]
        if kind == "b":
            return "TRUE" if stored in TRUE else "FALSE"
        return text_cell(unescaped(stored))

    def note_result(self, kind: str, stored: str) -> None:
        """A formula's 0 may only stand in for a result, which is judged when the whole workbook has been read."""
        if (kind == "n" and float(stored) == 0) or (kind == "str" and stored == "0"):
            self.results.zeros.append((self.book.sheets[-1], self.row, self.column))
        else:
            self.results.any_other_than_zero = True
