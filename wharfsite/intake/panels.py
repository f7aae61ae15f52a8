"""The data rows of one panel, made ready to be read: filled in, paired, and shared out among its layouts."""

from dataclasses import dataclass, field
from itertools import groupby

from wharfsite.intake.arranging import Panel
from wharfsite.intake.columns import Figures, Kind, TableSpec
from wharfsite.intake.filling import carry_down, fill_merges, kind_of_lead_row, row_groups, with_cell
from wharfsite.intake.furniture import Sorter
from wharfsite.intake.ledger import TableEntry, Taken, Use
from wharfsite.intake.marks import ZEROS, Marks, says_not_yet
from wharfsite.intake.remarks import ask_about_remark, gives_a_figure, may_head_remarks
from wharfsite.intake.report import AT_YOUR_WORD, LEAVE_OUT, Place, Report
from wharfsite.intake.sheets import Cell, Sheet, row_shown, shown
from wharfsite.intake.sources import Layout, columns_of
from wharfsite.intake.spelling import is_blank
from wharfsite.text import T, Text


@dataclass
class Block:
    """Data rows that share a sheet and a layout, by their row numbers. Merged cells and ditto marks are filled in.

    Where design and measured figures are on alternate rows, `beside` has the other rows of each, by what they hold.
    """

    sheet: str
    layout: Layout
    title_units: set[str]
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    titles: str = ""
    beside: dict[int, dict[Figures, list[Cell]]] = field(default_factory=dict)
    stated: Layout = field(default_factory=dict)  # the fields above, which also fill the blanks of a column
    delimiter: str | None = None
    panel: object = None  # blocks of one panel are parts of the same rows


