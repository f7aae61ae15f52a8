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
    """Which draft network the file adds to, and how its coordinates are to be taken."""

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
    booked = builder.network.observations
    old = set[int]()
    for group in _groups(booked):
        if all(booked[index]._replace(series="") in on_record for index in group):
            old.update(group)
    return [pair for index, pair in enumerate(zip(booked, builder.rows, strict=True)) if index not in old]


def _groups(booked: list[Observation]) -> list[list[int]]:
    """The positions of each set of directions, of each correlated group, and of every other observation alone."""
    groups: dict[object, list[int]] = defaultdict(list)
    for index, one in enumerate(booked):
        if one.kind == Kind.DIRECTION:
            groups[one.series, one.at].append(index)
        elif one.covariances:
            groups[one.series, ""].append(index)
        else:
            groups[index].append(index)
    return list(groups.values())


def _new_points(builder: Builder, network: ControlNetwork, taken_as: str) -> Iterator[Point]:
    """The file's points that add something, each merged with what is on record."""
    on_record = {point.name: point.plain for point in network.points.all()}
    for point in builder.network.points.values():
        old = on_record.get(point.name)
        with builder.at(Place()):
            whole = merged(old, _with_roles(point, taken_as))
            if whole != old:
                yield whole


def _with_roles(point: Point, taken_as: str) -> Point:
    """The roles that the upload's option gives it. Unknown becomes no role, as it is in a point on record."""
    if taken_as == "known":
        return point.held()
    if taken_as:
        return point._replace(plane=None, height=None)
    plane = None if point.plane == Role.UNKNOWN else point.plane
    height = None if point.height == Role.UNKNOWN else point.height
    return point._replace(plane=plane, height=height)


def _point_line(point: Point) -> _Line:
    coordinates = {"X": point.x, "Y": point.y, "H": point.z}
    figures = ", ".join(f"{axis} {figure(value, 4)}" for axis, value in coordinates.items() if value is not None)
    return _Line(None, ROLES[point.plane or point.height or Role.UNKNOWN], point.name, figures, point)


def _observation_line(one: Observation, row: int | None) -> _Line:
    names = " → ".join(filter(None, (one.back, one.at, one.to)))
    return _Line(row, KINDS[one.kind], names, value_of(one), one)


def _plan(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    """What saving the file would add, for the preview. Nothing is written until the plan's `save` is called."""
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
    lines += [_observation_line(one, row) for one, row in observations]

    def save(trail: Trail, upload: Upload) -> None:
        book(trail, network, observations, upload)
        batch = Batch(CONTROL, project)
        for point in points:
            values = dict(zip(("name", "x_m", "y_m", "z_m", "plane", "height"), point, strict=True))
            values["network"] = network.name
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
