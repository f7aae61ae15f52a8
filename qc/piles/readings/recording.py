"""From rows of a survey, uploaded or typed, to readings on record."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

from django.utils import timezone

from design.models import Pile
from design.piles import ScheduledPile
from qc.models import PileReading
from qc.pile_reading import Reading
from qc.piles.offsets.checksum import Judge
from qc.piles.offsets.columns import DRIVEN, OFFSET_KEYS, STAGE, stage_in
from qc.piles.offsets.doubts import Found
from qc.piles.offsets.geometry import Site
from qc.piles.offsets.reader import match_rows
from qc.piles.offsets.verdicts import Judgement, judge_pile
from qc.piles.readings.provenance import Footing
from qc.piles.readings.verdicts import NOT_SET_UP, agreed_limits, counting, precedence, site_of
from qc.project_rules.versions import in_force
from qc.queries import among
from qc.tolerances.rulebook import Rulebook
from wharfsite.errors import WrongState
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.text import T, verbatim
from wharfsite.uploads.models import Upload

_FEW_ROWS = 200
_NEAR_M = 60.0


class Standing(StrEnum):
    """How a new reading stands to those of its pile that are on record."""

    FIRST = "first"
    SUPERSEDES = "supersedes"
    OUTRANKED = "outranked"
    ON_RECORD = "on-record"


STANDINGS = {
    Standing.FIRST: T("First reading"),
    Standing.SUPERSEDES: T("Supersedes an earlier reading"),
    Standing.OUTRANKED: T("Kept, but a later reading counts"),
    Standing.ON_RECORD: T("Already on record"),
}


@dataclass(frozen=True)
class Entry:
    """A reading that is about to be recorded, and how it will stand."""

    row: int
    reading: Reading
    judgement: Judgement
    standing: Standing
    record: PileReading = field(repr=False)


def _schedule_for(
    project: Project, rows: list[Row], site: Site, report: Report, datum_m: float
) -> dict[str, ScheduledPile]:
    """A few rows that plainly lie on the piles which they name need only the piles near those. Any doubt needs all."""
    piles = Pile.objects.filter(project=project)
    names = {row.values["pile"] for row in rows}
    if 0 < len(rows) <= _FEW_ROWS and all(isinstance(name, str) and name.isprintable() for name in names):
        places = list(piles.filter(name__in=names).values_list("a_m", flat=True))
        if len(places) == len(names):
            near = Pile.schedule_of(piles.filter(a_m__range=(min(places) - _NEAR_M, max(places) + _NEAR_M)))
            # Matching alters rows and asks questions, so the trial has copies and a report of its own.
            trial = Report()
            copies = [replace(row, values=dict(row.values)) for row in rows]
            match_rows(copies, near, site, trial, datum_m)
            if not trial.blocked:
                return near
    return Pile.schedule_of(piles)


def _stage_of(row: Row, chosen: str, report: Report) -> str:
    """The stage that the row, its offsets' heading or the sheet's title names, unless the user says otherwise."""
    headings = [heading.text for key in ("x_m", "a_m", *OFFSET_KEYS) for heading, _ in row.written(key)[:1]]
    said = next(filter(None, map(stage_in, [*headings, row.text(STAGE.key)])), chosen) if row.block else chosen
    if said == chosen:
        return chosen
    labels = {value: names[0] for value, names in STAGE.choices.items()}
    cause = T("The sheet names its stage: {stage}. Which counts?", stage=labels[said])
    options = {str(value): verbatim(label) for value, label in labels.items()}
    assumed = said if said == DRIVEN else None  # only the provisional stage is taken unasked
    return report.ask(f"stage:{said}", cause, options, assumed=assumed) or chosen


def prepare(
    project: Project,
    rows: list[Row],
    stage: str,
    day: date | None,
    report: Report,
    footing: Footing,
    is_part: bool = False,
) -> list[Entry]:
    """Each row's reading, judged and ready to save. Nothing is saved here. Raises WrongState before set-up.

    `day` dates the rows that have no date of their own; without it they are dated today.
    With `is_part`, the rows are driving records that also hold offsets.
    """
    site = site_of(project)
    if site is None or not (scheduled := _schedule_for(project, rows, site, report, footing.datum_m)):
        raise WrongState(NOT_SET_UP)
    today = timezone.localdate()
    version, book = in_force(project)
    judge = _judge_for(project, site, book)
    found = match_rows(rows, scheduled, site, report, footing.datum_m, judge, is_part)
    piles, earlier = _on_record(project, [reading.pile for _, reading in found])
    _note_undated(found, day or today, report)
    entries = []
    for row, reading in found:
        pile = piles[reading.pile]
        is_dated = bool(reading.measured_on or day)
        reading = _dated(row, reading, day or today, today, report)
        values = dict(vars(reading))
        del values["pile"]
        record = PileReading(
            project_id=project.pk,
            pile=pile,
            stage=_stage_of(row, stage, report),
            rules_id=version,
            **values,
            **footing.fields(reading.measured_on or today),
        )
        record, standing = _standing(record, earlier[pile.pk], is_dated)
        judgement = judge(scheduled[pile.name], reading)
        entries.append(Entry(row.number, reading, judgement, standing, record))
    footing.remark(report, [entry.record for entry in entries])
    return entries


def _judge_for(project: Project, site: Site, book: Rulebook) -> Judge:
    """What judges a pile by the project's agreed limits and these rules."""
    limits = agreed_limits(project)
    ids = dict(Pile.objects.filter(pk__in=limits).values_list("name", "pk")) if limits else {}
    agreed_by_name = {name: limits[pk] for name, pk in ids.items()}

    def judge(pile: ScheduledPile, reading: Reading) -> Judgement:
        return judge_pile(pile, reading, site, agreed_by_name.get(pile.name, {}), book.own)

    return judge


