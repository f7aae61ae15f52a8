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
    grid, wharf = (model.objects.filter(project=project).first() for model in (ConstructionGrid, Wharf))
    if not (isinstance(grid, ConstructionGrid) and isinstance(wharf, Wharf)):
        return None
    return Site(grid.grid, Waters(wharf.waters), Directions(wharf.directions))


def precedence(reading: PileReading) -> tuple[bool, date, float]:
    """The later stage counts; within it the later day; within that the one recorded last."""
    return reading.stage == Stage.CLAMPED, reading.measured_on, reading.pk or float("inf")


def counting(readings: Iterable[PileReading]) -> dict[int, PileReading]:
    """The reading that counts, by pile."""
    return {reading.pile_id: reading for reading in sorted(readings, key=precedence) if reading.withdrawn_by_id is None}


def agreed_limits(project: Project) -> dict[int, dict[str, Limit]]:
    limits: dict[int, dict[str, Limit]] = defaultdict(dict)
    for agreed in AgreedLimit.objects.filter(project=project):
        limits[agreed.pile_id][agreed.item] = Limit(agreed.limit, AGREED, agreed.reason)
    return limits


def basis_of(verdict: PileVerdict) -> Basis:
    return from_stored(Basis, verdict.basis)


def working_of(verdict: PileVerdict) -> Result:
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
    """Supersede each verdict that no longer holds, and return the new ones."""
    project = trail.project
    version = rule_set(RULES).version
    readings = counting(among(PileReading.objects.all(), project, "pile", keys))
    current = {v.pile_id: v for v in among(PileVerdict.objects.filter(current=True), project, "pile", keys)}
    limits = agreed_limits(project)
    books = rulebooks(project)
    outdated = []
    fresh = []
    widened_by_their_reader = []
    for pile in among(Pile.objects.all(), project, "pk", keys).order_by("id"):
        scheduled = pile.scheduled
        reading = readings.get(pile.pk)
        old = current.get(pile.pk)
        own = books[reading.rules_id if reading else max(books, key=lambda pk: pk or 0)].own
        judged = judge_pile(
            scheduled, reading.plain(pile.name) if reading else None, site, limits.get(pile.pk, {}), own
        )
        basis = Basis(site, scheduled, judged, version)
        if old and old.reading_id == (reading and reading.pk) and basis_of(old) == basis:
            continue
        if old:
            old.pile = pile
            outdated.append(old)
            is_own = reading and trail.user and reading.recorded_by_id == trail.user.pk
            if is_own and reading and old.reading_id == reading.pk and widens(basis_of(old).judgement, judged):
                widened_by_their_reader.append(pile.name)
        fresh.append(
            PileVerdict(
                project_id=project.pk,
                pile=pile,
                reading_id=reading.pk if reading else None,
                verdict=judged.verdict.value,
                offset_a_mm=judged.offset_a_mm,
                offset_b_mm=judged.offset_b_mm,
                limit_mm=judged.limit.value if judged.limit else None,
                verticality_mm_per_m=judged.verticality_mm_per_m,
                share_of_limit=judged.share_of_limit,
                provisional=reading is not None and reading.stage == Stage.DRIVEN,
                basis=to_stored(basis),
                judged_at=trail.now,
            )
        )
    refuse_own_limit(widened_by_their_reader)
    trail.update_many(outdated, current=False)
    trail.create_many(fresh)
    return fresh


def current_verdicts(project: Project) -> QuerySet[PileVerdict]:
    verdicts = PileVerdict.objects.filter(project=project, current=True)
    return verdicts.select_related("pile__bent", "reading").defer("basis").order_by("pile_id")
