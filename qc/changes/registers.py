"""The registers of the quality file."""

from design.models import Pile
from qc.acceptance.lots.tables import REGISTER as LOTS
from qc.changes.completion import COMPLETION
from qc.changes.driving import DRIVING
from qc.changes.elements import REGISTER as ELEMENTS
from qc.changes.tolerances import STANDARDS
from qc.models import Finding, Measurement
from qc.monitoring.tables import MONITORING

REGISTERS = (STANDARDS, ELEMENTS, DRIVING, LOTS, MONITORING, COMPLETION)
TABLES = [table for register in REGISTERS for table in register.tables]
NOTE_SUBJECTS = {table.name: table.model for table in TABLES} | {
    "piles": Pile,
    "findings": Finding,
    "measurements": Measurement,
}
