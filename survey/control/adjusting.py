"""Keeping each draft network's result true to its inputs. An outdated result is removed at once, and never shown."""

import hashlib
from dataclasses import dataclass, fields, replace

from survey.adjustment.congruence import compare_epochs
from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import Kind, Network, Observation, Point, Precision
from survey.adjustment.solver import as_free, as_planned
from survey.adjustment.statistics import adjust
from survey.control import frozen
from survey.earth import Earth
from survey.grades.grading import grade
from survey.grades.tables import Method, Standard
from survey.models import ControlNetwork, NetworkObservation, Projection
from survey.reporting.sections import Analysis, unused_of
from wharfsite import __version__
from wharfsite.freezing import frozen_repr
from wharfsite.jobs.queue import JobKind, enqueue
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail, recording
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import T, Text, figure

KIND = "adjustment"


@dataclass(frozen=True)
class Conditions:
    """What a network takes from the project's other records. An accepted one keeps its own copy."""

    precision: Precision
    earth: Earth
    datum_m: float


@dataclass(frozen=True)
class Failure:
    """Why a network could not be adjusted, as it is stored."""

    reasons: tuple[Text, ...]


@dataclass(frozen=True)
class Inputs:
    """Everything that a network's result depends on."""

    network: Network
    conditions: Conditions
    standard: Standard
    excluded: list[tuple[Observation, Text]]
    notes: tuple[Text, ...]
    earlier: tuple[int, bool] | None  # its id, and whether it is accepted

    @property
    def fingerprint(self) -> str:
        """A digest of all the inputs, which is the same in every release."""
        return hashlib.sha256(frozen_repr(self, frozen.INPUTS).encode()).hexdigest()


def _conditions(record: ControlNetwork) -> Conditions:
    if record.accepted_at:
        return from_stored(Conditions, record.conditions)
    projection = Projection.objects.filter(project=record.project_id).first() or Projection()
    names = (field.name for field in fields(Precision) if field.name != "by_setups")
    source = record.instrument or Precision  # the class itself holds the defaults
    precision = Precision(**{name: getattr(source, name) for name in names}, by_setups=record.by_setups)
    earth = Earth(projection.refraction, projection.height_m, record.to_grid)
    datum_m = record.height_datum.offset_m if record.height_datum else 0.0
    return Conditions(precision, earth, datum_m)


def _notes(record: ControlNetwork, network: Network, datum_m: float) -> tuple[Text, ...]:
    notes = []
    instrument = record.instrument
    if instrument and not instrument.is_calibrated_on(record.measured_on) and not record.planned:
        notes.append(T("Instrument {name} had no valid calibration on that day.", name=instrument.name))
    if not instrument and any(one.sigma is None and not one.covariances for one in network.observations):
        notes.append(T("No instrument is chosen, so observations with no standard deviation have the default weights."))
    if record.height_datum:
        notes.append(
            T(
                "Heights on {name} were brought to the design's datum by adding {offset} m.",
                name=record.height_datum.name,
                offset=figure(datum_m, 4),
            )
        )
    return tuple(notes)


def _point_on_design_datum(point: Point, datum_m: float) -> Point:
    if point.z is None:
        return point
    return point._replace(z=point.z + datum_m)


def _observation_on_design_datum(one: Observation, datum_m: float) -> Observation:
    """Only an observed height depends on the datum. A difference of heights does not."""
    if one.kind == Kind.Z and one.value is not None:
        return one._replace(value=one.value + datum_m)
    return one


def _network(
    record: ControlNetwork, booked: list[NetworkObservation], conditions: Conditions, method: Method
) -> Network:
    datum_m = conditions.datum_m
    points = {point.name: _point_on_design_datum(point.plain, datum_m) for point in record.points.order_by("id")}
    used = [_observation_on_design_datum(one.plain, datum_m) for one in booked if not one.excluded_by_id]
    network = Network(points, used, conditions.precision, conditions.earth, method.reduction, record.mean_distances)
    network.cautious = not method.gives_heights_only
    if record.free:
        network = as_free(network)
    if record.planned:
        network = as_planned(network)
    return network


def inputs_of(record: ControlNetwork) -> Inputs:
    """A network's inputs as they stand now, with its heights brought to the design's datum."""
    conditions = _conditions(record)
    method = Method(record.method)
    booked = list(record.observations.order_by("id"))
    network = _network(record, booked, conditions, method)
    excluded = [
        (one.plain, T("{place}: {cause}", place=T("Excluded"), cause=one.excluded_because))
        for one in booked
        if one.excluded_by_id
    ]
    earlier = (record.earlier.pk, record.earlier.accepted_at is not None) if record.earlier else None
    standard = Standard(method, record.grade, record.weakest_mm)
    return Inputs(network, conditions, standard, excluded, _notes(record, network, conditions.datum_m), earlier)


def queue_changed(trail: Trail) -> None:
    """Remove the result of each draft whose inputs have changed, and queue it again if it has observations."""
    due = []
    for record in ControlNetwork.objects.filter(project=trail.project, accepted_at=None):
        inputs = inputs_of(record)
        if inputs.fingerprint != record.fingerprint:
            trail.update(record, fingerprint=inputs.fingerprint, result=None, failure=None, outcome="")
            if inputs.network.observations or inputs.excluded:
                due.append(record.pk)
    if due:
        enqueue(trail, KIND, due)


def _analyse(inputs: Inputs) -> Analysis:
    made = adjust(inputs.network)
    left_out = [*inputs.excluded, *unused_of(inputs.network, made)]
    analysis = Analysis(
        made, grade(inputs.network, made, inputs.standard), None, left_out, inputs.notes, inputs.conditions.earth
    )
    if inputs.earlier is None or made.planned:
        return analysis
    earlier_pk, is_accepted = inputs.earlier
    if not is_accepted:
        raise Unadjustable(T("The earlier epoch has not been accepted."))
    earlier = inputs_of(ControlNetwork.objects.get(pk=earlier_pk)).network
    return replace(analysis, congruence=compare_epochs(earlier, inputs.network))


def _bring_up_to_date(project: Project, pk: int) -> None:
    """Any change while this runs has queued another job, so a result that is already outdated is just dropped."""
    drafts = ControlNetwork.objects.filter(pk=pk, accepted_at=None, result__isnull=True, failure__isnull=True)
    record = drafts.first()
    if record is None:
        return
    inputs = inputs_of(record)
    try:
        analysis = _analyse(inputs)
        assert analysis.grading
        outcome = {"result": to_stored(analysis), "outcome": analysis.grading.result.outcome.value}
    except Unadjustable as failure:
        outcome = {"failure": to_stored(Failure(failure.reasons))}
    with recording(project) as trail:
        if (record := drafts.first()) and inputs_of(record).fingerprint == inputs.fingerprint:
            made_with = {
                "conditions": to_stored(inputs.conditions),
                "fingerprint": inputs.fingerprint,
                "software": __version__,
            }
            trail.update(record, **made_with, **outcome)


JOB = JobKind(T("Adjustment of networks"), _bring_up_to_date)


def analysis_of(record: ControlNetwork) -> Analysis | None:
    """The stored result, or None while it is being worked out or if the network cannot be adjusted."""
    return from_stored(Analysis, record.result) if record.result else None


def failure_of(record: ControlNetwork) -> tuple[Text, ...]:
    """Why the network cannot be adjusted. It is empty unless the last attempt failed."""
    return from_stored(Failure, record.failure).reasons if record.failure else ()
