"""Text files: their encoding, and what separates their cells."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from wharfsite.errors import BadInput
from wharfsite.intake.report import Place, Report
from wharfsite.intake.sheets import MOST_COLUMNS, MOST_ROWS, Book, Sheet, check_column, text_cell, too_many
from wharfsite.text import T

SPACES = " "
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_ENCODINGS = {"cp1252": T("Western European (Windows-1252)"), "big5": T("Traditional Chinese (Big5)")}
# In order of trust: a file with semicolons may hold as many commas, but only as decimal signs.
_DELIMITERS = ("\t", ";", "|", ",", "，", "；")
_SAMPLE_LINES = 200
_DECLARED = re.compile(
    rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']((?:gb|big5|iso-8859|windows-|shift|euc-)[\w-]{0,10})["']""", re.I
)


def decode(content: bytes, report: Report) -> str:
    """By a byte-order mark, else strict UTF-8, else GB18030. Any other encoding is asked for."""
    for encoding in _encodings_to_try(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "gb18030":
            report.note(T("The text is not UTF-8, and was read as GB18030 (GBK)."))
        return text.lstrip("\ufeff").rstrip("\x1a\0")
    cause = T("The text is not UTF-8, UTF-16 or GB18030. Save it as UTF-8, or say what it is.")
    if chosen := report.ask("encoding", cause, _OTHER_ENCODINGS):
        return content.decode(chosen, errors="replace")
    raise BadInput(cause)


def _encodings_to_try(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    # UTF-16 with no mark shows by the zero byte that goes with each ASCII character.
    head = content[:2000]
    even_zeros = head[0::2].count(0)
    odd_zeros = head[1::2].count(0)
    if max(even_zeros, odd_zeros) <= len(head) / 8:
        return ["utf-8", "gb18030"]
    return ["utf-16-le"] if odd_zeros > even_zeros else ["utf-16-be"]


def decode_as_declared(content: bytes, report: Report) -> str:
    """By the encoding that an XML declaration names, if the bytes bear it out. Otherwise as any text."""
    if declared := _DECLARED.match(content):
        encoding = declared[1].decode().lower()
        if encoding.startswith("gb"):  # GB18030 takes in GB2312 and GBK
            encoding = "gb18030"
        with suppress(LookupError, UnicodeDecodeError):
            return content.decode(encoding).rstrip("\x1a\0")
    return decode(content, report)


def _lines(text: str) -> Iterator[str]:
    return iter(io.StringIO(text, newline=None))


def _delimiter(sample: list[str]) -> str:
    """The sign that most lines hold outside quotes. Lines with figures are preferred to titles and signatures."""
    with_digits, without_digits = _unquoted_lines(sample)
    lines = with_digits or without_digits
    held = _count_lines_holding(lines)
    spaced = sum(map(_has_spaced_figures, lines))
    most = max(held.values())
    if most == 0 or most < spaced / 2:
        return SPACES
    sign = next(sign for sign in _DELIMITERS if held[sign] > most / 2)
    if sign == "," and spaced >= most and _commas_are_in_figures(lines, without_digits):
        return SPACES
    return sign


def _unquoted_lines(sample: list[str]) -> tuple[list[str], list[str]]:
    """The lines that have a digit, and those that have none, with a 0 in place of each quoted text."""
    with_digits = []
    without_digits = []
    for line in filter(str.strip, sample):
        unquoted = re.sub(r'"[^"]*"', "0", line.strip(" \n"))
        if re.search(r"\d", unquoted):
            with_digits.append(unquoted)
        else:
            without_digits.append(unquoted)
    return with_digits, without_digits


def _count_lines_holding(lines: list[str]) -> dict[str, int]:
    """For each delimiter, how many of the lines hold it."""
    return {sign: sum(sign in line for line in lines) for sign in _DELIMITERS}


def _has_spaced_figures(line: str) -> bool:
    return len(re.findall(r"(?<!\S)[-+−]?\d[\d.,]*\d(?!\S)", line)) >= 2


def _commas_are_in_figures(lines: list[str], headings: list[str]) -> bool:
    """Whether the commas may all be decimal signs: none is in a heading, or next to a space or another comma."""
    if any("," in line for line in headings):
        return False
    return not any(re.search(r",\s|\s,|,,", line) for line in lines)


def read_text(text: str) -> list[Sheet]:
    """One sheet, split at the delimiter that the text declares or mostly uses."""
    whole = text.replace("\r\r\n", "\n")
    text = whole.rstrip(" \t\r\n,;")
    if max(text.count("\n"), text.count("\r")) > 2 * MOST_ROWS:  # at once, allowing for line breaks inside cells
        raise too_many(T("rows"), MOST_ROWS)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)
    sample = [line[:10_000] for line in islice(filter(str.strip, _lines(text)), _SAMPLE_LINES)]
    delimiter = declared[1] if declared else _delimiter(sample)
    book = Book()
    sheet = book.add_sheet()
    sheet.delimiter = delimiter
    if delimiter == SPACES:
        rows = _split_on_spaces(text, sample)
    else:
        # Give the last row back the empty cells that were stripped from the end of the text.
        rest_of_last_row = re.split(r"[\r\n]", whole[len(text) : len(text) + 4 * MOST_COLUMNS])[0]
        text += delimiter * rest_of_last_row.count(delimiter)
        rows = _split(text, delimiter, sample)
    _put_rows(book, rows, skips_first=declared is not None)
    return book.sheets


def _put_rows(book: Book, rows: Iterator[list[str]], skips_first: bool) -> None:
    """A first line that only declares the delimiter stays empty, so that the rows keep their line numbers."""
    sheet = book.sheets[-1]
    for index, cells in enumerate(rows):
        if skips_first and index == 0:
            continue
        if index < _SAMPLE_LINES and len(cells) > 1 and text_cell(cells[-1]) is None:
            sheet.stated_widths[index] = len(cells)
        book.put_row(index, [text_cell(cell) for cell in cells])


def _bounded(lines: Iterator[str], delimiter: str) -> Iterator[str]:
    """Refuse a line of countless cells before it is split. Empty cells at its end do not count."""
    for line in lines:
        if len(line) > MOST_COLUMNS and line.count(delimiter) > 4 * MOST_COLUMNS:
            line = line.rstrip("\n" + delimiter) + "\n"
            check_column(line.count(delimiter) // 4)
        yield line


def _split(text: str, delimiter: str, sample: list[str]) -> Iterator[list[str]]:
    lines = _bounded(_lines(text), delimiter)
    if delimiter in ",，":
        lines = _with_one_kind_of_comma(lines, delimiter, sample)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    row = 0
    ended = 0  # the line on which the row before ended
    try:
        for row, cells in enumerate(reader, start=1):
            if reader.line_num > ended + 1 and any(_swallowed_rows(cell, delimiter) for cell in cells):
                raise BadInput(Place(row=row).says(T("A quotation mark opens here and takes in the rows below.")))
            ended = reader.line_num
            yield cells
    except csv.Error as error:
        cause = T("A quotation mark opens here and takes in the rows below.")
        raise BadInput(Place(row=row + 1).says(cause)) from error


def _with_one_kind_of_comma(lines: Iterator[str], comma: str, sample: list[str]) -> Iterator[str]:
    """Commas are typed in either width. Those of the other kind count only in a line that lacks just so many."""
    other = "，" if comma == "," else ","
    usual_count = _commonest(line.count(comma) for line in sample if comma in line)
    for line in lines:
        if other in line and line.count(comma) + line.count(other) == usual_count:
            line = line.replace(other, comma)
        yield line


def _commonest(counts: Iterable[int]) -> int | None:
    return next((count for count, _ in Counter(counts).most_common(1)), None)


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    """Whether a cell's later lines look like rows of data, as they do after a quotation mark left open."""
    return any(line.count(delimiter) >= 2 and re.search(r"\d", line) for line in cell.split("\n")[1:])


def _split_on_spaces(text: str, sample: list[str]) -> Iterator[list[str]]:
    """A unit in brackets stays with its heading, and a time with its date. Wide gaps let headings hold spaces."""
    usual_count = _commonest(len(line.split()) for line in sample if line.strip())
    for line in _lines(text):
        # A NUL stands in for each space that must not split.
        cells = re.sub(r"\s+(?=[(（\[])|(?<=\d)\s(?=\d\d?:\d\d:\d\d)", "\0", line).split(maxsplit=MOST_COLUMNS)
        if usual_count is not None and len(cells) > usual_count:
            at_wide_gaps = re.split(r"\s{2,}", line.strip())
            if len(at_wide_gaps) == usual_count:
                cells = at_wide_gaps
        yield [cell.replace("\0", " ").strip('"') for cell in cells]
