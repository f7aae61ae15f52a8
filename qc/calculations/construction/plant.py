"""May this crane, lorry or stack stand on the new deck?"""

from collections import defaultdict
from dataclasses import fields
from datetime import timedelta
from itertools import pairwise

from django.db.models import Q
from django.utils import timezone

from design import models
from design.calculators.declaring import Calculator, Given, Value
from design.calculators.working import Working
from design.construction import standing
from design.construction.plant_on_deck import check_plant
from design.construction.slab import Slab, Spanning
from design.construction.standing import Patch
from design.recheck.inputs import Structure
from qc.calculations.rechecks.inputs import gather
from qc.findings.cases import latest_findings
from qc.models import Finding, Pour, Route
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from qc.tolerances.items import INSTALLED
from wharfsite.errors import BadInput
from wharfsite.projects.models import Project
from wharfsite.reporting import svg
from wharfsite.results import Exhibit
from wharfsite.text import T, Text, figure, some

_STRENGTH = Value("strength", T("Share of its design resistance that the deck has reached"), low=0.3, high=1)
_SHOWN_M = 24.0
_CURING = timedelta(days=28)  # the age at which a concrete's grade is defined


def _decked(project: Project) -> list[tuple[float, models.Bent]]:
    bents = models.Bent.in_line(project).exclude(bent_type=None).select_related("bent_type")
    return [(bent.place, bent) for bent in bents.exclude(bent_type__structure=Structure.DOLPHIN)]


def _across(bent: models.Bent) -> tuple[float, float]:
    assert bent.bent_type
    return bent.bent_type.start_b_m, bent.bent_type.start_b_m + bent.bent_type.length_m


def plan(project: Project, a_m: float, patches: list[Patch]) -> svg.Markup:
    """The deck near a place, with A to the right and B down. It is drawn in tenths of a metre."""
    near = [(place, bent) for place, bent in _decked(project) if abs(place - a_m) <= _SHOWN_M]
    edges = [b_m for _, bent in near for b_m in _across(bent)] + [b_m for patch in patches for b_m in patch.b]
    top = 10 * min(edges, default=0.0)
    foot = 10 * max(edges, default=20.0)
    parts = []
    for place, bent in near:
        parts.append(svg.line(*((10 * place, 10 * b_m) for b_m in _across(bent)), class_="built"))
        parts += [svg.text(bent.name, 10 * place, top - 6), svg.text(f"A {figure(place)}", 10 * place, foot + 14)]
    for b_m in models.DeckSupport.objects.filter(bent_type__in={bent.bent_type_id for _, bent in near}).values_list(
        "b_m", flat=True
    ):
        parts += [
            svg.line((10 * near[0][0], 10 * b_m), (10 * near[-1][0], 10 * b_m), class_="rule"),
            svg.text(f"B {figure(b_m)}", 10 * (a_m - _SHOWN_M) - 38, 10 * b_m + 4, "start"),
        ]
    for one in patches:
        size = {"width": 10 * (one.a[1] - one.a[0]), "height": 10 * (one.b[1] - one.b[0])}
        parts.append(svg.element("rect", x=10 * one.a[0], y=10 * one.b[0], class_="beyond", **size))
    return svg.drawing(T("Plan"), (10 * (a_m - _SHOWN_M) - 40, top - 20, 20 * _SHOWN_M + 60, foot - top + 40), *parts)


def _under(project: Project, whole: Patch) -> tuple[list[models.Bent], Slab]:
    segments = defaultdict(list)
    for place, bent in _decked(project):
        if bent.segment_id and _across(bent)[0] <= whole.b[0] and whole.b[1] <= _across(bent)[1]:
            segments[bent.segment_id].append((place, bent))
    rows = [row for row in segments.values() if row[0][0] <= whole.a[0] and whole.a[1] <= row[-1][0]]
    if len(rows) != 1:
        raise BadInput(
            T("The plant must stand wholly between the end bents of one segment, and within their cross beams.")
        )
    bents = [bent for _, bent in rows[0]]
    slabs = models.Slab.objects.filter(Q(segment=None) | Q(segment=bents[0].segment_id), project=project)
    if len(covering := slabs.filter(from_b_m__lte=whole.b[0], to_b_m__gte=whole.b[1])) != 1:
        raise BadInput(T("The plant must stand wholly on one slab. Enter the slab under Design."))
    values = {field.name: getattr(covering[0], field.name) for field in fields(Slab)}
    values["spanning"] = Spanning(values["spanning"])
    return bents, Slab(**values)


