"""From a site's form to readings: each with its item's key, its condition, and its design and measured values in mm."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from qc.elements.readings.checksum import believed
from qc.elements.readings.figures import FigureReader
from qc.elements.readings.site_forms import FORM
from qc.tolerances.items import CONDITIONS, ITEMS, KINDS, SIZES, Item, Work
from qc.tolerances.rulebook import Rulebook, Subject, label_of
from qc.tolerances.spellings import condition_in, items_named
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.report import AT_YOUR_WORD, CONVENTION, LEAVE_OUT, Report
from wharfsite.intake.sheets import Sheet
from wharfsite.intake.spelling import squash
from wharfsite.intake.values import FAULT
from wharfsite.text import T, Text

Registered = Callable[[str], Subject | None]
_MOST_QUESTIONS = 200


def read_readings(
    sheets: list[Sheet], book: Rulebook, report: Report, registered: Registered | None = None
) -> list[Row]:
    """The rows that can be judged. `registered` finds an element on record; without it, the file must describe each."""
    rows = [row for row in read_table(sheets, FORM, report) if not row.faulty]
    reader = _Reader(book, registered, report)
    described = []
    for row in rows:
        subject = reader.subject(row)
        if subject and reader.item(row, subject):
            described.append((row, subject))
    figures = FigureReader(book, described, report)
    measured = [(row, subject) for row, subject in described if figures.settle(row, subject)]
    sized = reader.with_design_sizes(measured)
    complete = [(row, subject) for row, subject in sized if reader.condition(row, subject)]
    return believed(complete, book, report)


def _condition_named(name: str, item: Item) -> str | None:
    """The condition that an item's written name includes, if it is one of that item's."""
    in_brackets = next((key for key in CONDITIONS if f"({key})" in name), None)
    named = in_brackets or condition_in(name)
    return named if named in item.conditions else None


def _by_title(keys: list[str], items: Mapping[str, Item], is_installing: bool) -> list[str]:
    """Of items that share a name, those of installation or those of making. All of them, if none fits."""
    fitting = [key for key in keys if (items[key].work == Work.INSTALLATION) == is_installing]
    return fitting or keys


class _Reader:
    """The steps that fill in a row. Each reports why a row cannot go on, and then gives None or False."""

    def __init__(self, book: Rulebook, registered: Registered | None, report: Report) -> None:
        self.book = book
        self.registered = registered
        self.report = report
        self.kinds: dict[str, str] = {}  # by the element's name, from its earlier rows

    def _on_record(self, row: Row) -> Subject | None:
        return self.registered(row.values["element"]) if self.registered else None

    def subject(self, row: Row) -> Subject | None:
        """A kind that only a title suggests describes a file's elements, but adds none to a register."""
        values = row.values
        is_from_title = "kind" in row.layout and not row.layout["kind"].headings[0].text
        if is_from_title and self.registered:
            del values["kind"]
        if found := self._on_record(row):
            return found
        kind = values.get("kind") or self.kinds.get(values["element"])
        if kind is None:
            kind = self._ask_kind(row)
        if kind is None:
            return None
        values["kind"] = kind
        self.kinds[values["element"]] = kind
        return Subject(kind, **{size: values[size] for size in SIZES if size in values})

    def _ask_kind(self, row: Row) -> str | None:
        """For a row that gives none. It is asked only with no register and no column of kinds, and else is a fault."""
        if self.registered:
            cause = T("“{name}” is not among the {table}.", name=row.values["element"], table=T("Elements"))
            self.report.problem(row.place("element"), cause)
            return None
        if "kind" in row.layout:
            self.report.problem(row.place("kind"), T("A value is required."))
            return None
        question = f"element-kind:{row.sheet}".rstrip(":")
        return self.report.ask(question, T("What kind of element are these?"), KINDS, like="element-kind")

    def item(self, row: Row, subject: Subject) -> bool:
        """Put the item's key in the row. A name that fits none of this kind's items, or several, is asked."""
        name = row.values["item"]
        items = self.book.items(subject.kind)
        keys = self._keys_named(row, items)
        if len(keys) == 1:
            key = keys[0]
            if not row.values.get("condition") and key in items:
                row.values["condition"] = _condition_named(name, items[key])
            row.values["item"] = key
        else:
            row.values["item"] = self._ask_item(row, subject, keys or list(items))
        return row.values["item"] is not FAULT

    def _keys_named(self, row: Row, items: Mapping[str, Item]) -> list[str]:
        """The items that the row's name may mean. An exact name of another kind's item is kept, to be refused later."""
        name = row.values["item"]
        exact = self.book.key_of(name)
        candidates = dict.fromkeys(filter(None, [exact, *items_named(name)]))
        keys = [key for key in candidates if key in items]
        if len(keys) > 1 and row.block and row.block.titles:
            is_installing = "安装" in row.block.titles and exact != name
            keys = _by_title(keys, items, is_installing)
        if exact and (exact in keys or not keys):
            return [exact]
        return keys

    def _ask_item(self, row: Row, subject: Subject, keys: list[str]) -> object:
        """The key that the user chooses, or FAULT if there is no answer yet or the readings are to be left out."""
        name = row.values["item"]
        options: dict[str, Text] = {key: label_of(key) for key in keys}
        if len(self.report.questions) > _MOST_QUESTIONS:
            cause = T("“{name}” is not an item. These are: {items}.", name=name, items=list(options.values()))
            self.report.problem(row.place("item"), cause)
            return FAULT
        options[LEAVE_OUT] = T("None of these: leave its readings out")
        cause = T("“{name}” is not an item that can be told for certain. Which is it?", name=name)
        answer = self.report.ask(
            f"{CONVENTION}item:{subject.kind}:{squash(name)[:40]}", cause, options, row.place("item")
        )
        if answer == LEAVE_OUT:
            is_across = bool(row.layout["item"].fixed)
            reading_key = "measured" if "measured" in row.layout else "deviation"
            place = row.place(reading_key) if is_across else row.place()
            self.report.set_aside(place, AT_YOUR_WORD, name)
        return FAULT if answer in (None, LEAVE_OUT) else answer

    def with_design_sizes(self, found: list[tuple[Row, Subject]]) -> list[tuple[Row, Subject]]:
        """An element that is not on record, and has no size of its own, takes the design value of that item."""
        sizes: dict[str, dict[str, float]] = {}
        for row, _ in found:
            item = ITEMS.get(row.values["item"])
            if item and item.design in SIZES and row.values.get("design"):
                sizes.setdefault(row.values["element"], {}).setdefault(item.design, row.values["design"])
        described = []
        for row, subject in found:
            known = {} if self._on_record(row) else sizes.get(row.values["element"], {})
            missing: dict[str, Any] = {size: value for size, value in known.items() if getattr(subject, size) is None}
            row.values |= missing
            if missing:
                subject = replace(subject, **missing)
            described.append((row, subject))
        return described

    def condition(self, row: Row, subject: Subject) -> bool:
        """Where a limit depends on a condition that the form has no column for, one answer serves the item's rows."""
        key = row.values["item"]
        if key in subject.bands:  # a pile brings its own limit
            return True
        needed = self.book.conditions(key, subject.kind)
        if row.values.get("condition") or len(needed) < 2 or "condition" in row.layout:
            return True
        cause = T("The limit of “{item}” depends on a condition. Which holds for these rows?", item=label_of(key))
        options = {name: CONDITIONS[name] for name in needed}
        row.values["condition"] = self.report.ask(f"condition:{subject.kind}:{key}", cause, options, row.place("item"))
        return row.values["condition"] is not None
