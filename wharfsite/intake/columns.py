"""How a kind of upload declares its table. Reading, templates, previews and errors all follow from this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from wharfsite.text import T, Text


class Kind(Enum):
    NAME = auto()  # text that names something new
    REFERENCE = auto()  # the name of something known, left as the cell for a NameIndex to match
    TEXT = auto()
    CHOICE = auto()
    DATE = auto()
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


YES_OR_NO: Mapping[object, tuple[Text | str, ...]] = {
    True: (T("Yes"), "y", "true", "1", "√", "✓"),
    False: (T("No"), "n", "false", "0", "×"),
}


@dataclass(frozen=True, eq=False)
class Column:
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

    @property
    def heading(self) -> Text:
        return T("{label} ({unit})", label=self.label, unit=self.unit) if self.unit else self.label

    @property
    def numeric(self) -> bool:
        return self.kind in (Kind.NUMBER, Kind.SIZE, Kind.ANGLE, Kind.RAKE)


@dataclass(frozen=True)
class Headerless:
    """A layout with no headings: the key of each column in turn, or None for one that is not read."""

    name: Text
    keys: tuple[str | None, ...]


@dataclass(frozen=True, eq=False)
class TableSpec:
    """`one_of` lists sets of columns of which the table needs one whole. The first column names a row."""

    name: str
    title: Text
    columns: tuple[Column, ...]
    figures: Figures = Figures.DESIGN
    one_of: tuple[tuple[str, ...], ...] = ()
    headerless: tuple[Headerless, ...] = ()
    any_of: bool = False  # the other sets of `one_of` are read too, and are not alternatives
    bare_names: bool = False  # a row may hold nothing but a name

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}