class PanelRows:
    """Gathers a panel's rows of data. `pairing` is the column that marks rows as design or measured, if any."""

    def __init__(
        self, sheet: Sheet, spec: TableSpec, panel: Panel, sorter: Sorter, pairing: int | None, report: Report
    ) -> None:
        self.sheet = sheet
        self.spec = spec
        self.panel = panel
        self.columns = panel.columns
        self.sorter = sorter
        self.pairing = pairing
        self.report = report
        self.rows: dict[int, list[Cell]] = {}
        self._stated: dict[int, Layout] = {}
        self._beside: dict[int, dict[Figures, list[Cell]]] = {}
        self._read = {index for layout in panel.layouts for index in columns_of(layout)}

    def add(self, number: int, cells: list[Cell], stated: Layout) -> None:
        """Take a row of data, with what the fields above it state."""
        self.rows[number] = cells
        self._stated[number] = stated

    def blocks(self, entry: TableEntry, title_units: set[str], titles: str) -> list[Block]:
        """One for each layout, and again wherever a field above the rows changes."""
        self._fill_in(entry)
        self._ask_about_remarks(entry)
        self._drop_unmeasured()
        self._ask_about_marks()
        blocks = []
        for _, run in groupby(self.rows, lambda number: id(self._stated[number])):
            rows = {number: self.rows[number] for number in run}
            first_number = next(iter(rows))
            stated = self._stated[first_number]
            if missing := self._missing(stated):
                self.report.problem(Place(self.sheet.name, first_number), T("Missing: {list}.", list=missing))
                continue
            blocks += [self._block(layout, rows, stated, title_units, titles) for layout in self.panel.layouts]
            self._enter_fields(stated)
        return [block for block in blocks if block.rows]

    def _fill_in(self, entry: TableEntry) -> None:
        """Give each row what it shares with others: merged cells, its design and limit rows, and carried values."""
        fill_merges(self.sheet, self.rows, self._read)
        if self.pairing is not None:
            entry.columns[self.pairing] = Taken(Use.READ, T("Design or measured"))
            self._pair(self.pairing)
        elif any(source.headings[0].member for source in self.panel.layouts[0].values() if source.headings):
            self._take_lead_rows()
        self._carry_down()

    def _ask_about_marks(self) -> None:
        remarks = [index for index in self.columns if index not in self._read]
        remarks += self._columns_of_kind(Kind.TEXT)
        marks = Marks(self.sheet, self.spec, self._read, self.sorter.number_columns, remarks)
        marks.ask_about(self.rows, self.report)

    def _missing(self, stated: Layout) -> list[Text]:
        """The labels of the required values that neither a column nor a field gives."""
        given = self.panel.layouts[0].keys() | stated.keys()
        return [column.label for column in self.spec.columns if column.required and column.key not in given]

    def _block(
        self, layout: Layout, rows: dict[int, list[Cell]], stated: Layout, title_units: set[str], titles: str
    ) -> Block:
        if len(self.panel.layouts) > 1:
            rows = self._with_figures(rows, layout)
        only_stated = {key: source for key, source in stated.items() if key not in layout}
        return Block(
            sheet=self.sheet.name,
            layout=layout | only_stated,
            title_units=title_units,
            rows=rows,
            titles=titles,
            beside=self._beside,
            stated=stated,
            delimiter=self.sheet.delimiter,
            panel=self,
        )

    def _carry_down(self) -> None:
        layout = self.panel.layouts[0]
        indices = {key: source.columns[0] for key, source in layout.items() if source.columns}
        for keys in self.spec.carried:
            if keys[0] not in indices:
                continue
            if carry_down(self.rows, [indices[key] for key in keys if key in indices]):
                label = self.spec.readable[keys[0]].label
                self.report.note(T("A blank “{column}” was taken to be the one above it.", column=label))

    def _ask_about_remarks(self, entry: TableEntry) -> None:
        """A row whose remark gives a figure is kept as it is or left out, as the user says."""
        leave_out = {LEAVE_OUT: T("Leave this row out")}
        for column in self._remark_columns(entry):
            for number, remark in self._remarks_with_figures(column).items():
                answer = ask_about_remark(remark, Place(self.sheet.name, number, column), leave_out, self.report)
                if answer == LEAVE_OUT:
                    self._drop(number, AT_YOUR_WORD)

    def _remark_columns(self, entry: TableEntry) -> list[int]:
        """Those of free text, read or not."""
        headings = self.panel.mappers[0].header.headings
        unread = [index for index in self.columns if entry.columns[index].use == Use.FURNITURE]
        texts = self._columns_of_kind(Kind.TEXT)
        return texts + [index for index in unread if may_head_remarks(headings[index])]

    def _remarks_with_figures(self, column: int) -> dict[int, str]:
        """By row. Where rows alternate, the remark may stand in any row of the group."""
        beside = [(number, cells) for number in self.rows for cells in self._beside.get(number, {}).values()]
        remarks = [(number, cells[column]) for number, cells in (*beside, *self.rows.items()) if column < len(cells)]
        distinct = {remark for _, remark in remarks}
        with_figures = {remark for remark in distinct if gives_a_figure(remark, self.spec)}
        return {number: shown(remark) for number, remark in remarks if remark in with_figures}

    def _take_lead_rows(self) -> None:
        """With items across, rows named 设计尺寸 and 允许偏差 hold for the rows below them."""
        leading: dict[Figures, list[Cell]] = {}
        name = self.sorter.name_column
        for number, cells in list(self.rows.items()):
            label = cells[name] if name < len(cells) else None
            if kind := kind_of_lead_row(label):
                leading = leading | {kind: cells}
                self._drop(number, _OTHER_ROWS[kind])
            elif leading:
                self._beside[number] = leading

    def _columns_of_kind(self, *kinds: Kind) -> list[int]:
        columns: set[int] = set()
        for layout in self.panel.layouts:
            for key, source in layout.items():
                if self.spec.readable[key].kind in kinds:
                    columns.update(source.columns)
        return sorted(columns)

    def _enter_fields(self, stated: Layout) -> None:
        for key, source in stated.items():
            has_a_column = key in self.panel.layouts[0]
            if source.at and source.at.row and source.at.column is not None and not has_a_column:
                label = self.spec.readable[key].label
                self.report.ledger.cells[self.sheet.name, source.at.row, source.at.column] = Taken(Use.READ, label)
                names = self.spec.readable[key].choices.get(source.fixed[0], (shown(source.fixed[0]),))
                said = T("“{column}” was taken from above the table: {value}.", column=label, value=names[0])
                self.report.note(said)

    def _measure_columns(self, layout: Layout) -> list[int]:
        """The columns of which a row must fill one, for this layout to have a reading in it."""
        keys = [key for key in self.spec.measures if key in layout]
        first = next(other for other in self.panel.layouts if self._are_alike(layout, other))
        if layout is not first:  # a column that several readings share goes with the first of them
            keys = [key for key in keys if layout[key] != first.get(key)]
        return sorted(columns_of({key: layout[key] for key in keys}))

    def _all_measure_columns(self) -> list[int]:
        return sorted({index for layout in self.panel.layouts for index in self._measure_columns(layout)})

    def _are_alike(self, layout: Layout, other: Layout) -> bool:
        """Whether two layouts differ only in which reading they take."""
        return all(other.get(key) == source for key, source in layout.items() if not self.spec.readable[key].repeats)

    def _with_figures(self, rows: dict[int, list[Cell]], layout: Layout) -> dict[int, list[Cell]]:
        columns = self._measure_columns(layout)
        return {number: cells for number, cells in rows.items() if _any_filled(cells, columns)}

    def _drop_unmeasured(self) -> None:
        """A row that is printed in advance holds no measurement, or zeros with words such as 未施打."""
        columns = self._all_measure_columns()
        if not columns:
            return
        for number, cells in list(self.rows.items()):
            found = [cells[index] for index in columns if index < len(cells) and not is_blank(cells[index])]
            if not found or (ZEROS.issuperset(found) and says_not_yet(cells)):
                self._drop(number, T("No measurement"))

    def _drop(self, number: int, reason: Text) -> None:
        cells = self.rows.pop(number)
        self.report.set_aside(Place(self.sheet.name, number), reason, row_shown(cells))

    def _pair(self, column: int) -> None:
        """Keep the rows of the kind that the table wants. Each takes its name and date from its group."""
        wanted = Figures.DESIGN if self.spec.figures == Figures.DESIGN else Figures.MEASURED
        naming = self._columns_of_kind(Kind.NAME, Kind.REFERENCE)
        shared = self._columns_shared_in_a_group()
        for group in row_groups(self.rows, column, naming):
            others: dict[Figures, list[Cell]] = {
                kind: self._foremost(numbers, column)
                for kind, numbers in group.numbers.items()
                if kind not in (wanted, Figures.UNSAID)
            }
            for number in group.numbers.get(wanted, []):
                self._beside[number] = others
                self._fill_from_group(number, shared, others)
            for kind in others:
                for number in group.numbers[kind]:
                    self._drop(number, _OTHER_ROWS[kind])

    def _columns_shared_in_a_group(self) -> list[int]:
        """Those that a form fills in once for a design row and its measured row."""
        columns = self._columns_of_kind(Kind.NAME, Kind.REFERENCE, Kind.CHOICE, Kind.DATE)
        for layout in self.panel.layouts:
            for key, source in layout.items():
                if self.spec.readable[key].above:
                    columns += source.columns
        return columns

    def _fill_from_group(self, number: int, columns: list[int], others: dict[Figures, list[Cell]]) -> None:
        for index in columns:
            if not _any_filled(self.rows[number], [index]):
                found = (cells[index] for cells in others.values() if _any_filled(cells, [index]))
                self.rows[number] = with_cell(self.rows[number], index, next(found, None))

    def _foremost(self, numbers: list[int], column: int) -> list[Cell]:
        """Of several rows of one kind, the cumulative one, or else the first."""
        rows = [self.rows[number] for number in numbers]
        return next((cells for cells in rows if "累计" in row_shown(cells[column : column + 1])), rows[0])


_OTHER_ROWS = {
    Figures.LIMIT: T("The sheet's limit"),
    Figures.DESIGN: T("The design figures of a measured row"),
    Figures.MEASURED: T("Measured figures, which this table does not take"),
    Figures.DEVIATION: T("The deviations of a measured row"),
}


def _any_filled(cells: list[Cell], columns: list[int]) -> bool:
    return any(index < len(cells) and not is_blank(cells[index]) for index in columns)
