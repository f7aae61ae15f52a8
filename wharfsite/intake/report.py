"""What reading a file came to: faults, open questions, inferences, and an account of its rows."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from wharfsite.errors import BadInput
from wharfsite.intake.ledger import USES, Ledger, Taken, Use
from wharfsite.text import T, Text

LEAVE_OUT = "leave-out"
AT_YOUR_WORD = USES[Use.SET_ASIDE]
ALL_LIKE = "all:"  # before a question's `like`, the key that answers all such questions
CONVENTION = "convention:"  # before the key of a question whose answer holds for the whole project


def column_letter(index: int) -> str:
    """A spreadsheet's name for a column counted from 0: A to Z, then AA."""
    letter = chr(ord("A") + index % 26)
    if index < 26:
        return letter
    return column_letter(index // 26 - 1) + letter


@dataclass(frozen=True, slots=True)
class Place:
    """Rows count from 1 and columns from 0. A text file has one sheet, with no name."""

    sheet: str = ""
    row: int | None = None
    column: int | None = None

    @property
    def cell(self) -> str:
        """Such as "C12", or "" for a place that is not one cell."""
        return f"{column_letter(self.column)}{self.row}" if self.row and self.column is not None else ""

    @property
    def text(self) -> Text | None:
        """The place in words, or None for the file as a whole."""
        if self.row is None:
            return T("Sheet “{sheet}”", sheet=self.sheet) if self.sheet else None
        row = T("Row {row}, cell {cell}", row=self.row, cell=self.cell) if self.cell else T("Row {row}", row=self.row)
        return T("Sheet “{sheet}”, {row}", sheet=self.sheet, row=row) if self.sheet else row

    def says(self, cause: Text) -> Text:
        """A message with this place before it."""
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
        """The whole message: the place, then the cause."""
        return self.place.says(self.cause)


@dataclass(frozen=True)
class Question(Remark):
    """A doubt that the user settles by answering `key` with one of `options`."""

    key: str = ""
    options: Mapping[str, Text] = field(default_factory=dict)
    answer: str | None = None
    like: str = ""  # questions that share it can be given one answer together
    optional: bool = False  # the rest of the file can be saved without it
    pictures: Mapping[str, str] = field(default_factory=dict)  # SVG, by option

    @property
    def choices(self) -> list[tuple[str, Text, str]]:
        """Each option's value, label and picture."""
        return [(value, label, self.pictures.get(value, "")) for value, label in self.options.items()]


@dataclass(frozen=True)
class ColumnChoice:
    """Which column of the file a declared column was read from. Answering `key` with a letter changes it."""

    key: str
    label: Text
    chosen: str
    options: Mapping[str, Text]


@dataclass
class Report:
    """Every stage of reading writes to one. `answers` are the user's so far, in the order given."""

    answers: Mapping[str, str] = field(default_factory=dict)
    problems: list[Remark] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    notes: dict[Text, None] = field(default_factory=dict)
    skipped: list[Remark] = field(default_factory=list)
    columns: dict[str, ColumnChoice] = field(default_factory=dict)
    rows: Counter[str] = field(default_factory=Counter)  # "data", "heading" and "empty"; the rest are in `skipped`
    ledger: Ledger = field(default_factory=Ledger)
    _said: set[Remark] = field(default_factory=set)

    def problem(self, place: Place, cause: Text) -> None:
        """A cell that several readings share is faulted once."""
        fault = Remark(place, cause)
        if fault not in self._said:
            self._said.add(fault)
            self.problems.append(fault)

    def needs_rows(self, found: object) -> None:
        """Finding nothing is a fault, unless another already explains it."""
        if not found and not self.blocked:
            self.problem(Place(), T("The table has no rows of data."))

    def note(self, inference: Text) -> None:
        """Tell the user what was inferred, once however often it was. A note stops nothing."""
        self.notes[inference] = None

    def skip(self, place: Place, reason: Text, content: str = "") -> None:
        """Account for a row that is not read, or for one cell if `place` has a column."""
        self.skipped.append(Remark(place, reason, content))
        use = Use.SET_ASIDE if reason == AT_YOUR_WORD else Use.FURNITURE
        taken = Taken(use, reason)
        if place.row and place.column is not None:
            self.ledger.cells[place.sheet, place.row, place.column] = taken
        elif place.row:
            self.ledger.rows[place.sheet, place.row] = taken

    def set_aside(self, place: Place, reason: Text, content: str = "") -> None:
        """Skip a row that was already counted as data."""
        if place.column is None:
            self.rows["data"] -= 1
        self.skip(place, reason, content)

    def ask(
        self,
        key: str,
        cause: Text,
        options: Mapping[str, Text],
        place: Place | None = None,
        *,
        like: str = "",
        optional: bool = False,
        assumed: str | None = None,
        pictures: Mapping[str, str] | None = None,
    ) -> str | None:
        """The user's answer, if they have given one of the options. Until then the file cannot be used.

        An answer that is `assumed` stands until they give another, and is shown among their own.
        """
        for_all_like_it = self.answers.get(ALL_LIKE + like) if like else None
        offered = (self.answers.get(key), for_all_like_it, assumed)
        answer = next((one for one in offered if one in options), None)
        if key not in self.questions:
            self.questions[key] = Question(
                place or Place(), cause, "", key, options, answer, like, optional, pictures or {}
            )
        return answer

    @property
    def open_questions(self) -> list[Question]:
        """Those still unanswered, optional ones included, in the order asked."""
        return [question for question in self.questions.values() if question.answer is None]

    @property
    def like_questions(self) -> list[Question]:
        """For each kind of question that is open more than once, one that settles them all."""
        kinds: dict[str, list[Question]] = defaultdict(list)
        for question in self.open_questions:
            if question.like:
                kinds[question.like].append(question)
        together = []
        for like, (first, *others) in kinds.items():
            shared = {value: label for value, label in first.options.items() if all(value in q.options for q in others)}
            if others and shared:
                cause = T("One answer for all {count} questions like this one:", count=len(others) + 1)
                together.append(Question(Place(), cause, "", ALL_LIKE + like, shared, like=like))
        return together

    @property
    def blocked(self) -> bool:
        """Whether a problem, or a question that must be answered, keeps the file from being used."""
        return bool(self.problems) or any(not question.optional for question in self.open_questions)

    @property
    def faults(self) -> list[Remark]:
        """All that stands in the way, in the file's order."""
        found = [*self.problems, *self.open_questions]
        return sorted(found, key=lambda fault: (fault.place.sheet, fault.place.row or 0, fault.place.column or 0))

    def refuse_if_blocked(self) -> None:
        """Raise BadInput with every fault, if the file cannot be used yet."""
        if self.blocked:
            raise BadInput(*(fault.text for fault in self.faults))
