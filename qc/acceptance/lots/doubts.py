"""What is on record against a lot, beyond its sheet.

A doubt bars a new signature and keeps the lot's work from being accepted in the roll-up. It is no part of the signed
sheet, so it voids no signature that was given before it was known, and is printed beside that signature instead.
"""

from collections.abc import Iterator

from django.db.models import Max, QuerySet

from design.models import Bent, Recheck
from qc.acceptance.lots.sheet import findings_in
from qc.elements.thin_cover import passed_too_thin
from qc.inspection.evidence import elements_in, measurements_in, piles_in
from qc.models import Finding, Lot, PileVerdict, Route
from qc.piles.readings.agreements import agreed_by_their_readers
from qc.piles.readings.points import replacements_in
from qc.piles.readings.provenance import on_moved_marks
from qc.piles.readings.verdicts import lean_left_unanswered
from qc.tolerances.cover import PASSED_TOO_THIN
from qc.tolerances.items import SUPERSTRUCTURE, Work, kinds_in
from qc.tolerances.rulebook import Rulebook, required_items
from wharfsite.results import Outcome, Verdict
from wharfsite.text import T, Text, some

_JUDGED = (Verdict.WITHIN, Verdict.OVER)


def _failed_bents(lot: Lot) -> list[Bent]:
    """Those of its piles, or of the piles beneath it, whose latest recheck is not adequate."""
    if lot.work not in (Work.PILING, *SUPERSTRUCTURE):
        return []
    rechecks = Recheck.objects.filter(bent__in=piles_in(lot).values("bent"))
    latest = rechecks.values("bent").annotate(latest=Max("id")).values("latest")
    failed = Recheck.objects.filter(pk__in=latest, outcome=Outcome.NOT_ADEQUATE)
    return list(Bent.objects.filter(pk__in=failed.values("bent")).order_by("id"))


def _is_answered(bent: Bent) -> bool:
    """An appraisal or a repair (JTS 257-2008 1.5.0.7) answers a failed recheck, once no finding is open."""
    routes = set(Finding.objects.filter(pile__bent=bent).values_list("route", flat=True))
    has_open_finding = "" in routes
    return not has_open_finding and (Route.APPRAISAL in routes or Route.REPAIR in routes)


def answered_bents(lot: Lot) -> list[Bent]:
    """Those whose recheck fails, and which were accepted by another route."""
    return [bent for bent in _failed_bents(lot) if _is_answered(bent)]


def _unread_elements(lot: Lot) -> list[str]:
    """Those of a kind for which the codes require no item, so that the sheet does not miss them."""
    kinds = [kind for kind in kinds_in(lot.work) if not required_items(Rulebook(), kind, lot.work)]
    read = measurements_in(lot).filter(element__kind__in=kinds).values("element")
    unread = elements_in(lot).filter(kind__in=kinds).exclude(pk__in=read)
    return list(unread.order_by("id").values_list("name", flat=True))


def _unproved_replacements(lot: Lot) -> list[str]:
    """The piles that were replaced by one that has no judged offset after clamping, or no judged driving record."""
    events = replacements_in(lot.project_id)
    replaced_by = dict(events.values_list("pile", "replacement"))
    judged = PileVerdict.objects.filter(
        pile__in=events.values("replacement"),
        current=True,
        provisional=False,
        verdict__in=_JUDGED,
        pile__driving__verdict__in=_JUDGED,
    )
    proved = set(judged.values_list("pile", flat=True))
    names = []
    for pile, name in piles_in(lot).filter(pk__in=events.values("pile")).order_by("id").values_list("id", "name"):
        # A replacement may itself be replaced. Follow the chain to its last pile; a ring has none.
        passed_over = set()
        while pile in replaced_by and pile not in passed_over:
            passed_over.add(pile)
            pile = replaced_by[pile]
        if pile in passed_over or pile not in proved:
            names.append(name)
    return names


def _of_readings(lot: Lot, verdicts: QuerySet[PileVerdict]) -> Iterator[Text]:
    """Doubts on what the piles' verdicts rest on: who agreed the limit, and the control that was measured from."""
    listed = list(verdicts.values_list("id", "reading", "pile__name"))
    own_limits = {verdict.pk for verdict in agreed_by_their_readers(lot.project_id)}
    if names := [name for pk, _, name in listed if pk in own_limits]:
        yield T("The limit was agreed by the person who took the reading: {list}.", list=some(names))
    moved = on_moved_marks(lot.project)
    if names := [name for _, reading, name in listed if reading in moved]:
        yield T("Measured from a control mark that has since moved: {list}.", list=some(names))


def _of_piles(lot: Lot) -> Iterator[Text]:
    """Doubts on a lot of pile driving. A pile that was replaced is judged by its replacement."""
    verdicts = PileVerdict.objects.filter(pile__in=piles_in(lot), current=True).order_by("pile")
    verdicts = verdicts.exclude(pile__in=replacements_in(lot.project_id).values("pile"))
    yield from _of_readings(lot, verdicts)
    in_question = verdicts.filter(findings__in=findings_in(lot).filter(closed_at=None))
    if names := [str(verdict) for verdict in in_question if lean_left_unanswered(verdict)]:
        yield T("The verticality was over its limit, and the latest reading leaves it out: {list}.", list=some(names))
    if names := _unproved_replacements(lot):
        yield T("Replaced by a pile with no judged offset or driving record: {list}.", list=some(names))


def doubts_of(lot: Lot) -> list[Text]:
    """The lot need not be saved: one with no segment and no bent stands for all of its work."""
    doubts = []
    too_thin = passed_too_thin(measurements_in(lot))
    if thin := too_thin.order_by("id").values_list("element__name", flat=True):
        doubts.append(T("{place}: {cause}", place=some(dict.fromkeys(thin)), cause=PASSED_TOO_THIN))
    if unread := _unread_elements(lot):
        doubts.append(T("Missing {what}: {list}.", what=T("Element readings"), list=some(unread)))
    if bents := [bent for bent in _failed_bents(lot) if not _is_answered(bent)]:
        doubts.append(T("The recheck of these bents is not adequate: {list}.", list=some(bents)))
    if lot.work == Work.PILING:
        doubts += _of_piles(lot)
    return doubts
