"""Pages on which readings of elements are listed, typed in and withdrawn."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from design.models import Pile
from qc.actions.measurements import record_typed, withdraw
from qc.elements.columns import READINGS
from qc.elements.readings.recording import Recorder, subject_of
from qc.elements.readings.wording import advice_on, described, item_text, source_text
from qc.listings.columns import finding_links
from qc.listings.measurements import COLUMNS, MeasurementFilter, badges, newest_first, owner_link
from qc.models import Element, Finding, Measurement
from qc.roles import RECORDERS, SUPERVISORS
from qc.tolerances.columns import CONDITION
from qc.tolerances.items import Item, unit_of
from qc.tolerances.rulebook import Rulebook, Subject
from wharfsite.projects.models import Member
from wharfsite.reporting.reports import Section
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T
from wharfsite.web.fields import ReasonForm, form_of
from wharfsite.web.lists import Badge, Link, list_page, verdict_badge
from wharfsite.web.pages import as_typed, attempt, attempted, bound, dated, project_page, url
from wharfsite.web.telling import tell_saved


@project_page()
def measurement_list(request: HttpRequest, member: Member) -> HttpResponse:
    """The project's readings of elements, newest first, with filters and an export."""
    actions = []
    if member.role in RECORDERS:
        actions.append(Link(_("Enter a reading"), url("new-measurement", member)))
        actions.append(Link(_("Upload"), url("new-upload", member, "measurements")))
    records = newest_first().filter(project=member.project)
    back = url("quality", member)
    return list_page(request, _("Element readings"), records, COLUMNS, MeasurementFilter, actions=actions, back=back)


def _conditions(book: Rulebook, subject: Subject, key: str, item: Item) -> Collection[str]:
    """The conditions to choose from. There are none if the limit does not depend on one."""
    if key == "rail-level":
        return item.conditions
    if key in subject.bands or not any(book.rules(key, subject.kind)):
        return []
    in_the_rules = book.conditions(key, subject.kind)
    if in_the_rules and key in ("over-dredge", "installed-level"):
        return item.conditions
    return in_the_rules


def _form(request: HttpRequest, book: Rulebook, subject: Subject, key: str, item: Item) -> forms.Form:
    """It asks only what the limit of this item on this element depends on."""
    columns = []
    if conditions := _conditions(book, subject, key, item):
        choices: dict[object, Any] = {condition: CONDITION.choices[condition] for condition in conditions}
        columns.append(replace(CONDITION, required=True, choices=choices))
    size = getattr(subject, item.design, None)
    if item.design:
        columns.append(replace(READINGS.by_key["design"], required=True))
    columns += [replace(READINGS.by_key[name], unit=item.unit) for name in ("measured", "uncertainty")]
    columns += [READINGS.by_key[name] for name in ("spot", "measured_on", "remark")]
    form = form_of(columns, request.POST or None, {"design": size and f"{size:.12g}"} | request.GET.dict())
    form.fields["measured"].widget.attrs["autofocus"] = True
    return form


def _chooser(request: HttpRequest, items: dict[str, Item], key: str, found: bool) -> forms.Form:
    chosen = {"element": request.GET["element"], "item": key} if request.GET.get("element") else None
    chooser = forms.Form(chosen)
    widget = forms.HiddenInput if found else None
    chooser.fields["element"] = forms.CharField(label=_("Pile or element"), widget=widget)
    if found:
        choices = [(name, str(item.label)) for name, item in items.items()]
        chooser.fields["item"] = forms.ChoiceField(
            label=_("Item"), choices=choices, widget=forms.Select({"data-submit": True})
        )
    elif chooser.is_valid():
        chooser.add_error(
            "element", str(T("“{name}” is not among the {table}.", name=request.GET["element"], table=T("Elements")))
        )
    return chooser


def _items_offered(book: Rulebook, subject: Subject, wanted: str) -> dict[str, Item]:
    """The subject's usual items, and the one asked for if its kind has it at all."""
    asked_for = {key: item for key, item in book.items(subject.kind).items() if key == wanted}
    return book.offered(subject) | asked_for


