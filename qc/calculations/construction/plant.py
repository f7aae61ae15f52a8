"""May this crane, lorry or stack stand on the new deck?"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import fields
from datetime import timedelta
from functools import partial
from itertools import pairwise
from typing import NamedTuple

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
_SHOWN_M = 24.0  # of the deck, to each side of the plant
_PER_M = 10  # the plan's units to a metre
_LEAST_SPACING_M = 0.5  # bents that are nearer stand on one line
_CURING = timedelta(days=28)  # the age at which a concrete's grade is defined


class _Placed(NamedTuple):
    a_m: float
    bent: models.Bent


def _decked(project: Project) -> list[_Placed]:
    """The bents that carry a deck, in their order along A."""
    bents = models.Bent.in_line(project).exclude(bent_type=None).select_related("bent_type")
    return [_Placed(bent.place, bent) for bent in bents.exclude(bent_type__structure=Structure.DOLPHIN)]


def _across(bent: models.Bent) -> tuple[float, float]:
    """B at the two ends of its cross beam, in m."""
    assert bent.bent_type
    return bent.bent_type.start_b_m, bent.bent_type.start_b_m + bent.bent_type.length_m


def _covers(outer: tuple[float, float], inner: tuple[float, float]) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def _drawn_bent(placed: _Placed, top: float, foot: float) -> list[svg.Markup]:
    """Its cross beam, with its name above the plan and its place below."""
    x = _PER_M * placed.a_m
    start_b_m, end_b_m = _across(placed.bent)
    return [
        svg.line((x, _PER_M * start_b_m), (x, _PER_M * end_b_m), class_="built"),
        svg.text(placed.bent.name, x, top - 6),
        svg.text(f"A {figure(placed.a_m)}", x, foot + 14),
    ]


def _drawn_supports(near: list[_Placed], left: float) -> list[svg.Markup]:
    """The lines on which the deck bears, from the first bent to the last, each with its B in the margin."""
    supports = models.DeckSupport.objects.filter(bent_type__in={placed.bent.bent_type_id for placed in near})
    parts = []
    for b_m in supports.values_list("b_m", flat=True):
        y = _PER_M * b_m
        parts.append(svg.line((_PER_M * near[0].a_m, y), (_PER_M * near[-1].a_m, y), class_="rule"))
        parts.append(svg.text(f"B {figure(b_m)}", left - 38, y + 4, "start"))
    return parts


def _drawn_patch(patch: Patch) -> svg.Markup:
    from_a_m, to_a_m = patch.a
    from_b_m, to_b_m = patch.b
    size = {"width": _PER_M * (to_a_m - from_a_m), "height": _PER_M * (to_b_m - from_b_m)}
    return svg.element("rect", x=_PER_M * from_a_m, y=_PER_M * from_b_m, class_="beyond", **size)


def plan(project: Project, a_m: float, patches: list[Patch]) -> svg.Markup:
    """The deck near a place, with A to the right and B down. It is drawn in tenths of a metre."""
    near = [placed for placed in _decked(project) if abs(placed.a_m - a_m) <= _SHOWN_M]
    edges_m: list[float] = []
    for placed in near:
        edges_m += _across(placed.bent)
    for patch in patches:
        edges_m += patch.b
    left = _PER_M * (a_m - _SHOWN_M)
    width = 2 * _PER_M * _SHOWN_M
    top = _PER_M * min(edges_m, default=0.0)
    foot = _PER_M * max(edges_m, default=20.0)

    parts = []
    for placed in near:
        parts += _drawn_bent(placed, top, foot)
    parts += _drawn_supports(near, left)
    parts += map(_drawn_patch, patches)
    with_margins = (left - 40, top - 20, width + 60, foot - top + 40)
    return svg.drawing(T("Plan"), with_margins, *parts)


def _bents_under(project: Project, whole: Patch) -> list[models.Bent]:
    """The bents of the one segment that the plant stands on, whose cross beams reach across it. Raises BadInput."""
    segments = defaultdict(list)
    for placed in _decked(project):
        if placed.bent.segment_id and _covers(_across(placed.bent), whole.b):
            segments[placed.bent.segment_id].append(placed)
    rows = [row for row in segments.values() if _covers((row[0].a_m, row[-1].a_m), whole.a)]
    if len(rows) != 1:
        raise BadInput(
            T("The plant must stand wholly between the end bents of one segment, and within their cross beams.")
        )
    return [placed.bent for placed in rows[0]]


def _slab_under(project: Project, segment: int | None, whole: Patch) -> Slab:
    """The one slab that the plant stands on: the segment's own, or one of the whole wharf. Raises BadInput."""
    slabs = models.Slab.objects.filter(Q(segment=None) | Q(segment=segment), project=project)
    from_b_m, to_b_m = whole.b
    covering = slabs.filter(from_b_m__lte=from_b_m, to_b_m__gte=to_b_m)
    if len(covering) != 1:
        raise BadInput(T("The plant must stand wholly on one slab. Enter the slab under Design."))
    values = {field.name: getattr(covering[0], field.name) for field in fields(Slab)}
    values["spanning"] = Spanning(values["spanning"])
    return Slab(**values)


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


