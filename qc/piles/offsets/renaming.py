"""Finding the one rule by which a survey names its piles, when it does not name them as the schedule does."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from design.piles import ScheduledPile
from design.spellings import RULES, Spellings
from qc.pile_reading import Reading
from wharfsite.intake.ledger import Taken, Use
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report, column_letter
from wharfsite.intake.sheets import shown
from wharfsite.intake.sources import columns_of
from wharfsite.text import T

Fits = Callable[[list[tuple[Reading, list[ScheduledPile]]]], bool]
_LEAST_SHARE = 0.8  # of the rows; the rest may be stations or backsights, and are asked about one by one
_SAMPLE_ROWS = 60


def names_by_rule(
    raw: Sequence[tuple[Row, Reading]], piles: Mapping[str, ScheduledPile], fits: Fits, report: Report
) -> list[str | None] | None:
    """Each row's pile, by the first column and rule of spelling under which the points `fit` their piles."""
    sample = raw[:: max(len(raw) // _SAMPLE_ROWS, 1)]
    first_row, _ = raw[0]
    for rule in RULES:
        spellings = Spellings(piles, rule)
        for column in _columns(first_row):
            named = []
            for row, reading in sample:
                if name := spellings.find(_written(row, column)):
                    named.append((reading, [piles[name]]))
            if len(named) >= _LEAST_SHARE * len(sample) and fits(named):
                names = [spellings.find(_written(row, column)) for row, _ in raw]
                _say(raw, names, column, report)
                return names
    return None


def _columns(row: Row) -> Iterator[int | None]:
    """None for the row's own name, and then each column that holds no measurement."""
    yield None
    taken = columns_of({key: source for key, source in row.layout.items() if key != "remark"})
    yield from (index for index in range(len(row.cells)) if index not in taken)


def _written(row: Row, column: int | None) -> str:
    if column is None:
        return shown(row.values["pile"])
    return shown(row.cells[column]) if column < len(row.cells) else ""


def _say(raw: Sequence[tuple[Row, Reading]], names: list[str | None], column: int | None, report: Report) -> None:
    """Note how the names were read, with the first named row as the example, and mark their column as read."""
    row, name = next((row, name) for (row, _), name in zip(raw, names, strict=True) if name)
    if column is None:
        said = T("Names are spelt another way, such as “{written}” for {name}.", written=_written(row, None), name=name)
    else:
        said = T("Piles are named in column {letter}, such as {name}.", letter=column_letter(column), name=name)
        for table in report.ledger.tables:
            if table.sheet == row.sheet and row.number in table.rows:
                table.columns[column] = Taken(Use.READ, T("Pile"))
    report.note(T("{first} {second}", first=said, second=T("Read so, the points lie on their piles.")))
