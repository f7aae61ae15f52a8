"""How a kind of upload declares its table. Reading, templates, previews and errors all follow from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from wharfsite.text import T, Text

COMPARED = ":compared"  # after a column's key, the extra that takes it where another set of `one_of` is read


class Kind(Enum):
    """What a column's cells hold, which decides how they are parsed."""

    NAME = auto()  # text that names something new
    REFERENCE = auto()  # the name of something known, left as the cell for a NameIndex to match
    TEXT = auto()
    CHOICE = auto()
    DATE = auto()
    TIME = auto()  # of day, read into "HH:MM"
    NUMBER = auto()
    SIZE = auto()  # a number that may be written Φ800 or 600×600
    ANGLE = auto()  # read into decimal degrees
    RAKE = auto()  # read into horizontal over vertical


class Figures(Enum):
    """What a heading says that its figures are."""

    UNSAID = auto()
    DESIGN = auto()
    MEASURED = auto()
    DEVIATION = auto()
    LIMIT = auto()
    EARLIER = auto()  # the first or the previous of a series


YES_OR_NO: Mapping[object, tuple[Text | str, ...]] = {
    True: (T("Yes"), "y", "true", "1", "√", "✓"),
    False: (T("No"), "n", "false", "0", "×"),
}


@dataclass(frozen=True)
class Parted:
    """A value that may be split over columns whose headings each hold one of `words`, such as 纵向 and 横向.

    `join` makes one value of those that a row fills in, or gives None if they contradict one another.
    """

    words: str
    join: Callable[[list[float]], float | None]


def the_only(values: list[float]) -> float | None:
    """The one that is not 0."""
    filled = [value for value in values if value]
    return None if len(filled) > 1 else sum(filled, 0.0)


@dataclass(frozen=True, eq=False)
class Column:
    """One declared column. Its values are read into `unit`, and must lie from `low` to `high` in that unit."""

    key: str
    label: Text
    kind: Kind = Kind.NUMBER
    unit: str = ""
    synonyms: tuple[str, ...] = ()
    required: bool = False  # the column must be there, and so must each of its values
    low: float | None = None
    high: float | None = None
    usual: tuple[float, float] | None = None  # typical magnitudes, to tell m from mm where no heading says
    unit_found_later: bool = False  # the caller can tell the unit from the values, so a title's is not applied
    choices: Mapping[object, tuple[Text | str, ...]] = field(default_factory=dict)  # the first spelling is printed
    hint: Text | None = None

    # How sites' own forms give it. Patterns are matched against a heading's letters and digits, in lower case.
    pattern: str = ""  # further headings that it goes by
    figures: Figures | None = None  # what its own headings say, where that is not what the table's do
    cells: str = ""  # a pattern for its cells, by which it is known under any heading
    stems: str = ""  # an unread column with this in its heading may be this one, and is asked about
    fits: tuple[float, float] | None = None  # while it is missing, so is an unknown column with figures in this range
    above: bool = False  # it may be stated once, above the table
    repeats: bool = False  # it may have several columns, or several figures in a cell: each is a row of its own
    gathers: bool = False  # it may have several columns, which are read together
    pick: Callable[[str], str | None] | None = None  # its part of a cell that holds more, such as "Φ800×110 PHC"
    within: tuple[str, ...] = ()  # the columns that it may be picked from, if it has none of its own
    per_blow: bool = False
    parted: "Parted | None" = None

    @property
    def heading(self) -> Text:
        """The label with its unit, as templates and messages print it."""
        return T("{label} ({unit})", label=self.label, unit=self.unit) if self.unit else self.label

    @property
    def numeric(self) -> bool:
        """Whether its values are read into floats, as angles and rakes are too."""
        return self.kind in (Kind.NUMBER, Kind.SIZE, Kind.ANGLE, Kind.RAKE)


@dataclass(frozen=True)
class Headerless:
    """A layout with no headings: the key of each column in turn, or None for one that is not read."""

    name: Text
    keys: tuple[str | None, ...]


@dataclass(frozen=True)
class Across:
    """A column whose values may be written as headings instead, as items or dates are across the top of a form.

    `split` takes the texts over a column, and gives the value that they name with what is left of them, or None.
    """

    key: str
    split: Callable[[tuple[str, ...]], tuple[str, tuple[str, ...]] | None]


@dataclass(frozen=True, eq=False)
class TableSpec:
    """`one_of` lists sets of columns of which the table needs one whole. The first column names a row.

    `extras` are columns that a site's form may have besides, such as its own deviations. They are in no template,
    and their cells are left as they are for the table's own reader.
    """

    name: str
    title: Text
    columns: tuple[Column, ...]
    figures: Figures = Figures.DESIGN
    one_of: tuple[tuple[str, ...], ...] = ()
    headerless: tuple[Headerless, ...] = ()
    any_of: bool = False  # the other sets of `one_of` are read too, and are not alternatives
    bare_names: bool = False  # a row may hold nothing but a name
    extras: tuple[Column, ...] = ()
    across: tuple[Across, ...] = ()
    measures: tuple[str, ...] = ()  # a row in which all of these are blank has no measurement
    others: str = ""  # a pattern for the headings that are known to have no bearing on this table
    carried: tuple[tuple[str, ...], ...] = ()  # where the first of a set is blank, its blanks are the row above's
    sheet_names: bool = False  # a sheet's name may stand for the first column

    @cached_property
    def by_key(self) -> dict[str, Column]:
        """The columns without the extras."""
        return {column.key: column for column in self.columns}

    @cached_property
    def readable(self) -> dict[str, Column]:
        """The columns and the extras."""
        return self.by_key | {column.key: column for column in self.extras}
