"""What follows from a change to elements or their readings."""

from collections.abc import Collection

from qc.acceptance.lots.signatures import review_signed
from qc.calculations.rechecks.queuing import queue_after_records
from qc.elements.readings.recording import Recorder
from qc.elements.register.segments import follow_layout
from qc.elements.register.services import restate
from qc.elements.register.tables import ELEMENTS, MOVEMENTS
from qc.models import Element, Measurement, Movement
from qc.queries import touched
from qc.roles import RECORDERS
from wharfsite.projects.trail import Trail
from wharfsite.records.tables import Register
from wharfsite.records.workbook import upload_of
from wharfsite.text import T
from wharfsite.uploads.models import Upload


def _works_of(measurements: Collection[Measurement]) -> set[str] | None:
    """A reading of a pile may open a finding that holds up other works."""
    if any(one.pile_id for one in measurements):
        return None
    return {one.work for one in measurements}


def save_readings(recorder: Recorder, trail: Trail, upload: Upload | None = None) -> None:
    """Save a recorder's readings, and redo the rechecks and lots that rest on them."""
    new = recorder.save(trail, upload)
    queue_after_records(trail)
    review_signed(trail, _works_of(new), {one.segment_id for one in new})


def follow_withdrawal(trail: Trail, withdrawn: Measurement) -> None:
    """Redo the rechecks and lots that rested on a reading which had counted."""
    queue_after_records(trail)
    review_signed(trail, _works_of([withdrawn]))


def _edited_segments(trail: Trail) -> set[int | None]:
    """The segments whose lots a change to elements can touch. A new state alone touches none."""
    edited = [element for element, before in trail.changed(Element) if before.keys() != {"state"}]
    if not edited:
        return set()
    segments: set[int | None] = set(touched(trail, Element, "segment"))
    if any(not element.segment_id for element in edited):
        segments.add(None)  # it may be in any lot
    return segments


def follow_register(trail: Trail) -> None:
    """Redo the states, segments, signed lots and rechecks that rest on the elements and movements just changed."""
    changed = {element.pk for element, _ in trail.changed(Element)}
    restate(trail, changed | touched(trail, Movement, "element"))
    if trail.changed(Element):  # asked again, since a movement may have changed a state
        follow_layout(trail)
        review_signed(trail, None, _edited_segments(trail))
        queue_after_records(trail)


REGISTER = Register((ELEMENTS, MOVEMENTS), RECORDERS, follow_register, "quality", "edit-elements", "elements")
UPLOAD = upload_of(REGISTER, T("Upload the register of elements"))
