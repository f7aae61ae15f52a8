"""What the piles give an inspection lot: their offsets, driving records and tests."""

from qc import frozen
from qc.inspection.assessment import Point
from qc.inspection.evidence import Evidence, needed, piles_in
from qc.models import DrivingRecord, Lot, PileEvent, PileTest, PileVerdict
from qc.piles.driving.sampling import must_be_tested
from qc.piles.driving.stopping import Stopping
from qc.piles.readings.points import PilePoint, lean_points, offset_point
from qc.tolerances.items import Work
from qc.tolerances.rulebook import band_text
from wharfsite.freezing import frozen_stored
from wharfsite.results import Verdict
from wharfsite.text import T


def add_piles(lot: Lot, found: Evidence) -> None:
    """One pile is one point, on the larger component of its offset. A pile that was replaced has none."""
    if lot.work != Work.PILING:
        return
    piles = piles_in(lot).exclude(pk__in=found.replaced)
    verdicts = (
        PileVerdict.objects.filter(pile__in=piles, current=True).select_related("pile", "reading").order_by("pile")
    )
    driving = dict(DrivingRecord.objects.filter(pile__in=piles).values_list("pile", "verdict"))
    vertical_piles = 0
    leans_measured = 0
    for verdict in verdicts:
        name = verdict.pile.name
        lean = verdict.verticality_mm_per_m
        if not verdict.pile.rake:
            vertical_piles += 1
        if lean is not None:
            leans_measured += 1
        if driving.get(verdict.pile_id) not in (Verdict.WITHIN, Verdict.OVER):
            found.lacking[T("A driving record that can be judged")].append(name)
        if verdict.reading is None or verdict.offset_a_mm is None or verdict.provisional or verdict.limit_mm is None:
            found.lacking[T("An offset after clamping, with a limit")].append(name)
            continue
        offset = offset_point(verdict.offset_a_mm, verdict.offset_b_mm or 0, verdict.limit_mm)
        _add_points(verdict, [offset, *lean_points(lean, verdict.basis)], verdict.reading.recorded_by_id, found)
    found.sampled("verticality", leans_measured, needed(vertical_piles, per_cent=10, least=10))
    found.lacking[T("Low-strain integrity test")] += must_be_tested(piles).values_list("name", flat=True)
    _rest_on_records(lot, found)


def _add_points(verdict: PileVerdict, points: list[PilePoint], author: int, found: Evidence) -> None:
    """The finding on a pile's offset also covers its verticality, so one concession serves both."""
    for one in points:
        limit = band_text(one.item, -one.limit, one.limit)
        share = one.value / one.limit
        conceded = found.conceded(f"offset {verdict.pile_id}", one.verdict)
        point = Point(verdict.pile.name, one.item, one.value, limit, one.verdict, share, author, conceded=conceded)
        found.points.append(point)


def _rest_on_records(lot: Lot, found: Evidence) -> None:
    """A signature covers the driving records, tests and events of all the lot's piles, replaced ones too."""
    frozen_fields = {"stopping": lambda stored: frozen_stored(Stopping, stored, frozen.STOPPING)}
    found.rests_on(DrivingRecord.objects.filter(pile__in=piles_in(lot)), frozen.DRIVING_RECORD, frozen_fields)
    found.rests_on(PileTest.objects.filter(pile__in=piles_in(lot)), frozen.PILE_TEST)
    found.rests_on(PileEvent.objects.filter(pile__in=piles_in(lot)), frozen.PILE_EVENT)
