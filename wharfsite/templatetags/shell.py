"""Template filters and tags that every page has."""

import uuid
from datetime import date, datetime
from typing import Any

from django import forms, template
from django.utils import timezone
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString

from wharfsite import text
from wharfsite.notes.services import label_of, notes_on
from wharfsite.projects.models import WRITERS, ProjectRecord
from wharfsite.results import Step
from wharfsite.web import once, pages
from wharfsite.web.lists import Badge, Link, outcome_badge, section_table, verdict_badge

register = template.Library()
register.filter(section_table)


@register.simple_tag(takes_context=True)
def page(context: template.Context, name: str, *arguments: object) -> str:
    """The address of a page of the current project."""
    return pages.url(name, context["request"].member, *arguments)


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> SafeString:
    """Django's tag, with a key by which a form that is sent twice is saved once."""
    hidden = (("csrfmiddlewaretoken", context.get("csrf_token", "")), (once.FIELD, uuid.uuid4().hex))
    return format_html_join("", '<input type="hidden" name="{}" value="{}">', hidden)


@register.filter
def figure(value: float | None, places: int = 1) -> str:
    """A rounded number with no trailing zeros, or a dash for None."""
    return "—" if value is None else text.figure(value, places)


@register.filter
def worked(step: Step) -> str:
    """The result of a step, to about the figures that its numbers were printed with."""
    size = abs(step.value)
    if step.unit == "m":
        return text.figure(step.value, 4)
    if 1e-10 < size < 1e-3:
        return f"{step.value:.4g}"
    places = 1 if size >= 100 else 3
    return text.figure(step.value, places)


@register.filter
def share(value: float | None) -> str:
    """A utilisation. One just over 1 is never printed as 1.00."""
    if value is None:
        return "—"
    for places in range(2, 7):
        if value <= 1 or round(value, places) > 1:
            return f"{value:.{places}f}"
    return "1.00"


def _plain_cell(value: Any) -> Any:
    """A value that is not a link, a badge or a list, as it is printed. It is not yet escaped."""
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, float) and not isinstance(value, text.Fixed):
        return f"{value:.12g}"
    return "—" if value is None or value == "" else value


@register.filter
def cell(value: Any) -> SafeString:
    """Any value of a table as escaped HTML. Times are local, and a blank is a dash."""
    if isinstance(value, Link):
        return format_html('<a href="{}">{}</a>', value.address, cell(value.label))
    if isinstance(value, Badge):
        return format_html('<span class="state {}">{}</span>', value.kind, value.label)
    if isinstance(value, list):
        return format_html_join(" ", "{}", ((cell(item),) for item in value if item is not None))
    return conditional_escape(_plain_cell(value))


@register.filter
def table_rows(rows: list[list[tuple[object, str]]]) -> SafeString:
    """A template's loops are too slow for this. `cell` escapes each value, and the styles are our own."""
    lines = ("".join([f'<td class="{style}">{cell(value)}</td>' for value, style in row]) for row in rows)
    return SafeString("".join(f"<tr>{line}</tr>\n" for line in lines))


@register.filter
def verdict(value: str) -> SafeString:
    """The badge of a check's verdict."""
    return cell(verdict_badge(value))


@register.filter
def outcome(value: str) -> SafeString:
    """The badge of a whole result's outcome."""
    return cell(outcome_badge(value))


@register.filter
def control(field: forms.BoundField) -> SafeString:
    """A form field's input, with the style sheet's classes, marked if it has errors."""
    widget = field.field.widget
    if isinstance(widget, forms.RadioSelect | forms.CheckboxInput):
        return field.as_widget()
    style = "form-select" if isinstance(widget, forms.Select) else "form-control"
    if field.errors:
        style += " is-invalid"
    return field.as_widget(attrs={"class": style})


@register.inclusion_tag("wharfsite/progress.html", takes_context=True)
def job_progress(context: template.Context) -> dict[str, Any]:
    """The bar that follows the project's background work."""
    member = context["request"].member
    return {
        "progress": context["request"].progress,
        "address": pages.url("job-progress", member),
        "jobs": pages.url("jobs", member),
    }


@register.inclusion_tag("wharfsite/notes.html", takes_context=True)
def notes(context: template.Context, record: ProjectRecord) -> dict[str, Any]:
    """A record's comments and photographs, with a form for those who may add one."""
    request = context["request"]
    address = pages.url("add-note", record, label_of(record), record.pk) if request.member.role in WRITERS else None
    return {"request": request, "csrf_token": context.get("csrf_token"), "notes": notes_on(record), "address": address}


@register.simple_tag(takes_context=True)
def section(context: template.Context, name: str, label: str) -> SafeString:
    """A link of the project's menu, marked while one of its pages is shown."""
    address = page(context, name)
    path = context["request"].path
    here = path == address or (name != "dashboard" and path.startswith(address))
    return format_html('<a href="{}" aria-current="{}">{}</a>', address, "page" if here else "false", label)
