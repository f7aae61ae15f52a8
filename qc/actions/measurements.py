"""Recording and withdrawing readings of elements."""

from collections.abc import Mapping
from typing import Any

from qc.changes.elements import follow_withdrawal, save_readings
from qc.elements.readings.recording import Recorder, set_aside
from qc.models import Measurement
from qc.roles import RECORDERS, SUPERVISORS
from wharfsite.projects.models import Member
from wharfsite.projects.trail import change


def record_typed(member: Member, values: Mapping[str, Any]) -> Measurement:
    """Judge and save one reading, given by the keys of READINGS. A double tap gives the one that was just saved."""
    with change(member, RECORDERS) as trail:
        recorder = Recorder(member.project, resent=False)
        entry = recorder.add(values)
        save_readings(recorder, trail)
        return entry.record


def withdraw(supervisor: Member, one: Measurement, reason: str) -> None:
    """Set aside a reading entered in error. The one before it at that spot counts again."""
    with change(supervisor, SUPERVISORS) as trail:
        one.refresh_from_db()
        if set_aside(trail, one, reason):
            follow_withdrawal(trail, one)
