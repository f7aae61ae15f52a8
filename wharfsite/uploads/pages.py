"""Pages by which a file is sent, previewed, settled and saved."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from wharfsite.errors import BadInput, WrongState
from wharfsite.intake.ledger import USES
from wharfsite.intake.report import Question, Report
from wharfsite.projects.models import WRITERS, Member
from wharfsite.projects.trail import require
from wharfsite.storage import content_of
from wharfsite.text import T
from wharfsite.uploads import services
from wharfsite.uploads.forms import sending_form
from wharfsite.uploads.kinds import KIND_QUESTION, UNTOLD, Options, UploadKind, upload_kind
from wharfsite.uploads.models import Upload
from wharfsite.web.lists import PAGE_ROWS, Badge, Link, ListColumn, Table, list_page
from wharfsite.web.pages import attempted, bound, download, project_page, url
from wharfsite.web.telling import Told, tell

_MOST_FAULTS_SHOWN = 500


def _upload(member: Member, pk: int) -> Upload:
    return get_object_or_404(Upload, project=member.project, pk=pk)


def _state_badge(upload: Upload) -> Badge:
    return Badge("done", _("Saved")) if upload.saved_at else Badge("queued", _("Not saved"))


@project_page()
def upload_list(request: HttpRequest, member: Member) -> HttpResponse:
    """The project's uploads, saved or not, newest first."""
    columns = (
        ListColumn(_("File"), lambda upload: Link(upload.filename, url("upload", member, upload.pk)), "wrap"),
        ListColumn(_("Kind"), lambda upload: upload_kind(upload.kind).title, "minor"),
        ListColumn(_("State"), _state_badge),
        ListColumn(_("Who"), lambda upload: upload.created_by.username, "minor"),
        ListColumn(_("When"), lambda upload: upload.created_at),
    )
    actions = [Link(_("Upload a file"), url("any-upload", member))] if member.role in WRITERS else []
    uploads = (
        Upload.objects.filter(project=member.project).select_related("created_by").defer("account").order_by("-id")
    )
    return list_page(request, _("Uploads"), uploads, columns, actions=actions)


def _kinds_for(member: Member) -> dict[str, UploadKind]:
    kinds = {name: upload_kind(name) for name in settings.WHARFSITE_UPLOADS}
    return {name: kind for name, kind in kinds.items() if member.role in kind.roles}


@project_page()
def new(request: HttpRequest, member: Member, kind: str | None = None) -> HttpResponse:
    """With no kind, the one page that takes any file."""
    require(member.role, upload_kind(kind or UNTOLD).roles)
    form = bound(sending_form(kind), request, project=member.project, initial=request.GET.dict())
    if sent := attempted(form, lambda data: form.send(member, kind)):
        if sent.saved_at:
            messages.info(request, _("This file was saved before. Nothing has changed."))
        return redirect(url("upload", member, sent.pk))
    if kind is None:
        return render(request, "uploads/any.html", {"form": form, "kinds": _kinds_for(member)})
    return render(request, "uploads/new.html", {"form": form, "kind": upload_kind(kind), "name": kind})


@project_page()
def template(request: HttpRequest, member: Member, kind: str) -> HttpResponse:
    """An empty workbook with the tables of one kind of upload."""
    return download(services.template_of(upload_kind(kind)), f"{kind}-template.xlsx")


def posted_answers(request: HttpRequest) -> dict[str, str]:
    """Answers come as fields named "answer:" and the question's key."""
    fields = (name for name in request.POST if name.startswith("answer:") and len(name) < 300)
    return {name.removeprefix("answer:"): str(request.POST[name])[:300] for name in fields}


def _same_place(request: HttpRequest, member: Member, upload: Upload) -> str:
    """The preview's address, at the sheet and rows that were being looked at."""
    place = {}
    for name in ("sheet", "rows"):
        number = asked_number(request.GET, name)
        if number is not None:
            place[name] = number
    address = url("upload", member, upload.pk, query=place)
    return f"{address}#sheet" if place else address


