from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from survey.adjustment.network import KINDS
from survey.control import services, tools
from survey.control.adjusting import analysis_of, failure_of
from survey.control.exports import export
from survey.control.filters import ObservationFilter
from survey.control.marks import central_meridian_deg, due_dates, in_force
from survey.control.register import ACCEPTERS, SURVEYORS
from survey.formats.columns import OBSERVATIONS
from survey.formats.tables import KIND_OF_COLUMN
from survey.formats.writing import FORMATS
from survey.grades.advice import advise
from survey.grades.tables import GRADES, METHODS, Method
from survey.models import ControlNetwork, NetworkObservation
from survey.reporting import sections
from wharfsite.intake.angles import dms
from wharfsite.projects.models import Member
from wharfsite.results import Outcome
from wharfsite.text import fixed
from wharfsite.web.fields import ReasonForm, comment_field, form_of
from wharfsite.web.lists import Badge, Link, ListColumn, Table, list_page
from wharfsite.web.pages import attempt, attempted, bound, download, form_page, project_page, url

_SUSPECTS_OFFERED = 3


class AcceptForm(forms.Form):
    comment = comment_field()
    fingerprint = forms.CharField(widget=forms.HiddenInput)


def _network(member: Member, pk: int) -> ControlNetwork:
    return get_object_or_404(ControlNetwork, project=member.project, pk=pk)


def _badges(network: ControlNetwork, current: set[int]) -> list[Badge | None]:
    if network.accepted_at:
        state = Badge("done", _("Accepted")) if network.pk in current else Badge("replaced", _("Replaced"))
    else:
        state = Badge("provisional", _("Pre-analysis only") if network.planned else _("Draft"))
    graded = Badge(network.outcome, sections.GRADE_OUTCOMES[Outcome(network.outcome)]) if network.outcome else None
    return [state, Badge("failed", _("Cannot be adjusted")) if network.failure else graded]


def _current(member: Member) -> set[int]:
    return set(in_force(member.project).values_list("id", flat=True))


@project_page()
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    current = _current(member)
    columns = (
        ListColumn(_("Name"), lambda network: Link(network.name, url("network", member, network.pk)), "wrap"),
        ListColumn(_("Method"), lambda network: METHODS[network.method], "minor"),
        ListColumn(_("Grade"), lambda network: GRADES[network.grade], "minor"),
        ListColumn(_("Date measured"), lambda network: network.measured_on, "minor"),
        ListColumn(_("State"), lambda network: _badges(network, current), "wrap"),
    )
    networks = ControlNetwork.objects.filter(project=member.project).defer("result").order_by("-measured_on", "-id")
    context = {
        "networks": Table(columns, networks),
        "due": due_dates(member.project),
        "may_edit": member.role in SURVEYORS,
    }
    return render(request, "survey/overview.html", context)


@project_page(posting=ACCEPTERS)
def network_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    network = _network(member, pk)
    form = bound(AcceptForm, request)
    if attempt(form, lambda data: services.accept(member, network, **data)):
        messages.success(request, _("The network is accepted, and may now be used."))
        return redirect(request.path)
    analysis = analysis_of(network)
    is_draft = network.accepted_at is None
    may_accept = member.role in ACCEPTERS and is_draft
    context: dict[str, Any] = {
        "network": network,
        "facts": (METHODS[Method(network.method)], GRADES[network.grade], network.measured_on, network.instrument),
        "badges": _badges(network, _current(member)),
        "failure": failure_of(network),
        "observations": network.observations.count(),
        "may_edit": member.role in SURVEYORS and is_draft,
        "may_resurvey": member.role in SURVEYORS and not is_draft,
        "may_accept": may_accept,
        "obstacle": services.obstacle(network, member.user) if may_accept else None,
        "form": form,
        "formats": {"csv": "CSV", "gsi": "GSI"} if Method(network.method).gives_heights_only else FORMATS,
    }
    if analysis:
        first, *rest = sections.brief(analysis)
        used = list(network.observations.filter(excluded_by=None).order_by("id").values_list("id", flat=True))
        context |= {
            "brief": [first, sections.drawn(analysis), *rest],
            "details": list(sections.details(analysis)),
            "needs_a_reason": services.needs_a_reason(analysis),
            "suspects": [
                (r, [used[index] for index in r.sources]) for r in analysis.adjustment.suspects[:_SUSPECTS_OFFERED]
            ],
        }
    return render(request, "survey/network.html", context)


