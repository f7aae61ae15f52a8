"""What reading a file came to: faults, open questions, inferences, and an account of its rows."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from wharfsite.errors import BadInput
from wharfsite.text import T, Text

LEAVE_OUT = "leave-out"


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@dataclass(frozen=True, slots=True)
class Place:
    """Rows count from 1 and columns from 0. A text file has one sheet, with no name."""

    sheet: str = ""
    row: int | None = None
    column: int | None = None

    @property
    def cell(self) -> str:
        return f"{column_letter(self.column)}{self.row}" if self.row and self.column is not None else ""

    @property
    def text(self) -> Text | None:
        if self.row is None:
            return T("Sheet “{sheet}”", sheet=self.sheet) if self.sheet else None
        row = T("Row {row}, cell {cell}", row=self.row, cell=self.cell) if self.cell else T("Row {row}", row=self.row)
        return T("Sheet “{sheet}”, {row}", sheet=self.sheet, row=row) if self.sheet else row

    def says(self, cause: Text) -> Text:
        place = self.text
        return T("{place}: {cause}", place=place, cause=cause) if place else cause

    def key(self, topic: str) -> str:
        """The name of a question about this row."""
        return ":".join(filter(None, (topic, self.sheet, str(self.row))))


@dataclass(frozen=True)
class Remark:
    """Something said about a place: a fault, or why a row was not read."""

    place: Place
    cause: Text
    content: str = ""

    @property
    def text(self) -> Text:
        return self.place.says(self.cause)


@dataclass(frozen=True)
class Question(Remark):
    key: str = ""
    options: Mapping[str, Text] = field(default_factory=dict)
    answer: str | None = None


@dataclass(frozen=True)
class ColumnChoice:
    """Which column of the file a declared column was read from. Answering `key` with a letter changes it."""

    key: str
    label: Text
    chosen: str
    options: Mapping[str, Text]


@dataclass
class Report:
    answers: Mapping[str, str] = field(default_factory=dict)
    problems: list[Remark] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    notes: dict[Text, None] = field(default_factory=dict)
    skipped: list[Remark] = field(default_factory=list)
    columns: dict[str, ColumnChoice] = field(default_factory=dict)
    rows: Counter[str] = field(default_factory=Counter)  # "data", "heading" and "empty"; the rest are in `skipped`

    def problem(self, place: Place, cause: Text) -> None:
        self.problems.append(Remark(place, cause))

    def needs_rows(self, found: object) -> None:
        """Finding nothing is a fault, unless another already explains it."""
        if not found and not self.blocked:
            self.problem(Place(), T("The table has no rows of data."))

    def note(self, inference: Text) -> None:
        self.notes[inference] = None

    def skip(self, place: Place, reason: Text, content: str = "") -> None:
        self.skipped.append(Remark(place, reason, content))

    def set_aside(self, place: Place, reason: Text, content: str = "") -> None:
        """Skip a row that was already counted as data."""
        self.rows["data"] -= 1
        self.skip(place, reason, content)

    def ask(self, key: str, cause: Text, options: Mapping[str, Text], place: Place | None = None) -> str | None:
        """The user's answer, if they have given one of the options. Until then the file cannot be used."""
        answer = self.answers.get(key) if self.answers.get(key) in options else None
        self.questions.setdefault(key, Question(place or Place(), cause, "", key, options, answer))
        return answer

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions.values() if question.answer is None]

    @property
    def blocked(self) -> bool:
        return bool(self.problems or self.open_questions)

    @property
    def faults(self) -> list[Remark]:
        """All that stands in the way, in the file's order."""
        found = [*self.problems, *self.open_questions]
        return sorted(found, key=lambda fault: (fault.place.sheet, fault.place.row or 0, fault.place.column or 0))

    def refuse_if_blocked(self) -> None:
        if self.blocked:
            raise BadInput(*(fault.text for fault in self.faults))
