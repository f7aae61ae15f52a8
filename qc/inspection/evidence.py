"""The evidence that a lot rests on, which each subject adds to by a function of the shape `AddEvidence`."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q, QuerySet

from design.models import Pile
from qc.findings.cases import CONCESSIONS
from qc.inspection.assessment import Point
from qc.models import Element, Lot, Measurement
from qc.tolerances.items import kinds_in
from qc.tolerances.rulebook import label_of
from wharfsite.database import column_defaults
from wharfsite.freezing import Form, frozen_row
from wharfsite.results import Verdict
from wharfsite.text import T, Text

# By field, what writes its stored JSON as release 0.1.0 did.
FrozenFields = Mapping[str, Callable[[Any], Any]]


def needed(count: int, per_cent: int, least: int) -> int:
    """The size of a sample: so many per cent of `count`, rounded up, and at least `least`, but no more than all."""
    rounded_up = (count * per_cent + 99) // 100
    return min(count, max(rounded_up, least))


def scope(lot: Any, bent: str, segment: str) -> Q:
    """The lot's part of the wharf, given a record's paths to its bent and its segment."""
    part = {}
    if lot.bent_id:
        part[bent] = lot.bent_id
    elif lot.segment_id:
        part[segment] = lot.segment_id
    return Q(project=lot.project_id, **part)


def piles_in(lot: Lot) -> QuerySet[Pile]:
    """The piles of the lot's bent or segment, or of the whole project. Replaced ones are among them."""
    return Pile.objects.filter(scope(lot, "bent", "bent__segment"))


def elements_in(lot: Lot) -> QuerySet[Element]:
    """The elements in the lot's part of the wharf, of the kinds that its work covers."""
    return Element.objects.filter(scope(lot, "bent", "segment"), kind__in=kinds_in(lot.work))


def measurements_in(lot: Lot) -> QuerySet[Measurement]:
    """The current measurements of the lot's work, on the elements and piles in its part of the wharf."""
    within = scope(lot, "element__bent", "segment") | scope(lot, "pile__bent", "segment")
    return Measurement.objects.filter(within, work=lot.work, current=True)


@dataclass
class Evidence:
    """What is gathered for one lot.

    `ended` has how the latest finding of each subject ended. `replaced` has the ids of the piles that others replace.
    """

    ended: dict[str, str]
    replaced: set[int]
    points: list[Point] = field(default_factory=list)
    lacking: dict[Text, list[str]] = field(default_factory=lambda: defaultdict(list))  # names, by what they lack
    missing: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    records: list[Any] = field(default_factory=list)
    authors: set[int] = field(default_factory=set)

    def conceded(self, subject: str, verdict: str) -> bool:
        """Whether it is over its limit, and was accepted all the same (JTS 257-2008 1.5.0.7)."""
        return verdict == Verdict.OVER and self.ended.get(subject) in CONCESSIONS

    def rests_on(self, records: QuerySet[Any], form: Form, frozen_fields: FrozenFields | None = None) -> None:
        """Add records to those whose digest is signed."""
        defaults = column_defaults(records.model)
        for row in records.order_by("id").values():
            self.authors.update(row.pop("authors"))
            for name, freeze in (frozen_fields or {}).items():
                row[name] = freeze(row[name])
            signed = frozen_row(row, form, defaults)
            self.records.append({name: str(value) for name, value in signed.items()})

    def sampled(self, item: str, made: int, least: int) -> None:
        """Say so if fewer readings of an item were made than its sample needs."""
        if made < least:
            label = label_of(item)
            self.missing.append(
                T("{item}: {made} are measured, and {least} are needed.", item=label, made=made, least=least)
            )


# What a subject implements. It adds nothing to a lot of a work that is not its own.
AddEvidence = Callable[[Lot, Evidence], None]
