"""Adding and excluding observations, and accepting a network."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from survey.adjustment.network import Kind, Observation
from survey.control.adjusting import analysis_of, inputs_of, queue_changed
from survey.control.register import ACCEPTERS, SURVEYORS
from survey.control.tables import FROZEN
from survey.formats.building import fault_in
from survey.formats.tables import observations_of
from survey.models import ControlNetwork, Mark, NetworkObservation
from survey.reporting.sections import Analysis
from wharfsite.errors import OWN_MEASUREMENT, BadFields, BadInput, NotAllowed, Refusal, WrongState
from wharfsite.projects.models import Member, User
from wharfsite.projects.trail import Trail, change
from wharfsite.results import Outcome
from wharfsite.text import T
from wharfsite.uploads.models import Upload

MOST_OBSERVATIONS = 50_000


def refuse_unless_open(network: ControlNetwork, more: int = 0) -> None:
    """Raise if the network is accepted, or has no room for `more` observations."""
    if network.accepted_at:
        raise WrongState(FROZEN)
    if more and network.observations.count() + more > MOST_OBSERVATIONS:
        raise BadInput(
            T(
                "A project's network may have {most} observations. Use `wharfsite adjust` for more.",
                most=f"{MOST_OBSERVATIONS:,}",
            )
        )


@contextmanager
def _editing(member: Member, network: ControlNetwork, more: int = 0) -> Iterator[Trail]:
    with change(member, SURVEYORS) as trail:
        network.refresh_from_db()
        refuse_unless_open(network, more)
        yield trail
        queue_changed(trail)


def book(
    trail: Trail, network: ControlNetwork, rows: Sequence[tuple[Observation, int | None]], upload: Upload | None
) -> list[NetworkObservation]:
    """A series is kept to its file, because another file's first set has another zero."""
    source = upload.pk if upload else ""
    records = []
    for one, row in rows:
        fields = one._asdict()
        fields["series"] = f"{source}:{one.series}"[:200]
        fields["covariances"] = list(one.covariances)
        records.append(
            NetworkObservation(
                project=trail.project, network=network, upload=upload, row=row, recorded_by=trail.user, **fields
            )
        )
    trail.create_many(records)
    return records


def add_typed(
    member: Member, network: ControlNetwork, values: Mapping[str, Any], planned: Collection[str] = ()
) -> list[NetworkObservation]:
    """One row of the observation table. `planned` names kinds with no value yet. A repeat saves once."""
    with _editing(member, network, more=1) as trail:
        kinds = tuple(map(Kind, planned)) if network.planned else ()
        observations = list(observations_of(values, kinds))
        if faults := [fault for fault in map(fault_in, observations) if fault]:
            raise BadInput(*dict.fromkeys(faults))
        last = list(network.observations.order_by("-id")[: len(observations)])[::-1]
        on_record = [one.plain for one in last if not one.excluded_by_id]
        as_booked = [one._replace(series=f":{one.series}") for one in observations]  # as `book` marks a typed series
        if on_record == as_booked:
            return last
        return book(trail, network, [(one, None) for one in observations], None)


def exclude(member: Member, observation: NetworkObservation, reason: str | None) -> None:
    """Leave an observation out of the adjustment, or with None take it in again."""
    with _editing(member, observation.network) as trail:
        observation.refresh_from_db()
        excluded_by = None if reason is None else member.user
        trail.update(observation, excluded_by=excluded_by, excluded_because=reason or "")


def needs_a_reason(analysis: Analysis) -> bool:
    """Whether accepting needs a comment: the grade is not shown to be met, or there are suspects or moved marks."""
    graded = analysis.grading is not None and analysis.grading.result.outcome == Outcome.ADEQUATE
    return not graded or bool(analysis.adjustment.suspects or (analysis.congruence and analysis.congruence.moved))


def obstacle(network: ControlNetwork, user: User) -> Refusal | None:
    """Why this person cannot accept the network now, if there is a reason."""
    if network.accepted_at:
        return WrongState(T("This network is already accepted."))
    if network.planned:
        return WrongState(T("A pre-analysis cannot be accepted."))
    if not network.result or inputs_of(network).fingerprint != network.fingerprint:
        return WrongState(T("The network has no result that is up to date."))
    if network.observations.filter(recorded_by=user).exists():
        return NotAllowed(OWN_MEASUREMENT)
    return None


def _marks(trail: Trail, network: ControlNetwork, analysis: Analysis) -> list[Mark]:
    moved = analysis.congruence.moved if analysis.congruence else []
    return [
        Mark(
            project=trail.project,
            network=network,
            name=point.name,
            x_m=point.x,
            y_m=point.y,
            z_m=point.z,
            moved=point.name in moved,
        )
        for point in analysis.adjustment.points
    ]


def accept(supervisor: Member, network: ControlNetwork, comment: str = "", fingerprint: str | None = None) -> None:
    """JTJ 291-98 9.1.4. `fingerprint` is that of the result that the supervisor looked at."""
    with change(supervisor, ACCEPTERS) as trail:
        network.refresh_from_db()
        if refusal := obstacle(network, supervisor.user):
            raise refusal
        if fingerprint not in (None, network.fingerprint):
            raise WrongState(T("The network has changed since you opened this page. Look at it again."))
        analysis = analysis_of(network)
        assert analysis
        if needs_a_reason(analysis) and not comment:
            raise BadFields(
                ("comment", T("It misses its grade, has suspects, or shows a moved mark. Say why it is accepted."))
            )
        trail.create_many(_marks(trail, network, analysis))
        trail.update(network, accepted_by=supervisor.user, accepted_at=trail.now, comment=comment)
        queue_changed(trail)
