"""What the elements give an inspection lot: their readings, and the sheet piles' records."""

from collections import defaultdict
from typing import Any

from qc import frozen
from qc.inspection.assessment import Point
from qc.inspection.evidence import Evidence, elements_in, measurements_in, needed
from qc.models import Lot, SheetRecord
from qc.project_rules.versions import in_force
from qc.tolerances.cover import THIN_COVER, cover_remark
from qc.tolerances.items import ITEMS, Work, kinds_in
from qc.tolerances.rulebook import Rulebook, band_text, label_of, required_items
from wharfsite.results import Verdict
from wharfsite.text import T, some

_FIELDS = (
    "element",
    "element__name",
    "pile",
    "pile__name",
    "item",
    "spot",
    "deviation",
    "lower",
    "upper",
    "verdict",
    "share",
    "recorded_by",
    "by_supervisor",
)


def add_sheet_piles(lot: Lot, found: Evidence) -> None:
    """Each sheet pile of a lot needs its record."""
    if lot.work == Work.SHEET_PILING:
        found.lacking[T("Sheet pile record")] += elements_in(lot).filter(sheet=None).values_list("name", flat=True)
        found.rests_on(SheetRecord.objects.filter(element__in=elements_in(lot)), frozen.SHEET_RECORD)


def _point(row: Any, found: Evidence) -> Point:
    """A reading as the sheet holds it. `row` has the _FIELDS of a measurement."""
    owner = f"element {row.element}" if row.element else f"pile {row.pile}"
    return Point(
        name=row.element__name or row.pile__name,
        item=row.item,
        value=row.deviation,
        limit=band_text(row.item, row.lower, row.upper),
        verdict=Verdict(row.verdict),
        share=row.share or 0.0,
        author=row.recorded_by,
        strict=row.item in ITEMS and ITEMS[row.item].strict,
        spot=row.by_supervisor,
        conceded=found.conceded(f"{owner} {row.item} {row.spot}", row.verdict),
    )


def _add_missing(lot: Lot, book: Rulebook, measured: set[tuple[int, str]], found: Evidence) -> None:
    """Note each item that an element lacks, and each sample that is too small. `measured` has element ids and items."""
    sampled: dict[str, list[bool]] = defaultdict(list)  # by item, whether each element has a reading
    required = {kind: required_items(book, kind, lot.work) for kind in kinds_in(lot.work)}
    for pk, name, kind in elements_in(lot).order_by("id").values_list("id", "name", "kind"):
        for key, share in required[kind].items():
            if share < 1:
                sampled[key].append((pk, key) in measured)
            elif (pk, key) not in measured:
                found.lacking[label_of(key)].append(name)
    for key, are_read in sampled.items():
        percent = round(100 * ITEMS[key].sample)
        found.sampled(key, sum(are_read), needed(len(are_read), percent, 1))


def add_readings(lot: Lot, found: Evidence) -> None:
    """Each reading is a point. A rule that is added after a lot is signed asks nothing more of it."""
    if lot.is_signed:
        book = Rulebook()
    else:
        _, book = in_force(lot.project)
    measured = set[tuple[int, str]]()
    thin = []
    for row in measurements_in(lot).order_by("id").values_list(*_FIELDS, named=True):
        point = _point(row, found)
        found.points.append(point)
        if not row.by_supervisor:  # a spot check does not stand in for the contractor's own reading
            measured.add((row.element, row.item))
        if cover_remark(row.item, row.deviation, row.lower, row.verdict == Verdict.WITHIN) == THIN_COVER:
            thin.append(point.name)
    if thin:
        found.notes.append(T("{place}: {cause}", place=some(dict.fromkeys(thin)), cause=THIN_COVER))
    _add_missing(lot, book, measured, found)