def _next_item(items: dict[str, Item], key: str, work: str) -> str | None:
    """The next sampled item of the same work, so that one reading leads on to another."""
    keys = list(items)
    for later in keys[keys.index(key) + 1 :]:
        if items[later].sample and items[later].work == work:
            return later
    return None


@project_page(*RECORDERS)
def new_measurement(request: HttpRequest, member: Member) -> HttpResponse:
    """Choose an element and an item, and type a reading. Its verdict shows as it is typed."""
    recorder = Recorder(member.project, resent=False)
    name = request.GET.get("element", "").replace("\0", "")
    owner: Element | Pile | None = recorder.find(name) if name else None
    if owner is None:
        return render(request, "qc/measure.html", {"chooser": _chooser(request, {}, "", False)})
    subject = subject_of(owner)
    wanted = request.GET.get("item", "")
    items = _items_offered(recorder.book, subject, wanted)
    key = wanted if wanted in items else next(iter(items))
    form = _form(request, recorder.book, subject, key, items[key])
    fixed = {"element": owner.name, "item": key}
    owner_page = "element" if isinstance(owner, Element) else "pile"
    back = url(owner_page, member, owner.pk)

    def verdict_of(values: dict[str, Any]) -> list[object]:
        one = recorder.judged(values | fixed)
        return [[verdict_badge(one.verdict), described(one)], *advice_on(one)]

    if "typing" in request.POST:
        return as_typed(request, form, verdict_of)
    if saved := attempted(form, lambda values: record_typed(member, dated(request, values) | fixed)):
        said = T("{place}: {cause}", place=VERDICTS[Verdict(saved.verdict)], cause=described(saved))
        tell_saved(request, [Badge(saved.verdict, said)], advice_on(saved))
        if "another" in request.POST:
            same_again = {"condition": saved.condition, "design": f"{saved.design:.12g}"}
            return redirect(url("new-measurement", member, query=fixed | same_again))
        if following := _next_item(items, key, saved.work):
            return redirect(url("new-measurement", member, query=fixed | {"item": following}))
        return redirect(back)
    context = {"owner": owner, "back": back, "form": form, "usual": ("condition", "design", "measured")}
    return render(request, "qc/measure.html", context | {"chooser": _chooser(request, items, key, True)})


@project_page(posting=SUPERVISORS)
def measurement_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """One reading, with the rule that it was judged by. Here a supervisor can withdraw it."""
    one = get_object_or_404(Measurement, project=member.project, pk=pk)
    form = bound(ReasonForm, request)
    if attempt(form, lambda data: withdraw(member, one, data["reason"])):
        return redirect(request.path)
    facts = (
        (T("Element"), owner_link(one)),
        (T("Spot"), one.spot),
        (T("Design value"), one.design),
        (T("Measured value"), one.measured),
        (T("Unit"), unit_of(one.item)),
        (T("Uncertainty"), one.uncertainty),
        (T("Clause"), one.clause and source_text(one.clause)),
        (
            T("Version of the rules"),
            one.rules and Link(one.rules, url("rules", one, query={"version": one.rules.number})),
        ),
        (T("Date measured"), one.measured_on),
        (T("Who"), one.recorded_by.username),
        (T("File"), one.upload and Link(one.upload, url("upload", one, one.upload_id))),
        (T("Remark"), one.remark),
        (T("Withdrawn"), one.withdrawn_because),
        (T("Findings"), finding_links(Finding.objects.filter(project=member.project, subject=one.point))),
    )
    actions = []
    if member.role in RECORDERS:
        again = {
            "element": str(one),
            "item": one.item,
            "spot": one.spot,
            "condition": one.condition,
            "design": f"{one.design:.12g}",
        }
        actions.append(Link(_("Measure again"), url("new-measurement", member, query=again)))
    context = {
        "title": T("{place}: {cause}", place=one, cause=item_text(one.item, one.condition)),
        "state": badges(one),
        "actions": actions,
        "warnings": advice_on(one),
        "sections": [Section(described(one), facts=facts)],
        "form": form if member.role in SUPERVISORS and not one.withdrawn_by_id else None,
        "form_title": _("Withdraw"),
        "buttons": [("withdraw", _("Withdraw"))],
        "noted": one,
    }
    return render(request, "qc/record.html", context)
