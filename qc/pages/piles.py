"""Pages of piles' offsets: the lists, one pile, a new reading, and the decisions on limits and readings."""

from html import escape
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from design.models import Pile
from design.piles import PILE_KINDS, PileKind, rake_text
from qc.actions import piles as actions
from qc.actions.piles import record_typed
from qc.listings.columns import VERDICT_COLUMNS, offset_text, pile_link, verdict_badges
from qc.listings.filters import ReadingFilter, VerdictFilter
from qc.models import PileReading
from qc.pages.pile_forms import LimitForm, ReadingForm
from qc.piles.driving.hazards import warnings_for
from qc.piles.offsets.verdicts import ITEMS
from qc.piles.readings.provenance import FOOTING_KEYS, footing_of, on_moved_marks
from qc.piles.readings.recording import STANDINGS, Standing
from qc.piles.readings.verdicts import basis_of, current_verdicts, working_of
from qc.roles import DESIGNERS, RECORDERS, SUPERVISORS
from wharfsite.database import rows_at_once
from wharfsite.intake.report import LEAVE_OUT, Report
from wharfsite.projects.models import Member, Project
from wharfsite.reporting.svg import Markup
from wharfsite.uploads.pages import posted_answers
from wharfsite.web.fields import ReasonForm
from wharfsite.web.lists import Badge, Link, ListColumn, Table, list_page
from wharfsite.web.pages import as_typed, attempt, attempted, bound, dated, form_page, posted_id, project_page, url
from wharfsite.web.telling import tell_saved


def _remark(reading: PileReading) -> object:
    if reading.withdrawn_by_id:
        return [Badge("stale", _("Withdrawn")), reading.withdrawn_because]
    return reading.remark


_READING_COLUMNS = (
    ListColumn(_("Date measured"), lambda reading: reading.measured_on),
    ListColumn(_("Stage"), lambda reading: reading.get_stage_display()),
    ListColumn(_("Axes"), lambda reading: "A, B" if reading.on_construction_grid else "X, Y"),
    ListColumn("X / A (m)", lambda reading: reading.first_m, "number"),
    ListColumn("Y / B (m)", lambda reading: reading.second_m, "number"),
    ListColumn("H (m)", lambda reading: reading.level_m, "number"),
    ListColumn(_("Measured rake"), lambda reading: rake_text(reading.rake) if reading.rake else None),
    ListColumn(_("Measured direction"), lambda reading: reading.direction_deg, "number"),
    ListColumn(_("Verticality (mm/m)"), lambda reading: reading.verticality_mm_per_m, "number"),
    ListColumn(_("Control network"), lambda reading: reading.control and reading.control.name),
    ListColumn(_("Instrument"), lambda reading: reading.instrument and reading.instrument.name),
    ListColumn(_("Who"), lambda reading: reading.recorded_by.username),
    ListColumn(_("File"), lambda r: r.upload and Link(f"{r.upload} : {r.row}", url("upload", r, r.upload_id))),
    ListColumn(
        _("Remark"),
        _remark,
        "wrap",
    ),
)


def _readings(project: Project) -> QuerySet[PileReading]:
    readings = PileReading.objects.filter(project=project).select_related(
        "pile", "recorded_by", "upload", "control", "instrument"
    )
    return readings.defer("upload__account", "control__result").order_by("-id")


@project_page()
def pile_list(request: HttpRequest, member: Member) -> HttpResponse:
    """Each pile's current verdict. A column is added while any reading rests on a mark that has moved."""
    actions = [Link(_("Enter a reading"), url("new-reading", member))] if member.role in RECORDERS else []
    actions.append(Link(_("All readings"), url("readings", member)))
    flagged = on_moved_marks(member.project)
    moved = ListColumn(_("Control"), lambda v: Badge("stale", _("Mark moved")) if v.reading_id in flagged else None)
    columns = (*VERDICT_COLUMNS, moved) if flagged else VERDICT_COLUMNS
    return list_page(
        request, _("Pile offsets"), current_verdicts(member.project), columns, VerdictFilter, actions=actions
    )


@project_page()
def reading_list(request: HttpRequest, member: Member) -> HttpResponse:
    """Every reading of a pile, newest first, whether or not it counts."""
    columns = (ListColumn(_("Pile"), lambda reading: pile_link(reading.pile)), *_READING_COLUMNS)
    return list_page(
        request, _("All readings"), _readings(member.project), columns, ReadingFilter, back=url("piles", member)
    )


