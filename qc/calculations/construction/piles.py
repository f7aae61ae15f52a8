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
from qc.models import Burst, DrivingRecord, Finding, PileReading, PileVerdict, Route
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from wharfsite.projects.models import Project
from wharfsite.text import T


def _unsound(project: Project) -> set[int | None]:
    """The piles with a finding on a break or an integrity test that is open, or ended in refusal."""
    of_the_shaft = Q(subject__startswith="break ") | Q(subject__startswith="low-strain ")
    findings = latest_findings(Finding.objects.filter(of_the_shaft, project=project))
    return {finding.pile_id for finding in findings if finding.route in ("", Route.REFUSAL)}


def _free_pile(
    pile: Pile, designs: Designs, log: DrivingRecord | None, reading: PileReading | None, unsound: bool
) -> FreePile:
    """The pile at its worst: with the highest head and the greatest rake that are drawn or on record."""
    heads_m: list[float | None] = [pile.cutoff_level_m]
    mudline_m = None
    toe_m = None
    measured_rake = 0.0
    if log:
        heads_m.append(log.head_level_m)
        mudline_m = log.mudline_m
        toe_m = log.found_toe_m
    if reading:
        heads_m.append(reading.level_m)
        measured_rake = reading.rake or 0.0
    return FreePile(
        designs.pile(pile),
        head_m=max(level_m for level_m in heads_m if level_m is not None),
        mudline_m=mudline_m,
        rake=max(pile.rake, measured_rake),
        toe_m=toe_m,
        unsound=unsound,
    )


def _unclamped(project: Project, designs: Designs) -> Iterator[FreePile]:
    """Driven means read, or logged even in part. Clamped means dated so in its log, or read after clamping."""
    read = PileVerdict.objects.filter(project=project, current=True).exclude(reading=None)
    readings = {verdict.pile_id: verdict.reading for verdict in read.filter(provisional=True).select_related("reading")}
    logs = {log.pile_id: log for log in DrivingRecord.objects.filter(project=project).defer("stopping")}
    being_driven = set(Burst.objects.filter(project=project).values_list("pile", flat=True).distinct())
    driven = being_driven | logs.keys() | readings.keys()
    clamped = set(read.filter(provisional=False).values_list("pile", flat=True))
    clamped |= {pile for pile, log in logs.items() if log.clamped_on}
    unsound = _unsound(project)
    for pile in Pile.objects.filter(project=project).order_by("id"):
        if pile.pk in driven and pile.pk not in clamped:
            yield _free_pile(pile, designs, logs.get(pile.pk), readings.get(pile.pk), unsound=pile.pk in unsound)


def question(project: Project) -> Calculator:
    """The calculator that checks each free-standing pile in waves, current and wind (JTJ 291-98 11.2)."""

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
