"""A file of points and observations as a kind of upload. It adds to a draft network."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from survey.adjustment.network import KINDS, ROLES, Kind, Observation, Point, Role
from survey.control.adjusting import queue_changed
from survey.control.register import CONTROL, SURVEYORS
from survey.control.services import book, refuse_unless_open
from survey.control.tables import NETWORKS, POINTS
from survey.formats import columns
from survey.formats.building import Builder, merged
from survey.formats.reading import has_own_format, read_network
from survey.models import ControlNetwork
from survey.reporting.sections import value_of
from wharfsite.errors import BadInput
from wharfsite.intake.report import Place, Report
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.records.batch import Batch
from wharfsite.text import T, figure
from wharfsite.uploads.kinds import File, Options, Plan, UploadKind
from wharfsite.uploads.models import Upload
from wharfsite.web.lists import ListColumn
from wharfsite.web.pages import url


class NetworkOptions(Options):
    points = forms.ChoiceField(
        label=_("The file's coordinates are"),
        required=False,
        choices=(("", _("As the file says")), ("known", _("Known")), ("approximate", _("Only approximate"))),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        drafts = ControlNetwork.objects.filter(project=self.project, accepted_at=None).order_by("-id")
        self.fields["network"] = forms.ChoiceField(
            label=_("Control network"), choices=list(drafts.values_list("id", "name"))
        )


class _Line(NamedTuple):
    row: int | None
    kind: object
    names: str
    value: object
    source: object


_COLUMNS = (
    ListColumn(_("Row"), lambda line: line.row, "number minor"),
    ListColumn(_("Kind"), lambda line: line.kind),
    ListColumn(_("Point"), lambda line: line.names),
    ListColumn(_("Value"), lambda line: line.value, "wrap"),
)


def _new_observations(builder: Builder, network: ControlNetwork) -> list[tuple[Observation, int | None]]:
    """Those not on record yet. A set of directions or a correlated group is on record only as a whole."""
    on_record = {one.plain._replace(series="") for one in network.observations.all()}
    groups: dict[object, list[int]] = defaultdict(list)
    booked = builder.network.observations
    for index, one in enumerate(booked):
        groups[
            (one.series, one.at if one.kind == Kind.DIRECTION else "")
            if one.kind == Kind.DIRECTION or one.covariances
            else index
        ].append(index)
    old = {
        i for group in groups.values() if all(booked[i]._replace(series="") in on_record for i in group) for i in group
    }
    return [pair for index, pair in enumerate(zip(booked, builder.rows, strict=True)) if index not in old]


def _new_points(builder: Builder, network: ControlNetwork, taken_as: str) -> Iterator[Point]:
    on_record = {point.name: point.plain for point in network.points.all()}
    for point in builder.network.points.values():
        if taken_as:
            point = point.held() if taken_as == "known" else point._replace(plane=None, height=None)
        plane, height = (None if role == Role.UNKNOWN else role for role in (point.plane, point.height))
        point = point._replace(plane=plane, height=height)
        with builder.at(Place()):
            if (whole := merged(on_record.get(point.name), point)) != on_record.get(point.name):
                yield whole


def _point_line(point: Point) -> _Line:
    figures = ", ".join(
        f"{axis} {figure(value, 4)}" for axis, value in zip("XYH", point[1:4], strict=True) if value is not None
    )
    return _Line(None, ROLES[point.plane or point.height or Role.UNKNOWN], point.name, figures, point)


def _plan(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    if "network" not in options:
        raise BadInput(T("Choose the control network that the file belongs to. Add one first, if there is none."))
    network = ControlNetwork.objects.filter(project=project, pk=options["network"]).first()
    if network is None:
        raise BadInput(T("The record no longer exists."))
    builder = read_network(file.content, report)
    observations = _new_observations(builder, network)
    points = list(_new_points(builder, network, options.get("points", "")))
    refuse_unless_open(network, len(observations))
    if builder.format:
        report.note(T("The file is {format}.", format=builder.format))
    summary = [
        T(
            "For {name}: {points} points and {count} observations.",
            name=network.name,
            points=len(points),
            count=len(observations),
        )
    ]
    summary += [
        T("{what}: {count}.", what=KINDS[kind], count=count)
        for kind, count in Counter(o.kind for o, _ in observations).items()
    ]
    if repeated := len(builder.network.observations) - len(observations):
        summary.append(T("{what}: {count}.", what=T("Already on record"), count=repeated))
    lines = [*map(_point_line, points)]
    lines += [
        _Line(row, KINDS[o.kind], " → ".join(filter(None, (o.back, o.at, o.to))), value_of(o), o)
        for o, row in observations
    ]

    def save(trail: Trail, upload: Upload) -> None:
        book(trail, network, observations, upload)
        batch = Batch(CONTROL, project)
        for point in points:
            values = dict(zip(("name", "x_m", "y_m", "z_m", "plane", "height"), point, strict=True)) | {
                "network": network.name
            }
            batch.put(POINTS, values, batch.find(POINTS, values))
        if builder.network.mean_distances:
            batch.put(NETWORKS, {"mean_distances": True}, batch.by_id(NETWORKS, network.pk))
        batch.save(trail)
        queue_changed(trail)

    return Plan(tuple(summary), _COLUMNS, lines, len(lines), save)


KIND = UploadKind(
    T("Upload control observations"),
    T("Points, observations, a traverse or a level book: from a spreadsheet, an instrument, or another program."),
    SURVEYORS,
    columns.TABLES,
    _plan,
    then=lambda upload: url("network", upload, upload.options["network"]),
    options=NetworkOptions,
    has_own_format=has_own_format,
    formats=T("A spreadsheet, COSA .in1 or .in2, gama-local XML, Leica GSI, Trimble M5, Sokkia SDR33, CASS or LandXML"),
)
