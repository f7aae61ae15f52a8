"""Telling the kind of an upload from its content."""

from collections import Counter
from dataclasses import replace

from django.conf import settings

from wharfsite.errors import BadInput
from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.detection import Finder
from wharfsite.intake.mapping import Mapper
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet, shown
from wharfsite.intake.spelling import squash
from wharfsite.projects.models import Project
from wharfsite.text import CHINESE, ENGLISH
from wharfsite.uploads.kinds import UploadKind, upload_kind

_ROWS_LOOKED_AT = 80
_SHEETS_LOOKED_AT = 6
_CLEAR_LEAD = 1.0
_NAMED_SHEET = 5.0


def likely_kinds(project: Project, content: bytes) -> list[str]:
    """The one kind that the file plainly is; else those that fit it about as well; else none.

    A kind scores a point for each column that it would read, in a table that has all the columns which it needs.
    """
    kinds = {name: upload_kind(name) for name in settings.WHARFSITE_UPLOADS}
    if own := [name for name, kind in kinds.items() if kind.has_own_format(content)]:
        return own
    try:
        sheets = _sample(content)
    except BadInput:
        return []
    words = _word_counts(sheets)
    scores = {}
    for name, kind in kinds.items():
        if score := _score(kind, sheets):
            scores[name] = score + kind.likeness(project, words)
    best = max(scores.values(), default=0.0)
    return sorted((name for name in scores if scores[name] > best - _CLEAR_LEAD), key=lambda name: -scores[name])


def _sample(content: bytes) -> list[Sheet]:
    """The first rows of the first few sheets that are filled and visible. Raises BadInput."""
    sheets = [sheet for sheet in read_sheets(content, Report()) if sheet.rows and not sheet.hidden]
    return [replace(sheet, rows=sheet.rows[:_ROWS_LOOKED_AT]) for sheet in sheets[:_SHEETS_LOOKED_AT]]


def _word_counts(sheets: list[Sheet]) -> Counter[str]:
    words: Counter[str] = Counter()
    for sheet in sheets:
        for row in sheet.rows:
            words.update(shown(cell) for cell in row if cell is not None)
    return words


def _score(kind: UploadKind, sheets: list[Sheet]) -> float:
    return max((_fit(sheet, spec) for spec in (*kind.forms, *kind.tables) for sheet in sheets), default=0.0)


def _header_points(mapper: Mapper, spec: TableSpec) -> int:
    """A point for each sure heading, each value that comes from elsewhere, and each heading that says "measured"."""
    headings = [mapper.header.headings[index] for indices in mapper.candidates.values() for index in indices]
    sure = sum(heading.sure for heading in headings)
    says_measured = sum(heading.figures == Figures.MEASURED for heading in headings)
    stated = len(mapper.header.stated - mapper.candidates.keys())
    hosted = sum(mapper.host(column) is not None for column in spec.columns)
    return sure + stated + hosted + says_measured


def _name_points(sheet: Sheet, spec: TableSpec) -> float:
    titles = [squash(spec.title.render(language)) for language in (CHINESE, ENGLISH)]
    return _NAMED_SHEET if squash(sheet.name) in titles else 0.0


def _fit(sheet: Sheet, spec: TableSpec) -> float:
    finder = Finder(sheet, spec)
    mappers = [Mapper(sheet, spec, header) for header in finder.headers()[:3]]
    if not mappers and (guess := finder.guessed_header()) and guess.bottom < guess.top:
        layout = Mapper(sheet, spec, guess).headerless()
        return len(layout.keys) if layout else 0.0
    fits = [_header_points(mapper, spec) for mapper in mappers if mapper.is_complete(Report())]
    if not fits:
        return 0.0
    return max(fits) + _name_points(sheet, spec)
