"""A network's report, and its points, as files."""

from django.utils import timezone

from survey.control.adjusting import analysis_of
from survey.control.marks import central_meridian_deg
from survey.formats.writing import Spot, write_points
from survey.grades.tables import GRADES, METHODS, Method
from survey.models import ControlNetwork
from survey.reporting import sections
from wharfsite.errors import WrongState
from wharfsite.projects.signing import seal_of
from wharfsite.reporting.printing import PRINTERS
from wharfsite.reporting.reports import Document, Section
from wharfsite.text import T, Text, verbatim


def _standing(network: ControlNetwork) -> list[Text]:
    if not (network.accepted_at and network.accepted_by):
        return [T("DRAFT: this network has not been accepted, and must not be used.")]
    day = timezone.localdate(network.accepted_at)
    lines = [T("Accepted by {name} on {day}.", name=network.accepted_by.username, day=day)]
    if network.comment:
        lines.append(verbatim(network.comment))
    return lines


def _report(network: ControlNetwork, analysis: sections.Analysis) -> Document:
    facts: list[object] = [
        network.project.name,
        METHODS[Method(network.method)],
        GRADES[network.grade],
        network.measured_on,
    ]
    if network.instrument:
        facts.append(network.instrument)
    lines = [T("{list}.", list=facts), *_standing(network)]
    if network.project.is_demo:
        lines.append(T("Demonstration: all data here is made up."))
    return Document(
        T("Adjustment report: {name}", name=network.name),
        [Section(T("Control network"), lines), *sections.whole(analysis)],
        (T("Computed by"), T("Checked by"), T("Supervisor")),
        seal=seal_of(network),
    )


def export(network: ControlNetwork, extension: str) -> bytes:
    """The report can be had at any time. Points for an instrument can be had only once they may be used."""
    analysis = analysis_of(network)
    if analysis is None:
        raise WrongState(T("The network has no result that is up to date."))
    if extension in PRINTERS:
        return PRINTERS[extension](_report(network, analysis))
    if not network.accepted_at:
        raise WrongState(T("Points can be exported once the network is accepted."))
    spots = [Spot(point.name, point.x, point.y, point.z) for point in analysis.adjustment.points]
    return write_points(spots, extension, central_meridian_deg(network.project))
