"""A list and a form for each table of a register."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from wharfsite.errors import NotAllowed, WrongState
from wharfsite.intake.columns import Column
from wharfsite.intake.writing import spelled
from wharfsite.projects.models import Member
from wharfsite.projects.trail import require
from wharfsite.records import services
from wharfsite.records.filters import filter_for
from wharfsite.records.tables import Register, Table
from wharfsite.web.fields import form_field
from wharfsite.web.lists import Link, ListColumn, list_page
from wharfsite.web.pages import as_typed, attempt, project_page, url, version_field
from wharfsite.web.telling import news_since, tell_saved

_MOST_LISTED = 150  # of the records that a link may name; with more, the name is typed


def table_urls(register: Register) -> list[URLPattern]:
    """Pages named edit-TABLE (its list, or its one record), edit-TABLE-new and edit-TABLE-one."""
    patterns = []
    for table in register.tables:
        shared = {"register": register, "table": table}
        patterns.append(path(f"{table.name}/", _list if table.identity else _edit, shared, name=f"edit-{table.name}"))
        if table.identity:
            patterns.append(path(f"{table.name}/new/", _edit, shared, name=f"edit-{table.name}-new"))
            patterns.append(path(f"{table.name}/<int:pk>/", _edit, shared, name=f"edit-{table.name}-one"))
    return patterns


@project_page()
def _list(request: HttpRequest, member: Member, register: Register, table: Table) -> HttpResponse:
    def value(column: Column, record: Any) -> object:
        shown = spelled(column, table.value(record, column.key))
        linked = column.key == table.identity[-1]
        return Link(shown, url(table.page or f"edit-{table.name}-one", member, record.pk)) if linked else shown

    keys = table.listed if table.listed and "export" not in request.GET else table.spec.by_key
    columns = [
        ListColumn(column.heading, partial(value, column), "number" if column.numeric else "")
        for column in (table.spec.by_key[key] for key in keys)
    ]
    columns[1:1] = table.derived.values()
    actions = [Link(_("Add"), url(f"edit-{table.name}-new", member))]
    actions += [Link(_("Upload"), url("new-upload", member, register.upload))] if register.upload else []
    extras = {"intro": table.intro, "back": url(register.overview, member)}
    extras |= {"actions": actions} if member.role in register.roles else {}
    return list_page(request, table.spec.title, table.records(member.project), columns, filter_for(table), **extras)


def _form(member: Member, table: Table, data: Any, initial: dict[str, Any]) -> forms.Form:
    form = forms.Form(data, initial=initial)
    for column in table.spec.columns:
        field = form_field(column)
        if column.key in table.links and column.key not in table.made_on_mention:
            names = table.links[column.key].records(member.project).values_list("name", "name")[: _MOST_LISTED + 1]
            if len(names) <= _MOST_LISTED:
                shared = {name: getattr(field, name) for name in ("label", "required", "help_text")}
                field = forms.TypedChoiceField(choices=[("", "—"), *names], empty_value=None, **shared)
        vars(field)["heading"] = table.headings.get(column.key)
        form.fields[column.key] = field
    form.fields["version"] = version_field()
    return form


def _defaults(table: Table) -> dict[str, Any]:
    fields = table.model._meta.concrete_fields
    return {field.name: field.get_default() for field in fields if field.has_default() and field.name != "rake"}


@project_page()
def _edit(
    request: HttpRequest, member: Member, register: Register, table: Table, pk: int | None = None
) -> HttpResponse:
    records = table.records(member.project)
    posted = request.method == "POST"
    record = get_object_or_404(records, pk=pk) if pk is not None else None if table.identity else records.first()
    if posted or (table.identity and not record):
        require(member.role, register.roles)
    back = url(f"edit-{table.name}" if table.identity else register.overview, member)
    initial = table.values(record) if record else _defaults(table) | request.GET.dict()
    initial["version"] = table.version(record) if record or not table.identity else None
    deleting = pk is not None and "delete" in request.POST
    form = forms.Form({}) if deleting else _form(member, table, request.POST if posted else None, initial)
    saved = list[Any]()

    def save(values: dict[str, Any]) -> Any:
        try:
            return services.save_record(member, register, table, values, pk)
        except NotAllowed as refusal:  # the role may save, so the reason belongs on the form, with what was typed
            raise WrongState(*refusal.reasons) from refusal

    def act(values: dict[str, Any]) -> None:
        if deleting:
            services.delete_record(member, register, table, pk or 0, request.POST.get("version"))
        else:
            saved.append(save(values))

    if "typing" in request.POST and table.remarks:
        return as_typed(request, form, lambda values: table.remarks_on(save(values)))
    started = timezone.now()
    if attempt(form, act):
        if deleting:
            messages.success(request, _("Deleted."))
        else:
            tell_saved(request, table.remarks_on(saved[0]), news_since(member.project, started))
        if "another" in request.POST:
            following = table.following(saved[0]) if saved else {}
            return redirect(f"{request.path}?{urlencode(request.GET.dict() | dict(following))}")
        own = url(table.page, member, saved[0].pk) if saved and table.page else None
        return redirect(own or (back if table.identity else url(register.then, member)))
    if deleting:
        messages.error(request, " ".join(map(str, form.non_field_errors())))
        return redirect(request.path)
    frozen = record and table.frozen(record)
    context = {
        "table": table,
        "record": record,
        "form": form,
        "back": back,
        "may_edit": member.role in register.roles and not frozen,
        "frozen": frozen,
        "remarks": table.remarks_on(record) if record else (),
    }
    return render(request, "records/edit.html", context)
