"""The pages of the control survey: networks, their observations, and two small tools."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from survey.adjustment.network import KINDS, Kind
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
    """Its standing and its outcome. `current` holds the ids of the networks in force."""
    return [_state_badge(network, current), _outcome_badge(network)]


def _state_badge(network: ControlNetwork, current: set[int]) -> Badge:
    if network.accepted_at and network.pk in current:
        return Badge("done", _("Accepted"))
    if network.accepted_at:
        return Badge("replaced", _("Replaced"))
    if network.planned:
        return Badge("provisional", _("Pre-analysis only"))
    return Badge("provisional", _("Draft"))


def _outcome_badge(network: ControlNetwork) -> Badge | None:
    if network.failure:
        return Badge("failed", _("Cannot be adjusted"))
    if network.outcome:
        return Badge(network.outcome, sections.GRADE_OUTCOMES[Outcome(network.outcome)])
    return None


def _current(member: Member) -> set[int]:
    return set(in_force(member.project).values_list("id", flat=True))


@project_page()
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    """The project's networks, newest first, and the re-surveys and calibrations that are due."""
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
    """A network's result. A supervisor accepts it by posting here."""
    network = _network(member, pk)
    form = bound(AcceptForm, request)
    if attempt(form, lambda data: services.accept(member, network, **data)):
        messages.success(request, _("The network is accepted, and may now be used."))
        return redirect(request.path)
    analysis = analysis_of(network)
    is_draft = network.accepted_at is None
    may_accept = member.role in ACCEPTERS and is_draft
    obstacle = services.obstacle(network, member.user) if may_accept else None
    formats = {"csv": "CSV", "gsi": "GSI"} if Method(network.method).gives_heights_only else FORMATS
    context: dict[str, Any] = {
        "network": network,
        "facts": (METHODS[Method(network.method)], GRADES[network.grade], network.measured_on, network.instrument),
        "badges": _badges(network, _current(member)),
        "failure": failure_of(network),
        "observations": network.observations.count(),
        "may_edit": member.role in SURVEYORS and is_draft,
        "may_resurvey": member.role in SURVEYORS and not is_draft,
        "may_accept": may_accept,
        "obstacle": obstacle,
        "form": form,
        "formats": formats,
    }
    if analysis:
        first, *rest = sections.brief(analysis)
        # A residual's sources count the observations that were adjusted, in the order of booking.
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
    """Download the report or the points. The query's `type` is the file's extension."""
    network = _network(member, pk)
    extension = request.GET.get("type", "pdf")
    return download(export(network, extension), f"{network.name}.{extension}", "application/octet-stream")


