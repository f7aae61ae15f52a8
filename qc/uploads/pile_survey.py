"""A pile survey as a kind of upload."""

from collections import Counter
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from design.models import Pile
from design.spellings import Spellings
from qc.changes.refresh import refresh
from qc.models import Stage
from qc.piles.offsets.columns import SURVEY
from qc.piles.readings.provenance import footing_fields, footing_named
from qc.piles.readings.recording import STANDINGS, Entry, Standing, prepare, record
from qc.roles import RECORDERS
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.report import Report
from wharfsite.projects.models import Project
from wharfsite.results import Verdict
from wharfsite.text import T, Text
from wharfsite.uploads.kinds import File, Options, Plan, UploadKind
from wharfsite.web.lists import ListColumn, verdict_badge
from wharfsite.web.telling import counted


class ReadingOptions(Options):
    """What goes with any reading: its stage, and the control and instrument that it rests on."""

    stage = forms.ChoiceField(label=_("Stage"), choices=Stage.choices, initial=Stage.CLAMPED, required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields |= footing_fields(self.project)

    def clean_stage(self) -> str:
        """A blank stage means after clamping."""
        return self.cleaned_data["stage"] or Stage.CLAMPED.value


class SurveyOptions(ReadingOptions):
    measured_on = forms.DateField(
        label=_("Date measured"),
        help_text=_("For rows with no date of their own. Blank means today."),
        required=False,
        widget=forms.DateInput({"type": "date"}),
    )


_COLUMNS = (
    ListColumn(_("Row"), lambda entry: entry.row, "number minor"),
    ListColumn(_("Pile"), lambda entry: entry.reading.pile),
    ListColumn("ΔA (mm)", lambda entry: entry.judgement.offset_a_mm, "number"),
    ListColumn("ΔB (mm)", lambda entry: entry.judgement.offset_b_mm, "number"),
    ListColumn(_("Limit (mm)"), lambda entry: entry.judgement.limit and entry.judgement.limit.value, "number minor"),
    ListColumn(_("Verdict"), lambda entry: verdict_badge(entry.judgement.verdict)),
    ListColumn(_("Verticality (mm/m)"), lambda entry: entry.judgement.verticality_mm_per_m, "number minor"),
    ListColumn(_("Date measured"), lambda entry: entry.reading.measured_on, "minor"),
    ListColumn(_("Standing"), lambda entry: STANDINGS[entry.standing], "minor"),
)


def _plan(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    return plan_readings(project, read_table(file.sheets, SURVEY, report), options, report)


def _stage_summary(stage: str, new: list[Entry]) -> Text:
    verdicts = Counter(entry.judgement.verdict for entry in new if entry.record.stage == stage)
    counts = {"count": verdicts.total(), "within": verdicts[Verdict.WITHIN], "over": verdicts[Verdict.OVER]}
    if stage == Stage.CLAMPED:
        return T("{count} new readings after clamping: {within} within their limits, {over} over.", **counts)
    return T("{count} new provisional readings after driving: {within} within their limits, {over} over.", **counts)


def _summary(entries: list[Entry], new: list[Entry], stage: str) -> tuple[Text, ...]:
    """The new readings of each stage, or that there are none of `stage`; then how many meet an earlier reading."""
    stages = {entry.record.stage for entry in new} or {stage}
    lines = [_stage_summary(one, new) for one in sorted(stages)]
    standings = Counter(entry.standing for entry in entries)
    for standing, label in STANDINGS.items():
        if standings[standing] and standing != Standing.FIRST:
            lines.append(T("{what}: {count}.", what=label, count=standings[standing]))
    return tuple(lines)


def plan_readings(
    project: Project, rows: list[Row], options: dict[str, Any], report: Report, is_part: bool = False
) -> Plan:
    """Judge rows of a pile survey for the preview. `is_part` says that their file holds other records too."""
    stage = options.get("stage", Stage.CLAMPED.value)
    day = date.fromisoformat(options["measured_on"]) if "measured_on" in options else None
    entries = prepare(project, rows, stage, day, report, footing_named(project, options), is_part)
    new = [entry for entry in entries if entry.standing != Standing.ON_RECORD]
    over_first = sorted(entries, key=lambda entry: entry.judgement.verdict == Verdict.WITHIN)
    not_passed = [verdict_badge(entry.judgement.verdict) for entry in new if entry.judgement.verdict != Verdict.WITHIN]
    return Plan(
        _summary(entries, new, stage),
        _COLUMNS,
        over_first,
        len(new),
        lambda trail, upload: refresh(trail, record(trail, entries, upload)),
        verdicts=lambda: counted(T("Pile offsets"), not_passed),
    )


def mentions_of_piles(project: Project, words: Counter[str]) -> list[int]:
    """How often a file names each scheduled pile that it names at all."""
    spellings = Spellings(Pile.objects.filter(project=project).values_list("name", flat=True))
    return [count for word, count in words.items() if spellings.find(word)]


def _likeness(project: Project, words: Counter[str]) -> float:
    """Points that name piles are a survey, and no control network."""
    names_piles = mentions_of_piles(project, words) or any(word.startswith("桩") for word in words)
    return 1.0 if names_piles else 0.0


KIND = UploadKind(
    T("Upload a pile survey"),
    T(
        "Each pile's name with its X, Y and level, or with its offsets. Your own form will do. Nothing is "
        "saved until you have seen the preview."
    ),
    RECORDERS,
    (SURVEY,),
    _plan,
    options=SurveyOptions,
    likeness=_likeness,
)