@project_page()
def pile_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A pile's verdict with its working, and its readings, agreed limits and findings."""
    pile = get_object_or_404(Pile, project=member.project, pk=pk)
    verdict = pile.verdicts.filter(current=True).first()

    def standing(reading: PileReading) -> list[object]:
        may_withdraw = member.role in SUPERVISORS and not reading.withdrawn_by_id
        return [
            Badge("done", _("Counts")) if verdict and verdict.reading_id == reading.pk else None,
            Link(_("Withdraw"), url("withdraw-reading", member, reading.pk)) if may_withdraw else None,
        ]

    context = {
        "pile": pile,
        "kind": PILE_KINDS[PileKind(pile.kind)],
        "rake": rake_text(pile.rake),
        "verdict": verdict,
        "footing": verdict and footing_of(verdict),
        "basis": verdict and basis_of(verdict),
        "working": verdict and working_of(verdict),
        "readings": Table((ListColumn("", standing), *_READING_COLUMNS), _readings(member.project).filter(pile=pile)),
        "limits": [(agreed, ITEMS[agreed.item]) for agreed in pile.agreed_limits.select_related("agreed_by")],
        "findings": pile.findings.order_by("-number"),
        "warnings": warnings_for(pile, None),
        "may_record": member.role in RECORDERS,
        "may_agree": member.role in DESIGNERS,
    }
    return render(request, "qc/pile.html", context)


def _tell_verdict(request: HttpRequest, reading: PileReading) -> None:
    """That of the pile, which a reading that is outranked leaves as it was."""
    verdict = reading.pile.verdicts.get(current=True)
    warnings = list(footing_of(verdict).get("warnings", ()))
    if verdict.reading_id != reading.pk:
        warnings.append(STANDINGS[Standing.OUTRANKED])
    tell_saved(request, [[reading.pile.name, *verdict_badges(verdict), offset_text(verdict)]], warnings)


def _name_options(project: Project) -> Markup:
    """Every pile's name, for the browser to suggest. A template's loop is too slow for this."""
    names = rows_at_once(Pile.objects.filter(project=project).order_by("id"), "name")
    return Markup("".join(f'<option value="{escape(name)}">' for (name,) in names))


@project_page(*RECORDERS)
def new_reading(request: HttpRequest, member: Member) -> HttpResponse:
    """Type one reading. Its verdict shows as it is typed, and a doubt about it is asked on the form."""
    form = bound(ReadingForm, request, project=member.project, initial=request.GET.dict())
    report = Report({key: answer for key, answer in posted_answers(request).items() if answer != LEAVE_OUT})

    def verdict_of(data: dict[str, Any]) -> list[object]:
        reading = record_typed(member, data, data["stage"], report)
        verdict = reading.verdicts.filter(current=True).first() if reading else None
        if not verdict:
            return [question.cause for question in report.open_questions]
        return [[*verdict_badges(verdict), offset_text(verdict)], *footing_of(verdict)["warnings"]]

    if "typing" in request.POST:
        return as_typed(request, form, verdict_of)
    if saved := attempted(form, lambda data: record_typed(member, dated(request, data), data["stage"], report)):
        _tell_verdict(request, saved)
        carried_over = ("stage", *FOOTING_KEYS)  # to the next reading
        kept = {key: form.cleaned_data[key] for key in carried_over if form.cleaned_data.get(key)}
        return redirect(url("pile", member, saved.pile_id, query=kept))
    context = {
        "form": form,
        "names": _name_options(member.project),
        "questions": report.questions.values(),
        "hidden": LEAVE_OUT,
    }
    unusual = [field for field in form if field.name not in form.usual]
    return render(request, "qc/reading.html", context | {"unusual": unusual, "unfold": any(f.value() for f in unusual)})


@project_page(*DESIGNERS)
def agree_limit(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A designer agrees a limit for one pile in place of the code's, or restores the code's."""
    pile = get_object_or_404(Pile, project=member.project, pk=pk)
    form = bound(LimitForm, request)
    if "restore" in request.POST:
        actions.restore_limit(member, get_object_or_404(pile.agreed_limits, pk=posted_id(request, "restore")))
    elif not attempt(form, lambda data: actions.agree_limit(member, pile, **data)):
        return form_page(request, f"{_('Agree a limit')} · {pile.name}", form, back=url("pile", member, pk))
    return redirect(url("pile", member, pk))


@project_page(*SUPERVISORS)
def withdraw_reading(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A supervisor withdraws a reading that was entered in error, with a reason."""
    reading = get_object_or_404(PileReading, project=member.project, pk=pk)
    form = bound(ReasonForm, request)
    back = url("pile", member, reading.pile_id)
    if attempt(form, lambda data: actions.withdraw_reading(member, reading, data["reason"])):
        return redirect(back)
    intro = _("For a reading entered in error. It stays on record, and the pile is judged as if it had not been taken.")
    title = f"{_('Withdraw')} · {reading} · {reading.measured_on}"
    return form_page(request, title, form, intro=intro, submit=_("Withdraw"), back=back)