def _act(request: HttpRequest, member: Member, upload: Upload) -> HttpResponse:
    try:
        if "discard" in request.POST:
            services.discard(member, upload)
            return redirect(url("uploads", member))
        if "save" in request.POST:
            services.save(member, upload, request.POST["save"])
            account = services.account_of(upload)
            tell(request, Told(account.tone, " ".join(map(str, (_("Saved."), *account.summary)))))
            return redirect(upload_kind(upload.kind).then(upload))
        if "options" in request.POST:
            _choose_options(request, member, upload)
        else:
            services.answer(member, upload, posted_answers(request))
    except (BadInput, WrongState) as refusal:
        messages.error(request, str(refusal.reasons[0]))
    return redirect(_same_place(request, member, upload))


def _choose_options(request: HttpRequest, member: Member, upload: Upload) -> None:
    form = (upload_kind(upload.kind).options or Options)(request.POST, project=member.project)
    if not form.is_valid():
        raise BadInput(
            *(T("{place}: {cause}", place=form[key].label, cause=form.errors[key][0]) for key in form.errors)
        )
    services.choose_options(member, upload, services.as_options(form.cleaned_data))


def asked_number(query: Mapping[str, Any], name: str) -> int | None:
    """A whole number from an address's query. None if it is absent, or is anything else."""
    text = query.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 9 else None


def _grouped(report: Report) -> list[tuple[Question, Question | None, list[Question]]]:
    """Each open question; where several are alike, the first with the one that settles all, and then the rest."""
    together = {question.like: question for question in report.like_questions}
    groups: dict[str, list[Question]] = defaultdict(list)
    for question in report.open_questions:
        group = question.like if question.like in together else question.key
        groups[group].append(question)
    return [(first, together.get(first.like), rest[:_MOST_FAULTS_SHOWN]) for first, *rest in groups.values()]


@project_page()
def preview(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """How a file is read and what saving it would do; or, once it is saved, how it was read."""
    upload = _upload(member, pk)
    if request.method == "POST":
        return _act(request, member, upload)
    context = {"upload": upload, "kind": upload_kind(upload.kind), "mine": upload.created_by_id == member.user_id}
    if upload.saved_at:
        return render(request, "uploads/preview.html", context | {"account": services.account_of(upload)})
    read = services.preview(upload)
    context |= {
        "read": read,
        "account": read.account,
        "problems": [fault for fault in read.report.faults if not hasattr(fault, "options")][:_MOST_FAULTS_SHOWN],
        "settled": [question for question in read.report.questions.values() if question.answer][:_MOST_FAULTS_SHOWN],
        "asked": _grouped(read.report),
        "grid": read.grid(asked_number(request.GET, "sheet"), asked_number(request.GET, "rows")),
        "uses": USES,
        "kinds": _kinds_for(member),
        "kind_question": KIND_QUESTION,
    }
    if options := upload_kind(upload.kind).options:
        context["options"] = options(initial=upload.options, project=member.project)
    if read.plan:
        page = Paginator(read.plan.lines, 2 * PAGE_ROWS).get_page(request.GET.get("page"))
        context |= {"page": page, "table": Table(read.plan.columns, page)}
        context["others"] = [Table(plan.columns, plan.lines[:_MOST_FAULTS_SHOWN]) for plan in read.plan.others]
    return render(request, "uploads/preview.html", context)


@project_page()
def original(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Download the file as it was sent."""
    upload = _upload(member, pk)
    return download(content_of(upload), upload.filename, "application/octet-stream")


@project_page()
def marked(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Download the file as an xlsx, with its faults marked."""
    upload = _upload(member, pk)
    return download(services.marked_copy(upload), f"{upload.filename.rsplit('.', 1)[0]}-marked.xlsx")
