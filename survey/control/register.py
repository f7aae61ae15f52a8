"""The control survey's tables as one register, and who may edit and accept."""

from survey.control.adjusting import queue_changed
from survey.control.tables import HEIGHT_DATUMS, INSTRUMENTS, NETWORKS, POINTS, PROJECTION
from wharfsite.projects.models import Role
from wharfsite.records.tables import Register

SURVEYORS = (Role.SITE_ENGINEER, Role.SUPERVISOR, Role.ADMIN)
ACCEPTERS = (Role.SUPERVISOR,)
CONTROL = Register(
    (PROJECTION, HEIGHT_DATUMS, INSTRUMENTS, NETWORKS, POINTS), SURVEYORS, queue_changed, "control", "control"
)
