"""What follows from a change to the completion survey: each rail station becomes readings of its track."""

from qc.acceptance.completion.rails import Station, rail_readings
from qc.acceptance.completion.tables import POINTS, STATIONS
from qc.changes.elements import save_readings
from qc.elements.readings.recording import Recorder
from qc.models import Element, RailStation
from qc.queries import among, touched
from qc.roles import RECORDERS
from wharfsite.projects.trail import Trail
from wharfsite.records.tables import Register
from wharfsite.records.workbook import upload_of
from wharfsite.text import T


def _follow(trail: Trail) -> None:
    """Work out each touched track's readings again, and record those that differ from the ones that count."""
    recorder = Recorder(trail.project, resent=False)
    for track in among(Element.objects.all(), trail.project, "pk", touched(trail, RailStation, "element")):
        counting = set(track.measurements.filter(current=True).values_list("item", "spot", "measured"))
        stations = [Station(*values) for values in track.stations.values_list(*Station._fields)]
        for row in rail_readings(stations):
            if (row["item"], row["spot"], row["measured"]) not in counting:
                recorder.add(row | {"element": track.name})
    save_readings(recorder, trail)


COMPLETION = Register((POINTS, STATIONS), RECORDERS, _follow, "completion", "completion", "completion")
UPLOAD = upload_of(COMPLETION, T("Upload the completion survey"))
