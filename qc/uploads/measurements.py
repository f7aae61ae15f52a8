"""Readings of elements as a kind of upload."""

from collections import Counter
from functools import cache, partial
from typing import Any

from qc.changes.elements import save_readings
from qc.elements.columns import READINGS
from qc.elements.readings.reader import read_readings
from qc.elements.readings.recording import Recorder, subject_of
from qc.elements.readings.site_forms import FORM
from qc.elements.readings.wording import advice_on, described
from qc.piles.readings.recording import STANDINGS, Standing
from qc.roles import RECORDERS
from qc.tolerances.rulebook import Subject
from wharfsite.intake.report import Report
from wharfsite.projects.models import Project
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T
from wharfsite.uploads.kinds import File, Plan, UploadKind
from wharfsite.web.lists import ListColumn, verdict_badge
from wharfsite.web.pages import url
from wharfsite.web.telling import counted

_COLUMNS = (
    ListColumn(T("Element"), lambda entry: str(entry.record)),
    ListColumn(T("Verdict"), lambda entry: verdict_badge(entry.record.verdict)),
    ListColumn(T("Reading"), lambda entry: [described(entry.record), *advice_on(entry.record)], "wrap"),
    ListColumn(T("Spot"), lambda entry: entry.record.spot, "minor"),
    ListColumn(T("Standing"), lambda entry: STANDINGS[entry.standing], "minor"),
)


def _plan(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    """Judge the file's readings for the preview, with those that have not passed listed first."""
    recorder = Recorder(project, resent=True)

    @cache
    def registered(name: str) -> Subject | None:
        owner = recorder.find(name)
        return subject_of(owner) if owner else None

    for row in read_readings(file.sheets, recorder.book, report, registered):
        with row.reported_to(report):
            recorder.add(row.values)
    report.needs_rows(recorder.entries)
    new = [entry for entry in recorder.entries if entry.standing != Standing.ON_RECORD]
    counts = Counter(VERDICTS[Verdict(entry.record.verdict)] for entry in new)
    counts += Counter(STANDINGS[entry.standing] for entry in recorder.entries if entry.standing != Standing.FIRST)
    counts += Counter({T("New elements"): len(recorder.new_elements)})
    summary = tuple(T("{what}: {count}.", what=what, count=count) for what, count in counts.items())
    over_first = sorted(recorder.entries, key=lambda entry: entry.record.verdict == Verdict.WITHIN)
    not_passed = [verdict_badge(entry.record.verdict) for entry in new if entry.record.verdict != Verdict.WITHIN]
    verdicts = counted(T("Element readings"), not_passed)
    return Plan(summary, _COLUMNS, over_first, len(new), partial(save_readings, recorder), verdicts=lambda: verdicts)


KIND = UploadKind(
    T("Upload element readings"),
    T("Your own form will do. A row that gives the kind and sizes also registers an element that is new."),
    RECORDERS,
    (READINGS,),
    _plan,
    then=lambda upload: url("measurements", upload, query={"upload": upload.pk}),
    forms=(FORM,),
    register=("edit-elements", T("Elements")),
)