def _on_record(project: Project, names: list[str]) -> tuple[dict[str, Pile], dict[int, list[PileReading]]]:
    """The named piles by name, and their earlier readings by pile id."""
    piles = {pile.name: pile for pile in among(Pile.objects.filter(project=project), project, "name", names)}
    earlier: dict[int, list[PileReading]] = defaultdict(list)
    for old in among(PileReading.objects.all(), project, "pile", [piles[name].pk for name in names]):
        earlier[old.pile_id].append(old)
    return piles, earlier


def _note_undated(found: list[Found], day: date, report: Report) -> None:
    if undated := sum(reading.measured_on is None for _, reading in found):
        report.note(T("Rows with no date of their own are dated {day}: {count} of them.", day=day, count=undated))


def _dated(row: Row, reading: Reading, otherwise: date, today: date, report: Report) -> Reading:
    """The reading with its own date, or else the one given. A date in the future is a fault."""
    day = reading.measured_on or otherwise
    if day > today:
        report.problem(row.place("measured_on"), T("The date {day} is in the future.", day=day))
    return reading if reading.measured_on else replace(reading, measured_on=day)


def _standing(new: PileReading, earlier: list[PileReading], dated: bool) -> tuple[PileReading, Standing]:
    """Sites send a growing sheet day after day. A row that repeats a reading on record is that reading."""

    def figures(reading: PileReading) -> Reading:
        day = reading.measured_on if dated else None
        return replace(reading.plain(""), remark="", measured_on=day)

    for old in earlier:
        adds_footing = (new.control_id and not old.control_id) or (new.instrument_id and not old.instrument_id)
        if old.stage == new.stage and figures(old) == figures(new) and not adds_footing:
            return old, Standing.ON_RECORD
    counts = counting(earlier).get(new.pile_id)
    if counts is None:
        return new, Standing.FIRST
    if precedence(new) > precedence(counts):
        return new, Standing.SUPERSEDES
    return new, Standing.OUTRANKED


def record(trail: Trail, entries: list[Entry], upload: Upload | None = None) -> set[int]:
    """Save those that are not on record yet. Gives the ids of their piles."""
    assert trail.user
    new = [entry for entry in entries if entry.standing != Standing.ON_RECORD]
    for entry in new:
        entry.record.recorded_by_id = trail.user.pk
        entry.record.recorded_at = trail.now
        entry.record.upload_id = upload.pk if upload else None
        entry.record.row = entry.row if upload else None
    trail.create_many([entry.record for entry in new])
    return {entry.record.pile_id for entry in new}
