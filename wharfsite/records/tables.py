"""Declaring a table of records, and a register of tables that are edited together."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from wharfsite.intake.columns import Column, TableSpec
from wharfsite.intake.sheets import shown
from wharfsite.intake.writing import spelled
from wharfsite.projects.models import Project, ProjectRecord, Role
from wharfsite.projects.trail import Trail, digest
from wharfsite.text import Text
from wharfsite.web.lists import Badge, ListColumn

Values = Mapping[str, Any]


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    """Each column's key is a field of the model. A linked record is referred to by its name."""

    spec: TableSpec
    model: type[ProjectRecord]
    intro: Text
    identity: tuple[str, ...] = ("name",)  # empty where a project has just one record
    links: "Mapping[str, Table]" = field(default_factory=dict)
    contradictions: Callable[[Values], Iterable[tuple[str, Text]]] = lambda values: ()
    listed: tuple[str, ...] = ()  # the columns of its list page, if not all
    headings: Mapping[str, Text] = field(default_factory=dict)  # in its form, above these columns
    made_on_mention: Collection[str] = ()  # links whose record is created if it does not exist yet
    through: Mapping[str, str] = field(default_factory=dict)  # columns that belong to a linked record
    page: str = ""  # a record's own page, to go to after it is saved
    frozen: Callable[[Any], Text | None] = lambda record: None  # why a record may no longer be changed
    kept: Callable[[Any], Text | None] = lambda record: None  # why it may not be deleted, though nothing links to it
    scope: str = ""  # in a long table, the link of its identity by which records are fetched
    refusals: Callable[[Any, Collection[str]], Iterable[tuple[str, Text]]] = lambda record, changed: ()
    derived: Mapping[str, ListColumn] = field(default_factory=dict)  # what is worked out, for its list and the API
    filters: Mapping[str, tuple[Text, Mapping[Any, Text]]] = field(default_factory=dict)  # by field: label, choices
    remarks: Callable[[Any], Sequence[object]] | None = None  # a record's verdicts and warnings, as typed and as saved
    verdicts: Callable[[Sequence[Any]], Sequence[Badge]] | None = None  # of those of some records that have one
    following: Callable[[Any], Values] = lambda record: {}  # what the next record's form starts with
    takes_notes: bool = False

    @property
    def name(self) -> str:
        """Its name in addresses and in the names of routes."""
        return self.spec.name

    def records(self, project: Project) -> QuerySet[Any]:
        """A project's records, oldest first, fetched with those that they link to."""
        related = [*self.links, *(f"{link}__{key}" for key, link in self.through.items())]
        records = self.model._default_manager.filter(project=project).order_by("id")
        return records.select_related(*related) if related else records

    def value(self, record: Any, key: str) -> Any:
        """A record's value in one column. A linked record is given by its name."""
        owner = getattr(record, self.through[key]) if key in self.through else record
        value = getattr(owner, key) if owner else None
        return str(value) if isinstance(value, ProjectRecord) else value

    def values(self, record: Any) -> dict[str, Any]:
        """All of a record's values by key, in the order of the columns."""
        return {key: self.value(record, key) for key in self.spec.by_key}

    def version(self, record: Any) -> str:
        """A short hash of a record's values, by which an editor can tell that it has changed."""
        return digest(str(list(self.values(record).values())))[:16] if record else "none"

    @property
    def has_remarks(self) -> bool:
        """For a template, which would call `remarks` if it were asked for that."""
        return self.remarks is not None

    def remarks_on(self, record: Any) -> list[object]:
        """A record's verdicts and warnings, if its table has any."""
        return list(self.remarks(record)) if self.remarks else []

    def facts(self, record: Any) -> list[tuple[object, object]]:
        """Its headings and values, as a reader sees them."""
        return [(column.heading, spelled(column, self.value(record, key))) for key, column in self.spec.by_key.items()]


@dataclass(frozen=True)
class Register:
    """`tables` come after those that they link to; a lone unnamed sheet is taken for the last of them.

    `after_change` runs inside each change, to redo whatever was derived from the tables.
    """

    tables: tuple[Table, ...]
    roles: Collection[Role]
    after_change: Callable[[Trail], None]
    overview: str  # the page that leads to the tables
    then: str  # where to go after saving a table of one record
    upload: str = ""  # the kind of upload that fills it


def printed(column: Column, value: Any) -> str:
    """A value within a sentence."""
    value = spelled(column, value)
    if value in (None, ""):
        return "—"
    return shown(value) if isinstance(value, float) else str(value)
