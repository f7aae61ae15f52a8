"""The one list page: filters, paging, and the same rows as an xlsx."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from operator import itemgetter
from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from wharfsite.intake.writing import Listing, write_workbook
from wharfsite.reporting.reports import Section, numeric_columns
from wharfsite.results import OUTCOMES, VERDICTS, Outcome, Verdict
from wharfsite.text import Text
from wharfsite.web.pages import download

PAGE_ROWS = 100
_LONGEST_UNWRAPPED = 24  # characters in a cell
MOST_REPORT_ROWS = 300


@dataclass(frozen=True)
class Link:
    label: object
    address: str

    def __str__(self) -> str:
        return str(self.label)


@dataclass(frozen=True)
class Badge:
    """A state, shown by a symbol and a word as well as a colour. `kind` is its class in the style sheet."""

    kind: str
    label: object

    def __str__(self) -> str:
        return str(self.label)


@dataclass(frozen=True)
class ListColumn:
    """`style` is "number" to align right, "minor" to leave off a phone's screen, or "fine" for small print."""

    heading: object
    value: Callable[[Any], object]
    style: str = ""


@dataclass(frozen=True)
class Table:
    """What wharfsite/table.html prints."""

    columns: Sequence[ListColumn]
    records: Iterable[Any]

    @property
    def rows(self) -> list[list[tuple[object, str]]]:
        """For each record, each cell's value and style."""
        return [[(column.value(record), column.style) for column in self.columns] for record in self.records]


def exported(value: object) -> object:
    """A cell for a spreadsheet, where a link or a badge is its label and a time is local."""
    if isinstance(value, Link | Badge):
        return exported(value.label)
    if isinstance(value, list):
        return " ".join(str(exported(item)) for item in value if item is not None)
    return timezone.localtime(value) if isinstance(value, datetime) else value


def as_data(value: object) -> object:
    """A cell for the API, where a badge is its kind."""
    if isinstance(value, list):
        return [as_data(item) for item in value if item is not None]
    if isinstance(value, Badge):
        return value.kind
    return str(value) if isinstance(value, Text) else value


def list_page(
    request: HttpRequest,
    title: object,
    records: QuerySet[Any],
    columns: Sequence[ListColumn],
    filters: Any = None,
    **extras: Any,
) -> HttpResponse:
    """Extras: `intro`, `actions` (links), `back` (an address), and `live` to follow background work."""
    form = None
    if filters:
        filtered = filters(request.GET, records)
        form = filtered.form
        records = filtered.qs if filtered.is_valid() else records.none()
    if request.GET.get("export") == "xlsx":
        rows = ([exported(column.value(record)) for column in columns] for record in records.iterator(2000))
        return download(write_workbook([Listing(title, [column.heading for column in columns], rows)]), f"{title}.xlsx")
    page = Paginator(records, PAGE_ROWS).get_page(request.GET.get("page"))
    context = {"title": title, "filters": form, "page": page, "table": Table(columns, page)}
    return render(request, "wharfsite/list.html", context | extras)


def _column_style(cells: Sequence[object], is_numeric: bool) -> str:
    if is_numeric:
        return "number"
    is_wordy = any(len(str(cell)) > _LONGEST_UNWRAPPED for cell in cells)
    return "wrap" if is_wordy else ""


def section_table(section: Section) -> Table:
    """The first rows of a report's table."""
    rows = section.rows[:MOST_REPORT_ROWS]
    numeric = numeric_columns(rows)
    columns = []
    for index, (heading, cells) in enumerate(zip(section.headings, zip(*rows, strict=True), strict=False)):
        columns.append(ListColumn(heading, itemgetter(index), _column_style(cells, numeric[index])))
    return Table(columns, rows)


def verdict_badge(verdict: str) -> Badge:
    """The badge of a `Verdict`, or of its stored value."""
    return Badge(str(verdict), VERDICTS[Verdict(verdict)])


def outcome_badge(outcome: str) -> Badge:
    """The badge of an `Outcome`, or of its stored value."""
    return Badge(str(outcome), OUTCOMES[Outcome(outcome)])
