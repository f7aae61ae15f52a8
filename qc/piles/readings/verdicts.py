"""Keeping each pile's current verdict true to its reading, its design and its limits."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from design.models import Pile, Wharf
from design.piles import Directions, ScheduledPile, Waters
from qc.findings.own_limits import refuse_own_limit
from qc.models import AgreedLimit, PileReading, PileVerdict, Stage
from qc.piles.offsets.geometry import Site
from qc.piles.offsets.verdicts import AGREED, RULES, Judgement, explain, judge_pile
from qc.project_rules.versions import rulebooks
from qc.queries import among
from qc.tolerances.judge import Limit, judge, rule_set
from qc.tolerances.rulebook import Rulebook
from survey.models import ConstructionGrid
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.results import Result, Verdict
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import T

NOT_SET_UP = T("Set up the construction grid, the water area and the pile schedule first.")


@dataclass(frozen=True)
class Basis:
    """What a verdict was judged by, with the judgement: the grid, the design position, the limits and their clauses."""

    site: Site
    pile: ScheduledPile
    judgement: Judgement
    rules_version: int


def site_of(project: Project) -> Site | None:
    """None until both the grid and the water area are set."""
    grid = ConstructionGrid.objects.filter(project=project).first()
    wharf = Wharf.objects.filter(project=project).first()
    if grid is None or wharf is None:
        return None
    return Site(grid.grid, Waters(wharf.waters), Directions(wharf.directions))


def precedence(reading: PileReading) -> tuple[bool, date, float]:
    """The later stage counts; within it the later day; within that the one recorded last."""
    return reading.stage == Stage.CLAMPED, reading.measured_on, reading.pk or float("inf")


def counting(readings: Iterable[PileReading]) -> dict[int, PileReading]:
    """The reading that counts, by pile."""
    return {reading.pile_id: reading for reading in sorted(readings, key=precedence) if reading.withdrawn_by_id is None}


def agreed_limits(project: Project) -> dict[int, dict[str, Limit]]:
    """The limits that replace the code's for single piles: by pile id, and then by item."""
    limits: dict[int, dict[str, Limit]] = defaultdict(dict)
    for agreed in AgreedLimit.objects.filter(project=project):
        limits[agreed.pile_id][agreed.item] = Limit(agreed.limit, AGREED, agreed.reason)
    return limits


def basis_of(verdict: PileVerdict) -> Basis:
    """What a verdict was judged by at the time, whatever has changed since."""
    return from_stored(Basis, verdict.basis)


def working_of(verdict: PileVerdict) -> Result:
    """The steps and checks behind a verdict, from its stored basis. Empty for a pile that has no reading."""
    basis = basis_of(verdict)
    if verdict.reading is None:
        return Result()
    return explain(basis.pile, verdict.reading.plain(basis.pile.name), basis.site, basis.judgement)


def lean_left_unanswered(verdict: PileVerdict) -> bool:
    """A new reading of position alone must not make a failed verticality disappear."""
    leaned = (
        PileVerdict.objects.exclude(verticality_mm_per_m=None)
        .filter(pile=verdict.pile_id, reading__withdrawn_by=None)
        .order_by("id")
        .last()
    )
    if leaned is None or leaned == verdict:
        return False
    return judge(leaned.verticality_mm_per_m, basis_of(leaned).judgement.verticality_limit) == Verdict.OVER


def widens(before: Judgement, after: Judgement) -> bool:
    """Whether an offset or a verticality that was over its limit now has a wider one, or none."""
    items = (
        (before.offset_mm, before.limit, after.limit),
        (before.verticality_mm_per_m, before.verticality_limit, after.verticality_limit),
    )
    for value, old, new in items:
        if old and judge(value, old) == Verdict.OVER and (new is None or new.value > old.value):
            return True
    return False


def rejudge(trail: Trail, site: Site, keys: Collection[int] | None) -> list[PileVerdict]:
    """Supersede each verdict that no longer holds, and return the new ones. `keys` are pile ids, or None for all.

    Raises NotAllowed if the change widens a limit that the same user's reading was over.
    """
    project = trail.project
    version = rule_set(RULES).version
    readings = counting(among(PileReading.objects.all(), project, "pile", keys))
    standing = among(PileVerdict.objects.filter(current=True), project, "pile", keys)
    current = {verdict.pile_id: verdict for verdict in standing}
    limits = agreed_limits(project)
    books = rulebooks(project)
    outdated = []
    fresh = []
    widened_by_their_reader = []
    for pile in among(Pile.objects.all(), project, "pk", keys).order_by("id"):
        scheduled = pile.scheduled
        reading = readings.get(pile.pk)
        old = current.get(pile.pk)
        plain = reading.plain(pile.name) if reading else None
        judged = judge_pile(scheduled, plain, site, limits.get(pile.pk, {}), _book_for(reading, books).own)
        basis = Basis(site, scheduled, judged, version)
        if old:
            if _still_holds(old, reading, basis):
                continue
            old.pile = pile
            outdated.append(old)
            if _is_users_own(trail, old, reading) and widens(basis_of(old).judgement, judged):
                widened_by_their_reader.append(pile.name)
        fresh.append(_new_verdict(trail, pile, reading, basis))
    refuse_own_limit(widened_by_their_reader)
    trail.update_many(outdated, current=False)
    trail.create_many(fresh)
    return fresh


def _book_for(reading: PileReading | None, books: dict[int | None, Rulebook]) -> Rulebook:
    """A reading keeps the rules that it was recorded under. An unmeasured pile takes the newest."""
    if reading:
        return books[reading.rules_id]
    return books[max(books, key=lambda pk: pk or 0)]


def _still_holds(old: PileVerdict, reading: PileReading | None, basis: Basis) -> bool:
    reading_id = reading.pk if reading else None
    return old.reading_id == reading_id and basis_of(old) == basis


def _is_users_own(trail: Trail, old: PileVerdict, reading: PileReading | None) -> bool:
    """Whether the old verdict's reading still counts, and was recorded by the user who makes this change."""
    if reading is None or trail.user is None:
        return False
    return reading.recorded_by_id == trail.user.pk and old.reading_id == reading.pk


def _new_verdict(trail: Trail, pile: Pile, reading: PileReading | None, basis: Basis) -> PileVerdict:
    """Not yet saved. One on a reading from before clamping is provisional."""
    judged = basis.judgement
    reading_id = reading.pk if reading else None
    limit_mm = judged.limit.value if judged.limit else None
    return PileVerdict(
        project_id=trail.project.pk,
        pile=pile,
        reading_id=reading_id,
        verdict=judged.verdict.value,
        offset_a_mm=judged.offset_a_mm,
        offset_b_mm=judged.offset_b_mm,
        limit_mm=limit_mm,
        verticality_mm_per_m=judged.verticality_mm_per_m,
        share_of_limit=judged.share_of_limit,
        provisional=reading is not None and reading.stage == Stage.DRIVEN,
        basis=to_stored(basis),
        judged_at=trail.now,
    )


def current_verdicts(project: Project) -> QuerySet[PileVerdict]:
    """One for each pile, in the order that the piles were added. For speed, `basis` is loaded only on use."""
    verdicts = PileVerdict.objects.filter(project=project, current=True)
    return verdicts.select_related("pile__bent", "reading").defer("basis").order_by("pile_id")
