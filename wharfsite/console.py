"""What every command shares: reading files, reporting on them, and printing tables or JSON."""

import argparse
import json
import sys
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from wharfsite.errors import BadInput
from wharfsite.intake.containers import check_size, read_sheets
from wharfsite.intake.report import Question, Remark, Report
from wharfsite.intake.sheets import MOST_FILE_BYTES, Sheet
from wharfsite.reporting.reports import Section
from wharfsite.serialisation import to_printed
from wharfsite.text import T, Text, verbatim

Read = TypeVar("Read")
Answers = Iterable[tuple[str, str]]
_MOST_SKIPPED_LISTED = 50


def add_json_option(parser: argparse.ArgumentParser) -> None:
    """Give a command `--json`."""
    parser.add_argument("--json", action="store_true", help=str(T("print JSON instead of a table")))


def add_answer_option(parser: argparse.ArgumentParser) -> None:
    """Give a command `--answer KEY=VALUE`, which it gets as a list of pairs."""

    def pair(text: str) -> tuple[str, str]:
        key, equals, value = text.partition("=")
        if not equals:
            raise argparse.ArgumentTypeError("KEY=VALUE")
        return key, value

    explanation = str(T("settle a doubt about a file, as its message suggests; may be repeated"))
    parser.add_argument("--answer", action="append", type=pair, default=[], metavar="KEY=VALUE", help=explanation)


def in_file(path: Path, message: Text) -> Text:
    """The message, with the file's name before it."""
    return T("{place}: {cause}", place=path.name, cause=message)


def read_bytes(path: Path) -> bytes:
    """A file's content. Raises BadInput if it cannot be opened or is too large."""
    try:
        with path.open("rb") as stream:
            content = stream.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        raise BadInput(T("The file cannot be opened: {reason}.", reason=error.strerror)) from error
    check_size(len(content))
    return content


def read_file(path: Path, read: Callable[[bytes], Read]) -> Read:
    """Read a file, and put its name before anything that is wrong with it."""
    try:
        return read(read_bytes(path))
    except BadInput as refusal:
        raise BadInput(*(in_file(path, reason) for reason in refusal.reasons)) from refusal


def read_table_file(path: Path, read: Callable[[list[Sheet], Report], Read], answers: Answers) -> Read:
    """As `read_reported`, for a reader that wants the file as sheets."""
    return read_reported(path, lambda content, report: read(read_sheets(content, report), report), answers)


def read_reported(path: Path, read: Callable[[bytes, Report], Read], answers: Answers) -> Read:
    """Read a file through intake. What was inferred or left out goes to standard error."""
    report = Report(dict(answers))

    def attempt(content: bytes) -> Read:
        try:
            result = read(content, report)
        except BadInput:
            if not report.blocked:
                raise
        skipped = [T("{place}. Not read: {content}", place=s.text, content=s.content) for s in report.skipped]
        if len(skipped) > _MOST_SKIPPED_LISTED:
            skipped[_MOST_SKIPPED_LISTED:] = [T("and {count} more", count=len(skipped) - _MOST_SKIPPED_LISTED)]
        for note in (*report.notes, *skipped):
            print(in_file(path, note), file=sys.stderr)
        if report.blocked:
            raise BadInput(*map(_with_remedy, (*report.faults, *report.like_questions)))
        return result

    return read_file(path, attempt)


def _with_remedy(fault: Remark) -> Text:
    if not isinstance(fault, Question):
        return fault.text
    lines = "".join(f'\n    --answer "{fault.key}={value}"    {label}' for value, label in fault.options.items())
    return Text("{fault}{lines}", (("fault", fault.text), ("lines", lines)))


def print_json(data: object) -> None:
    """JSON is ASCII, so that it survives any console's code page."""
    print(json.dumps(to_printed(data), indent=1, allow_nan=False))


def print_table(headings: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """Print columns, the first aligned left and the rest right. A Chinese character is two places wide."""

    def width(text: str) -> int:
        return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)

    def written(cell: object) -> str:
        return "-" if cell is None else str(cell)

    lines = [list(map(written, row)) for row in (headings, *rows)]
    widths = [max(map(width, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        pads = [" " * (room - width(cell)) for cell, room in zip(line, widths, strict=True)]
        first = line[0] + pads[0]
        others = [pad + cell for pad, cell in zip(pads[1:], line[1:], strict=True)]
        print("  ".join([first, *others]))


def print_sections(sections: Iterable[Section]) -> None:
    """Print each section's title, lines and table. Drawings and facts are left out."""
    for section in sections:
        print(f"\n{section.title}", *section.lines, sep="\n")
        if section.rows:
            print_table(section.headings, section.rows)


def write_file(path: Path, content: bytes, *inputs: Path | None) -> None:
    """Write a command's output, unless the path is one of its `inputs`."""
    if path.resolve() in (one.resolve() for one in inputs if one):
        raise BadInput(T("The output would overwrite an input."))
    try:
        path.write_bytes(content)
    except OSError as error:
        raise BadInput(in_file(path, verbatim(error.strerror))) from error
