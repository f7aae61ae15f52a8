"""Will the piles that are driven but not yet clamped stand the forecast?"""

from collections.abc import Iterator

from django.db.models import Q

from design.calculators.declaring import Calculator, Given
from design.calculators.working import Working
from design.construction.free_piles import INPUTS, FreePile, check_free_piles
from design.loading import Designs
from design.models import Pile
from design.recheck.inputs import BentDesign
from qc.findings.cases import latest_findings
from qc.models import Burst, DrivingRecord, Finding, PileVerdict, Route
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from wharfsite.projects.models import Project
from wharfsite.text import T


def _unsound(project: Project) -> set[int | None]:
    """The piles with a finding on a break or an integrity test that is open, or ended in refusal."""
    of_the_shaft = Q(subject__startswith="break ") | Q(subject__startswith="low-strain ")
    findings = latest_findings(Finding.objects.filter(of_the_shaft, project=project))
    return {finding.pile_id for finding in findings if finding.route in ("", Route.REFUSAL)}


def _unclamped(project: Project, designs: Designs) -> Iterator[FreePile]:
    """Driven means read, or logged even in part. Clamped means dated so in its log, or read after clamping."""
    read = PileVerdict.objects.filter(project=project, current=True).exclude(reading=None)
    readings = {verdict.pile_id: verdict.reading for verdict in read.filter(provisional=True).select_related("reading")}
    clamped = set(read.filter(provisional=False).values_list("pile", flat=True))
    logs = {log.pile_id: log for log in DrivingRecord.objects.filter(project=project).defer("stopping")}
    clamped |= {pile for pile, log in logs.items() if log.clamped_on}
    being_driven = set(Burst.objects.filter(project=project).values_list("pile", flat=True).distinct())
    unsound = _unsound(project)
    for pile in Pile.objects.filter(project=project).order_by("id"):
        log = logs.get(pile.pk)
        reading = readings.get(pile.pk)
        if pile.pk in clamped or not (log or reading or pile.pk in being_driven):
            continue
        heads = (pile.cutoff_level_m, log.head_level_m if log else None, reading.level_m if reading else None)
        yield FreePile(
            designs.pile(pile),
            head_m=max(level for level in heads if level is not None),
            mudline_m=log.mudline_m if log else None,
            rake=max(pile.rake, (reading and reading.rake) or 0.0),
            toe_m=log.found_toe_m if log else None,
            unsound=pile.pk in unsound,
        )


def question(project: Project) -> Calculator:
    def work(w: Working, given: Given) -> None:
        if (site := site_of(project)) is None:
            w.missing.append(NOT_SET_UP)
            return
        designs = Designs(project, site.turned)
        ground = BentDesign("", 0.0, (), m_kN_m4=designs.wharf.m_kN_m4, eta=designs.wharf.eta)
        check_free_piles(w, given, ground, list(_unclamped(project, designs)))

    example = {"water_m": 1.8, "height_m": 1.2, "period_s": 4, "speed_m_per_s": 1, "wind_m_per_s": 20, "bolt_mm": 20}
    title = T("Will the unclamped piles stand the forecast?")
    return Calculator("unclamped-piles", title, ("11.2", "G", "3.2.10"), INPUTS, example, work, needs_project=True)
