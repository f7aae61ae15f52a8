"""Text files: their encoding, and what separates their cells."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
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
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings:
        even = content[0:2000:2].count(0)
        odd = content[1:2000:2].count(0)
        unmarked_utf16 = max(even, odd) > len(content[:2000]) / 8
        encodings = ["utf-16-le" if odd > even else "utf-16-be"] if unmarked_utf16 else ["utf-8", "gb18030"]
    for encoding in encodings:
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


def decode_as_declared(content: bytes, report: Report) -> str:
    """By the encoding that an XML declaration names, if the bytes bear it out. Otherwise as any text."""
    if declared := _DECLARED.match(content):
        encoding = declared[1].decode().lower()
        with suppress(LookupError, UnicodeDecodeError):
            return content.decode("gb18030" if encoding.startswith("gb") else encoding).rstrip("\x1a\0")
    return decode(content, report)


def _lines(text: str) -> Iterator[str]:
    return iter(io.StringIO(text, newline=None))


def _delimiter(sample: list[str]) -> str:
    """The sign that most lines hold outside quotes. Lines with figures are preferred to titles and signatures."""
    unquoted = [re.sub(r'"[^"]*"', "0", line.strip(" \n")) for line in sample if line.strip()]
    lines = [line for line in unquoted if re.search(r"\d", line)] or unquoted
    held = {sign: sum(sign in line for line in lines) for sign in _DELIMITERS}
    spaced = sum(len(re.findall(r"(?<!\S)[-+−]?\d[\d.,]*\d(?!\S)", line)) >= 2 for line in lines)
    most = max(held.values())
    if most == 0 or most < spaced / 2:
        return SPACES
    sign = next(sign for sign in _DELIMITERS if held[sign] > most / 2)
    in_a_heading = any(sign in line for line in unquoted if not re.search(r"\d", line))
    return SPACES if sign == "," and spaced >= most and not in_a_heading and not _spaced_commas(lines) else sign


def _spaced_commas(lines: list[str]) -> bool:
    return any(re.search(r",\s|\s,|,,", line) for line in lines)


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
    if delimiter != SPACES:
        rest_of_last_row = re.split(r"[\r\n]", whole[len(text) : len(text) + 4 * MOST_COLUMNS])[0]
        text += delimiter * rest_of_last_row.count(delimiter)
    rows = _split_on_spaces(text, sample) if delimiter == SPACES else _split(text, delimiter, sample)
    for index, cells in enumerate(rows):
        if declared and index == 0:
            continue
        if index < _SAMPLE_LINES and len(cells) > 1 and text_cell(cells[-1]) is None:
            sheet.stated_widths[index] = len(cells)
        book.put_row(index, [text_cell(cell) for cell in cells])
    return book.sheets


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
        # Commas typed in either width: a line is given the other kind only if that is what it lacks.
        other = "，" if delimiter == "," else ","
        usual = Counter(line.count(delimiter) for line in sample if delimiter in line).most_common(1)
        lines = (
            line.replace(other, delimiter)
            if other in line and usual and line.count(delimiter) + line.count(other) == usual[0][0]
            else line
            for line in lines
        )
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    row = ended = 0
    try:
        for row, cells in enumerate(reader, start=1):
            if reader.line_num > ended + 1 and any(_swallowed_rows(cell, delimiter) for cell in cells):
                raise BadInput(Place(row=row).says(T("A quotation mark opens here and takes in the rows below.")))
            ended = reader.line_num
            yield cells
    except csv.Error as error:
        cause = T("A quotation mark opens here and takes in the rows below.")
        raise BadInput(Place(row=row + 1).says(cause)) from error


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    return any(line.count(delimiter) >= 2 and re.search(r"\d", line) for line in cell.split("\n")[1:])


def _split_on_spaces(text: str, sample: list[str]) -> Iterator[list[str]]:
    """A unit in brackets stays with its heading, and a time with its date. Wide gaps let headings hold spaces."""
    usual = Counter(len(line.split()) for line in sample if line.strip()).most_common(1)
    for line in _lines(text):
        cells = re.sub(r"\s+(?=[(（\[])|(?<=\d)\s(?=\d\d?:\d\d:\d\d)", "\0", line).split(maxsplit=MOST_COLUMNS)
        if usual and len(cells) > usual[0][0] and len(wide := re.split(r"\s{2,}", line.strip())) == usual[0][0]:
            cells = wide
        yield [cell.replace("\0", " ").strip('"') for cell in cells]
