"""Pages of pile driving: a pile's log, clearances between piles, and test sampling."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from design.models import Pile
from qc.listings.columns import finding_links, pile_link
from qc.models import DrivingRecord
from qc.piles.driving.clearance import NEAR_M
from qc.piles.driving.hazards import clashes, warnings_for
from qc.piles.driving.sampling import must_be_tested, samples
from qc.reports.piles import driving_log, plots
from qc.roles import RECORDERS
from wharfsite.intake.writing import Listing, write_workbook
from wharfsite.projects.models import Member
from wharfsite.reporting.reports import Section
from wharfsite.text import T, fixed, some
from wharfsite.web.lists import Badge, Link, verdict_badge
from wharfsite.web.pages import download, project_page, url


def _recording_actions(member: Member, pile: Pile, record: DrivingRecord | None) -> list[Link]:
    own = {"pile": pile.name}
    next_burst = round(max(pile.bursts.values_list("number", flat=True), default=0)) + 1
    if record:
        ending = Link(_("Edit"), url("edit-driving-records-one", member, record.pk))
    else:
        new = url("edit-driving-records-new", member, query=own | {"driven_on": timezone.localdate()})
        ending = Link(_("End of driving"), new)
    return [
        Link(_("Log a burst"), url("edit-bursts-new", member, query=own | {"number": next_burst})),
        ending,
        Link(T("Event"), url("edit-driving-events-new", member, query=own)),
        Link(T("Test"), url("edit-pile-tests-new", member, query=own)),
    ]


@project_page()
def pile_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A pile's driving log and plots, with what driving it may harm and its open findings."""
    pile = get_object_or_404(Pile, project=member.project, pk=pk)
    record = getattr(pile, "driving", None)
    actions = _recording_actions(member, pile, record) if member.role in RECORDERS else []
    context = {
        "title": T("{place}: {cause}", place=T("Driving log"), cause=pile.name),
        "state": record and verdict_badge(record.verdict),
        "actions": [*actions, Link(T("Pile offset"), url("pile", member, pk))],
        "warnings": [*warnings_for(pile, None), *finding_links(pile.findings.filter(closed_at=None))],
        "sections": [*driving_log(pile), *plots(pile)],
        "printed": "driving-log",
        "printed_id": pk,
        "noted": record or pile,
    }
    return render(request, "qc/record.html", context)


@project_page()
def record_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Lead from a driving record to its pile's log."""
    return redirect(url("driving", member, get_object_or_404(DrivingRecord, project=member.project, pk=pk).pile_id))


@project_page()
def clearances(request: HttpRequest, member: Member) -> HttpResponse:
    """Pairs of piles that may come near each other (JTJ 291-98 11.1.1), as a page or an xlsx."""
    found, unplaced = clashes(member.project)
    stages = (T("Neither is driven"), T("The first is still to be driven"), T("Both are driven"))
    headings = (T("Pile"), T("Pile"), T("At worst (m)"), T("As placed (m)"), T("Level (m)"), T("State"))
    figures = [
        (fixed(one.least_m, 3), fixed(one.nominal_m, 3), fixed(one.level_m, 1), stages[one.driven]) for one in found
    ]
    title = T("Clearances between piles")
    if request.GET.get("export") == "xlsx":
        listed = ((one.pile, one.other, *rest) for one, rest in zip(found, figures, strict=True))
        return download(write_workbook([Listing(title, headings, listed)]), f"{title}.xlsx")
    warnings = []
    if unplaced:
        warnings.append(T("Not checked, for lack of a toe level: {list}.", list=some(unplaced)))
    root = url("piles", member)
    rows = [
        (Link(one.pile, f"{root}{one.pile_id}/"), Link(one.other, f"{root}{one.other_id}/"), *rest)
        for one, rest in zip(found, figures, strict=True)
    ]
    context = {
        "title": title,
        "intro": T(
            "A surveyed pile is taken where it stands. Any other may lie anywhere within its limit, "
            "and lean 10 mm/m from "
            "its axis. Pairs that may come within {near} m are listed (JTJ 291-98 11.1.1).",
            near=NEAR_M,
        ),
        "actions": [Link(_("Export xlsx"), "?export=xlsx")],
        "warnings": warnings,
        "sections": [
            Section(
                T("{what}: {count}.", what=T("Pairs that may touch"), count=sum(one.least_m < 0 for one in found)),
                (),
                headings,
                rows,
            )
        ],
    }
    return render(request, "qc/record.html", context)


@project_page()
def sampling(request: HttpRequest, member: Member) -> HttpResponse:
    """Pile tests against the rates of JTS 240-2020, and the piles that need one whatever the rate."""
    rows = []
    for one in samples(member.project):
        state = Badge("done", T("Done")) if one.met else Badge("open", T("Not done"))
        rows.append((one.title, one.tested, one.needed, one.piles, state))
    headings = (T("Test"), T("Tested"), T("Needed"), T("Number of piles"), T("State"))
    sections = [Section(T("Sampling, by JTS 240-2020"), (), headings, rows)]
    owed = [(pile_link(pile),) for pile in must_be_tested(Pile.objects.filter(project=member.project))]
    if owed:
        sections.append(Section(T("Spliced or abnormal piles that need an integrity test"), (), (T("Pile"),), owed))
    actions = [Link(T("Pile tests"), url("edit-pile-tests", member))]
    return render(request, "qc/record.html", {"title": T("Test sampling"), "sections": sections, "actions": actions})