def _carrying(project: Project, bents: list[models.Bent], whole: Patch) -> list[int]:
    """The ids of the bents from the last before the plant to the first beyond it."""
    from_a_m, to_a_m = whole.a
    places_m = {bent.pk: a_m for a_m, bent in _decked(project) if bent in bents}
    first_m = max(a_m for a_m in places_m.values() if a_m <= from_a_m)
    last_m = min(a_m for a_m in places_m.values() if a_m >= to_a_m)
    return [bent for bent, a_m in places_m.items() if first_m <= a_m <= last_m]


def _doubtful_elements(project: Project, bents: list[models.Bent], whole: Patch) -> list[Text]:
    """Open or refused findings on members in the bents that carry the plant, or in its segment and no bent."""
    carrying = _carrying(project, bents, whole)
    beneath = Q(element__bent__in=carrying) | Q(element__bent=None, element__segment=bents[0].segment_id)
    findings = Finding.objects.filter(beneath, element__kind__in=(*INSTALLED, "cast-concrete", "deck"))
    doubtful = [finding for finding in latest_findings(findings) if finding.route in ("", Route.REFUSAL)]
    if not doubtful:
        return []
    return [T("Elements beneath it have findings that are open or ended in refusal: {list}.", list=some(doubtful))]


def _outline(patches: list[Patch]) -> Patch:
    """The rectangle round all of the patches. It carries no load."""
    along_m = [a_m for patch in patches for a_m in patch.a]
    across_m = [b_m for patch in patches for b_m in patch.b]
    return Patch((min(along_m), max(along_m)), (min(across_m), max(across_m)), 0)


def _span_text(span_m: tuple[float, float]) -> str:
    start_m, end_m = span_m
    return f"{figure(start_m, 2)} – {figure(end_m, 2)}"


def _table_of(stances: Mapping[Text, Sequence[Patch]]) -> Exhibit:
    rows = []
    for stance, patches in stances.items():
        for patch in patches:
            rows.append((stance, _span_text(patch.a), _span_text(patch.b), round(patch.kN, 1)))
    return Exhibit(T("Patches of load, with impact"), ("", "A (m)", "B (m)", "kN"), tuple(rows))


def _work(project: Project, w: Working, given: Given) -> None:
    """Find what the plant stands on, and check that as it was built."""
    kind, stances = standing.stances(given)
    patches = [patch for own in stances.values() for patch in own]
    whole = _outline(patches)
    w.exhibits.append(Exhibit(T("Plan"), drawing=plan(project, given["a_m"], patches)))
    w.missing += _young_pours(project, whole, given["strength"])
    try:
        bents = _bents_under(project, whole)
        slab = _slab_under(project, bents[0].segment_id, whole)
    except BadInput as lack:
        w.missing += lack.reasons
        return
    if (site := site_of(project)) is None:
        w.missing.append(NOT_SET_UP)
        return
    w.missing += _doubtful_elements(project, bents, whole)

    gathered = gather(project, site, [bent.pk for bent in bents])
    row = sorted((inputs.design for inputs in gathered.values()), key=lambda design: design.a_m)
    if any(second.a_m - first.a_m < _LEAST_SPACING_M for first, second in pairwise(row)):
        w.missing.append(T("Two bents of the segment stand on one line."))
        return
    check_plant(w, row, slab, kind, stances, given["strength"])
    w.exhibits.append(_table_of(stances))


def _example_place(project: Project) -> Given:
    """A place on the project's own deck: a little short of its third bent, and midway across."""
    first_bents = _decked(project)[:3]
    if not first_bents:
        return {"a_m": 0, "b_m": 0}
    a_m = first_bents[-1].a_m - 3.5
    b_m = sum(_across(first_bents[0].bent)) / 2
    return {"a_m": round(a_m, 1), "b_m": round(b_m, 1)}


def question(project: Project) -> Calculator:
    """The calculator that checks the project's slab and bents, as built, under plant (JTJ 291-98 13.0.11)."""
    example = _example_place(project) | {"model": "crawler-55", "hook_t": 10, "impact": 1.2, "strength": 1}
    inputs = (*standing.INPUTS[:5], _STRENGTH, *standing.INPUTS[5:], standing.PATCHES)
    return Calculator(
        "plant-on-deck",
        T("May this crane, lorry or stack stand on the new deck?"),
        ("13.0.11", "10.1.2", "3.2.10", "4.1"),
        inputs,
        example,
        partial(_work, project),
        needs_project=True,
    )
