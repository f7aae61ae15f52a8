from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from wharfsite.errors import BadInput, WrongState
from wharfsite.projects.models import Member
from wharfsite.projects.trail import require
from wharfsite.storage import content_of
from wharfsite.uploads import services
from wharfsite.uploads.forms import sending_form
from wharfsite.uploads.kinds import upload_kind
from wharfsite.uploads.models import Upload
from wharfsite.web.lists import PAGE_ROWS, Badge, Link, ListColumn, Table, list_page
from wharfsite.web.pages import attempted, bound, download, project_page, url

_MOST_FAULTS_SHOWN = 500


def _upload(member: Member, pk: int) -> Upload:
    return get_object_or_404(Upload, project=member.project, pk=pk)


@project_page()
def upload_list(request: HttpRequest, member: Member) -> HttpResponse:
    columns = (
        ListColumn(_("File"), lambda upload: Link(upload.filename, url("upload", member, upload.pk)), "wrap"),
        ListColumn(_("Kind"), lambda upload: upload_kind(upload.kind).title, "minor"),
        ListColumn(_("State"), lambda u: Badge("done", _("Saved")) if u.saved_at else Badge("queued", _("Not saved"))),
        ListColumn(_("Who"), lambda upload: upload.created_by.username, "minor"),
        ListColumn(_("When"), lambda upload: upload.created_at),
    )
    kinds = {name: upload_kind(name) for name in settings.WHARFSITE_UPLOADS}
    actions = [
        Link(kind.title, url("new-upload", member, name)) for name, kind in kinds.items() if member.role in kind.roles
    ]
    uploads = (
        Upload.objects.filter(project=member.project).select_related("created_by").defer("account").order_by("-id")
    )
    return list_page(request, _("Uploads"), uploads, columns, actions=actions)


@project_page()
def new(request: HttpRequest, member: Member, kind: str) -> HttpResponse:
    require(member.role, upload_kind(kind).roles)
    form = bound(sending_form(kind), request, project=member.project, initial=request.GET.dict())
    if sent := attempted(form, lambda data: form.send(member, kind)):
        if sent.saved_at:
            messages.info(request, _("This file was saved before. Nothing has changed."))
        return redirect(url("upload", member, sent.pk))
    return render(request, "uploads/new.html", {"form": form, "kind": upload_kind(kind), "name": kind})


@project_page()
def template(request: HttpRequest, member: Member, kind: str) -> HttpResponse:
    return download(services.template_of(upload_kind(kind)), f"{kind}-template.xlsx")


def posted_answers(request: HttpRequest) -> dict[str, str]:
    """Answers come as fields named "answer:" and the question's key."""
    fields = (name for name in request.POST if name.startswith("answer:") and len(name) < 300)
    return {name.removeprefix("answer:"): str(request.POST[name])[:300] for name in fields}


def _act(request: HttpRequest, member: Member, upload: Upload) -> HttpResponse:
    try:
        if "discard" in request.POST:
            services.discard(member, upload)
            return redirect(url("uploads", member))
        if "save" in request.POST:
            services.save(member, upload, request.POST["save"])
            messages.success(request, " ".join(map(str, (_("Saved."), *services.account_of(upload).summary))))
            return redirect(upload_kind(upload.kind).then(upload))
        services.answer(member, upload, posted_answers(request))
    except (BadInput, WrongState) as refusal:
        messages.error(request, str(refusal.reasons[0]))
    return redirect(url("upload", member, upload.pk))


@project_page()
def preview(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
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
        "settled": [question for question in read.report.questions.values() if question.answer],
    }
    if read.plan:
        page = Paginator(read.plan.lines, 2 * PAGE_ROWS).get_page(request.GET.get("page"))
        context |= {"page": page, "table": Table(read.plan.columns, page)}
    return render(request, "uploads/preview.html", context)


@project_page()
def original(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    upload = _upload(member, pk)
    return download(content_of(upload), upload.filename, "application/octet-stream")


@project_page()
def marked(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    upload = _upload(member, pk)
    return download(services.marked_copy(upload), f"{upload.filename.rsplit('.', 1)[0]}-marked.xlsx")