@project_page()
def observation_list(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Every booked observation, excluded ones too, with who recorded it and from which file."""
    network = _network(member, pk)
    may_edit = member.role in SURVEYORS and not network.accepted_at

    def standing(one: NetworkObservation) -> list[object]:
        cells: list[object] = []
        label = _("Exclude")
        if one.excluded_by_id:
            cells += [Badge("stale", _("Excluded")), one.excluded_because]
            label = _("Include again")
        change = Link(label, url("exclude-observation", member, one.pk)) if may_edit else None
        return [*cells, change]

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
    """The columns of the observation table that the form offers for this method."""
    sight = ["slope_m", "zenith_deg"]
    heights = ["instrument_height_m", "target_height_m"]
    plane = ["direction_deg", "distance_m", "series", "back", "angle_deg", "azimuth_deg"]
    sigmas = ["sigma_sec", "sigma_mm"]
    if method == Method.LEVELLING:
        return ["dh_m", "length_km", "setups", "sigma_mm"]
    if method == Method.TRIGONOMETRIC:
        return [*sight, *heights, "distance_m", *sigmas]
    if method == Method.SPATIAL:
        return [*plane, *sight, *heights, "dh_m", "length_km", *sigmas]
    return [*plane, *sight, *sigmas]


def _observation_form(request: HttpRequest, network: ControlNetwork) -> forms.Form:
    """A pre-analysis has no values, so its form asks instead which kinds are to be observed."""
    keys = ["at", "to", *_typed_columns(Method(network.method))]
    planned = []
    if network.planned:
        planned = [KIND_OF_COLUMN[key] for key in keys if key in KIND_OF_COLUMN]
        keys = [key for key in keys if key not in KIND_OF_COLUMN]
    form = form_of([OBSERVATIONS.by_key[key] for key in keys], request.POST or None, request.GET.dict())
    form.fields["at"].required = True
    form.fields["at"].help_text = ""
    if planned:
        form.fields["planned"] = _planned_field(planned)
    return form


def _planned_field(kinds: list[Kind]) -> forms.Field:
    choices = [(kind.value, str(KINDS[kind])) for kind in kinds]
    return forms.MultipleChoiceField(
        label=_("To be observed"), choices=choices, widget=forms.CheckboxSelectMultiple({"class": "choices"})
    )


@project_page(*SURVEYORS)
def new_observation(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Type in one shot. The form then comes back with the same set-up, ready for the next target."""
    network = _network(member, pk)
    form = _observation_form(request, network)
    if attempt(form, lambda data: services.add_typed(member, network, data, data.get("planned", ()))):
        messages.success(request, _("Saved."))
        typed = form.cleaned_data
        kept = {key: typed[key] for key in ("at", "series", "instrument_height_m") if typed.get(key)}
        return redirect(url("new-observation", member, pk, query=kept))
    intro = _("Fill in what was observed to this target. Write angles as 107 48 30, or in decimal degrees.")
    return form_page(
        request, f"{_('Observations')} · {network.name}", form, intro=intro, back=url("network", member, pk), keeps=True
    )


@project_page(*SURVEYORS)
def exclude_observation(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Exclude an observation with a reason, or include it again if it is excluded."""
    one = get_object_or_404(NetworkObservation, project=member.project, pk=pk)
    back = url("network", member, one.network_id)
    again = one.excluded_by_id is not None
    form_class = forms.Form if again else ReasonForm
    form = bound(form_class, request)
    if attempt(form, lambda data: services.exclude(member, one, data.get("reason"))):
        return redirect(back)
    title = f"{one.plain.label} = {sections.value_of(one.plain)}"
    intro = one.excluded_because or _("It stays on record, and the report lists it with your reason.")
    submit = _("Include again") if again else _("Exclude")
    return form_page(request, title, form, intro=intro, submit=submit, back=back)


@project_page()
def advice(request: HttpRequest, member: Member) -> HttpResponse:
    """The grades and methods that JTJ 291-98 Appendix E lists for a distance from the shore."""
    form = form_of([tools.OFFSHORE], request.GET or None)
    given = attempted(form, lambda data: advise(data["offshore_m"]))
    answers = None
    if given:
        answers = [
            (_("Plane control"), list(given.control)),
            (_("Levelling"), [given.levelling]),
            (_("Positioning piles"), list(given.methods)),
            (_("Instruments"), list(given.instruments)),
        ]
        if given.notes:
            answers.append((_("Remark"), list(given.notes)))
    context = {
        "title": _("Which grade and method?"),
        "intro": _("By JTJ 291-98 Appendix E. Each line lists alternatives."),
    }
    return render(request, "survey/tool.html", context | {"form": form, "answers": answers})


def _both_notations(angle_deg: float) -> list[str]:
    return [dms(angle_deg, 5), f"{angle_deg:.9f}°"]


@project_page()
def conversion(request: HttpRequest, member: Member) -> HttpResponse:
    """Convert one point between latitude and longitude and the grid. The project's meridian is filled in."""
    form = form_of(
        tools.CONVERSION, request.GET or None, {"central_meridian_deg": central_meridian_deg(member.project)}
    )
    found = attempted(form, tools.convert)
    answers = None
    if found:
        answers = (
            (_("Latitude"), _both_notations(found["latitude_deg"])),
            (_("Longitude"), _both_notations(found["longitude_deg"])),
            ("X (m)", [fixed(found["x_m"], 4)]),
            ("Y (m)", [fixed(found["y_m"], 4)]),
        )
    context = {
        "title": _("Convert coordinates"),
        "intro": _("Between CGCS2000 latitude and longitude and the Gauss-Krüger grid."),
    }
    return render(request, "survey/tool.html", context | {"form": form, "answers": answers})