@project_page()
def network_file(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    network = _network(member, pk)
    extension = request.GET.get("type", "pdf")
    return download(export(network, extension), f"{network.name}.{extension}", "application/octet-stream")


@project_page()
def observation_list(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    network = _network(member, pk)
    may_edit = member.role in SURVEYORS and not network.accepted_at

    def standing(one: NetworkObservation) -> list[object]:
        change = Link(
            _("Include again") if one.excluded_by_id else _("Exclude"), url("exclude-observation", member, one.pk)
        )
        return [
            *[Badge("stale", _("Excluded")), one.excluded_because] * bool(one.excluded_by_id),
            change if may_edit else None,
        ]

    columns = (
        ListColumn(_("Kind"), lambda one: KINDS[one.kind]),
        ListColumn(_("Point"), str),
        ListColumn(_("Value"), lambda one: sections.value_of(one.plain), "number"),
        ListColumn("", standing, "wrap"),
        ListColumn("σ", lambda one: fixed(one.sigma, 2), "number minor"),
        ListColumn(_("Who"), lambda one: one.recorded_by.username, "minor"),
        ListColumn(
            _("File"),
            lambda o: o.upload and Link(f"{o.upload} : {o.row or ''}", url("upload", o, o.upload_id)),
            "minor",
        ),
    )
    observations = network.observations.select_related("recorded_by", "upload").defer("upload__account").order_by("id")
    actions = [Link(_("Add"), url("new-observation", member, pk))] if may_edit else []
    title = f"{_('Observations')} · {network.name}"
    return list_page(
        request, title, observations, columns, ObservationFilter, actions=actions, back=url("network", member, pk)
    )


def _typed_columns(method: Method) -> list[str]:
    shot = ("slope_m", "zenith_deg", "instrument_height_m", "target_height_m")
    if method == Method.LEVELLING:
        return ["dh_m", "length_km", "setups", "sigma_mm"]
    if method == Method.TRIGONOMETRIC:
        return [*shot, "distance_m", "sigma_sec", "sigma_mm"]
    plane = ["direction_deg", "distance_m", "series", "back", "angle_deg", "azimuth_deg"]
    return [
        *plane,
        *(shot if method == Method.SPATIAL else shot[:2]),
        *["dh_m", "length_km"] * (method == Method.SPATIAL),
        "sigma_sec",
        "sigma_mm",
    ]


@project_page(*SURVEYORS)
def new_observation(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    network = _network(member, pk)
    keys = ["at", "to", *_typed_columns(Method(network.method))]
    planned = [KIND_OF_COLUMN[key] for key in keys if key in KIND_OF_COLUMN] if network.planned else []
    keys = [key for key in keys if not (network.planned and key in KIND_OF_COLUMN)]
    form = form_of([OBSERVATIONS.by_key[key] for key in keys], request.POST or None, request.GET.dict())
    form.fields["at"].required = True
    form.fields["at"].help_text = ""
    if planned:
        choices = [(kind.value, str(KINDS[kind])) for kind in planned]
        form.fields["planned"] = forms.MultipleChoiceField(
            label=_("To be observed"), choices=choices, widget=forms.CheckboxSelectMultiple({"class": "choices"})
        )
    if attempt(form, lambda data: services.add_typed(member, network, data, data.get("planned", ()))):
        messages.success(request, _("Saved."))
        kept = {key: value for key in ("at", "series", "instrument_height_m") if (value := form.cleaned_data.get(key))}
        return redirect(url("new-observation", member, pk, query=kept))
    intro = _("Fill in what was observed to this target. Write angles as 107 48 30, or in decimal degrees.")
    return form_page(
        request, f"{_('Observations')} · {network.name}", form, intro=intro, back=url("network", member, pk), keeps=True
    )


@project_page(*SURVEYORS)
def exclude_observation(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    one = get_object_or_404(NetworkObservation, project=member.project, pk=pk)
    back = url("network", member, one.network_id)
    again = one.excluded_by_id is not None
    form = bound(forms.Form if again else ReasonForm, request)
    if attempt(form, lambda data: services.exclude(member, one, data.get("reason"))):
        return redirect(back)
    title = f"{one.plain.label} = {sections.value_of(one.plain)}"
    intro = one.excluded_because or _("It stays on record, and the report lists it with your reason.")
    return form_page(request, title, form, intro=intro, submit=_("Include again") if again else _("Exclude"), back=back)


@project_page()
def advice(request: HttpRequest, member: Member) -> HttpResponse:
    form = form_of([tools.OFFSHORE], request.GET or None)
    given = attempted(form, lambda data: advise(data["offshore_m"]))
    answers = given and (
        (_("Plane control"), list(given.control)),
        (_("Levelling"), [given.levelling]),
        (_("Positioning piles"), list(given.methods)),
        (_("Instruments"), list(given.instruments)),
        *([(_("Remark"), list(given.notes))] if given.notes else []),
    )
    context = {
        "title": _("Which grade and method?"),
        "intro": _("By JTJ 291-98 Appendix E. Each line lists alternatives."),
    }
    return render(request, "survey/tool.html", context | {"form": form, "answers": answers})


@project_page()
def conversion(request: HttpRequest, member: Member) -> HttpResponse:
    form = form_of(
        tools.CONVERSION, request.GET or None, {"central_meridian_deg": central_meridian_deg(member.project)}
    )
    found = attempted(form, tools.convert)
    answers = found and (
        *(
            (label, [dms(found[key], 5), f"{found[key]:.9f}°"])
            for key, label in (("latitude_deg", _("Latitude")), ("longitude_deg", _("Longitude")))
        ),
        ("X (m)", [fixed(found["x_m"], 4)]),
        ("Y (m)", [fixed(found["y_m"], 4)]),
    )
    context = {
        "title": _("Convert coordinates"),
        "intro": _("Between CGCS2000 latitude and longitude and the Gauss-Krüger grid."),
    }
    return render(request, "survey/tool.html", context | {"form": form, "answers": answers})
