"""A list and a form for each table of a register."""

from collections.abc import Callable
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
from wharfsite.web.pages import as_typed, attempt, attempted, project_page, url, version_field
from wharfsite.web.telling import news_since, tell_saved

_MOST_LISTED = 150  # of the records that a link may name; with more, the name is typed


def table_urls(register: Register) -> list[URLPattern]:
    """Pages named edit-TABLE (its list, or its one record), edit-TABLE-new and edit-TABLE-one."""
    patterns = []
    for table in register.tables:
        shared = {"register": register, "table": table}
        view = _list if table.identity else _edit
        patterns.append(path(f"{table.name}/", view, shared, name=f"edit-{table.name}"))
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
    columns = []
    for key in keys:
        column = table.spec.by_key[key]
        style = "number" if column.numeric else ""
        columns.append(ListColumn(column.heading, partial(value, column), style))
    # What is worked out comes straight after the first column.
    columns[1:1] = table.derived.values()
    actions = [Link(_("Add"), url(f"edit-{table.name}-new", member))]
    if register.upload:
        actions.append(Link(_("Upload"), url("new-upload", member, register.upload)))
    extras: dict[str, Any] = {"intro": table.intro, "back": url(register.overview, member)}
    if member.role in register.roles:
        extras["actions"] = actions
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


def _record_to_edit(member: Member, table: Table, pk: int | None) -> Any:
    """The record asked for, or the only one of its table. None if the form is for a new one."""
    records = table.records(member.project)
    if pk is not None:
        return get_object_or_404(records, pk=pk)
    return None if table.identity else records.first()


def _initial(request: HttpRequest, table: Table, record: Any) -> dict[str, Any]:
    """What the form starts with. For a new record, the address may give values."""
    initial = table.values(record) if record else _defaults(table) | request.GET.dict()
    initial["version"] = table.version(record) if record or not table.identity else None
    return initial


def _back(member: Member, register: Register, table: Table) -> str:
    page = f"edit-{table.name}" if table.identity else register.overview
    return url(page, member)


def _next_address(request: HttpRequest, member: Member, register: Register, table: Table, saved: Any) -> str:
    """Where to go after a change. `saved` is None if the record was deleted."""
    if "another" in request.POST:
        following = table.following(saved) if saved else {}
        return f"{request.path}?{urlencode(request.GET.dict() | dict(following))}"
    if saved and table.page:
        return url(table.page, member, saved.pk)
    if table.identity:
        return _back(member, register, table)
    return url(register.then, member)


def _delete(request: HttpRequest, member: Member, register: Register, table: Table, pk: int) -> HttpResponse:
    form = forms.Form({})  # it has no fields, and only gathers the reasons of a refusal
    if "typing" in request.POST and table.remarks:
        return _remarks_as_typed(request, form, table, partial(_save, member, register, table, pk))
    version = request.POST.get("version")
    if attempt(form, lambda values: services.delete_record(member, register, table, pk, version)):
        messages.success(request, _("Deleted."))
        return redirect(_next_address(request, member, register, table, None))
    messages.error(request, " ".join(map(str, form.non_field_errors())))
    return redirect(request.path)


def _save(member: Member, register: Register, table: Table, pk: int | None, values: dict[str, Any]) -> Any:
    try:
        return services.save_record(member, register, table, values, pk)
    except NotAllowed as refusal:  # the role may save, so the reason belongs on the form, with what was typed
        raise WrongState(*refusal.reasons) from refusal


def _remarks_as_typed(
    request: HttpRequest, form: forms.Form, table: Table, save: Callable[[dict[str, Any]], Any]
) -> HttpResponse:
    return as_typed(request, form, lambda values: table.remarks_on(save(values)))


def _edit_page(
    request: HttpRequest, member: Member, register: Register, table: Table, record: Any, form: forms.Form
) -> HttpResponse:
    frozen = record and table.frozen(record)
    context = {
        "table": table,
        "record": record,
        "form": form,
        "back": _back(member, register, table),
        "may_edit": member.role in register.roles and not frozen,
        "frozen": frozen,
        "remarks": table.remarks_on(record) if record else (),
    }
    return render(request, "records/edit.html", context)


@project_page()
def _edit(
    request: HttpRequest, member: Member, register: Register, table: Table, pk: int | None = None
) -> HttpResponse:
    """Any member may look at a record. Only the register's roles may start, save or delete one."""
    posted = request.method == "POST"
    record = _record_to_edit(member, table, pk)
    if posted or (table.identity and not record):
        require(member.role, register.roles)
    if pk is not None and "delete" in request.POST:
        return _delete(request, member, register, table, pk)
    data = request.POST if posted else None
    form = _form(member, table, data, _initial(request, table, record))
    save = partial(_save, member, register, table, pk)
    if "typing" in request.POST and table.remarks:
        return _remarks_as_typed(request, form, table, save)
    started = timezone.now()
    if saved := attempted(form, save):
        tell_saved(request, table.remarks_on(saved), news_since(member.project, started))
        return redirect(_next_address(request, member, register, table, saved))
    return _edit_page(request, member, register, table, record, form)