def _young_pours(project: Project, whole: Patch, strength: float) -> list[Text]:
    """A pour's date of reaching 5 MPa says nothing of its design strength, which is not assumed before 28 days."""
    if strength < 1:
        return []
    today = timezone.localdate()
    lacks = []
    for pour in Pour.objects.filter(project=project).order_by("id"):
        along = min(pour.from_a_m, pour.to_a_m), max(pour.from_a_m, pour.to_a_m)
        across = min(pour.from_b_m, pour.to_b_m), max(pour.from_b_m, pour.to_b_m)
        has_hardened = pour.strong_on is not None and today - pour.poured_on >= _CURING
        if whole.within(along, across) and not has_hardened:
            lacks.append(T("Pour {name} has not reached its strength. Enter the share that it has.", name=pour.name))
    return lacks


def _doubtful_elements(project: Project, bents: list[models.Bent], whole: Patch) -> list[Text]:
    """Open or refused findings on members in the bents that carry the plant, or in its segment and no bent."""
    places = {bent.pk: place for place, bent in _decked(project) if bent in bents}
    first_m = max(place for place in places.values() if place <= whole.a[0])
    last_m = min(place for place in places.values() if place >= whole.a[1])
    carrying = [bent for bent, place in places.items() if first_m <= place <= last_m]
    beneath = Q(element__bent__in=carrying) | Q(element__bent=None, element__segment=bents[0].segment_id)
    findings = Finding.objects.filter(beneath, element__kind__in=(*INSTALLED, "cast-concrete", "deck"))
    doubtful = [finding for finding in latest_findings(findings) if finding.route in ("", Route.REFUSAL)]
    if not doubtful:
        return []
    return [T("Elements beneath it have findings that are open or ended in refusal: {list}.", list=some(doubtful))]


def question(project: Project) -> Calculator:
    def work(w: Working, given: Given) -> None:
        kind, stances = standing.stances(given)
        patches = [patch for own in stances.values() for patch in own]
        a, b = (
            (min(ends), max(ends)) for ends in ([x for p in patches for x in p.a], [x for p in patches for x in p.b])
        )
        w.exhibits.append(Exhibit(T("Plan"), drawing=plan(project, given["a_m"], patches)))
        w.missing += _young_pours(project, Patch(a, b, 0), given["strength"])
        try:
            bents, slab = _under(project, Patch(a, b, 0))
            if (site := site_of(project)) is None:
                raise BadInput(NOT_SET_UP)
        except BadInput as lack:
            w.missing += lack.reasons
            return
        w.missing += _doubtful_elements(project, bents, Patch(a, b, 0))
        designs = gather(project, site, [bent.pk for bent in bents])
        row = sorted((one.design for one in designs.values()), key=lambda design: design.a_m)
        if any(second.a_m - first.a_m < 0.5 for first, second in pairwise(row)):
            w.missing.append(T("Two bents of the segment stand on one line."))
            return
        check_plant(w, row, slab, kind, stances, given["strength"])
        rows = tuple(
            (
                stance,
                f"{figure(p.a[0], 2)} – {figure(p.a[1], 2)}",
                f"{figure(p.b[0], 2)} – {figure(p.b[1], 2)}",
                round(p.kN, 1),
            )
            for stance, own in stances.items()
            for p in own
        )
        w.exhibits.append(Exhibit(T("Patches of load, with impact"), ("", "A (m)", "B (m)", "kN"), rows))

    first = _decked(project)[:3]
    example: Given = (
        {"a_m": round(first[-1][0] - 3.5, 1), "b_m": round(sum(_across(first[0][1])) / 2, 1)}
        if first
        else {"a_m": 0, "b_m": 0}
    )
    example |= {"model": "crawler-55", "hook_t": 10, "impact": 1.2, "strength": 1}
    inputs = (*standing.INPUTS[:5], _STRENGTH, *standing.INPUTS[5:], standing.PATCHES)
    return Calculator(
        "plant-on-deck",
        T("May this crane, lorry or stack stand on the new deck?"),
        ("13.0.11", "10.1.2", "3.2.10", "4.1"),
        inputs,
        example,
        work,
        needs_project=True,
    )
