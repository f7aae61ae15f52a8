"""What the elements give an inspection lot: their readings, and the sheet piles' records."""

from collections import defaultdict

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


def add_sheet_piles(lot: Lot, found: Evidence) -> None:
    """Each sheet pile of a lot needs its record."""
    if lot.work == Work.SHEET_PILING:
        found.lacking[T("Sheet pile record")] += elements_in(lot).filter(sheet=None).values_list("name", flat=True)
        found.rests_on(SheetRecord.objects.filter(element__in=elements_in(lot)), frozen.SHEET_RECORD)


def add_readings(lot: Lot, found: Evidence) -> None:
    """Each reading is a point. A rule that is added after a lot is signed asks nothing more of it."""
    book = Rulebook() if lot.is_signed else in_force(lot.project)[1]
    measured = set[tuple[int, str]]()
    thin = []
    names = ("element", "element__name", "pile", "pile__name", "item", "spot", "deviation", "lower", "upper", "verdict")
    for row in (
        measurements_in(lot).order_by("id").values_list(*names, "share", "recorded_by", "by_supervisor", named=True)
    ):
        name = row.element__name or row.pile__name
        strict = row.item in ITEMS and ITEMS[row.item].strict
        subject = f"element {row.element}" if row.element else f"pile {row.pile}"
        conceded = found.conceded(f"{subject} {row.item} {row.spot}", row.verdict)
        judged = (band_text(row.item, row.lower, row.upper), Verdict(row.verdict), row.share or 0.0)
        found.points.append(
            Point(name, row.item, row.deviation, *judged, row.recorded_by, strict, row.by_supervisor, conceded)
        )
        measured |= set() if row.by_supervisor else {(row.element, row.item)}
        if cover_remark(row.item, row.deviation, row.lower, row.verdict == Verdict.WITHIN) == THIN_COVER:
            thin.append(name)
    if thin:
        found.notes.append(T("{place}: {cause}", place=some(dict.fromkeys(thin)), cause=THIN_COVER))
    sampled: dict[str, list[bool]] = defaultdict(list)
    required = {kind: required_items(book, kind, lot.work) for kind in kinds_in(lot.work)}
    for pk, name, kind in elements_in(lot).order_by("id").values_list("id", "name", "kind"):
        for key, share in required[kind].items():
            if share < 1:
                sampled[key].append((pk, key) in measured)
            elif (pk, key) not in measured:
                found.lacking[label_of(key)].append(name)
    for key, made in sampled.items():
        found.sampled(key, sum(made), needed(len(made), round(100 * ITEMS[key].sample), 1))
