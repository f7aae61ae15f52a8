"""The registers of the quality file."""

from design.models import Pile
from qc.completion.tables import COMPLETION
from qc.driving.tables import DRIVING
from qc.elements.tables import REGISTER as ELEMENTS
from qc.lots.tables import REGISTER as LOTS
from qc.models import Finding, Measurement
from qc.monitoring.tables import MONITORING
from qc.standards.tables import STANDARDS

REGISTERS = (STANDARDS, ELEMENTS, DRIVING, LOTS, MONITORING, COMPLETION)
TABLES = [table for register in REGISTERS for table in register.tables]
NOTE_SUBJECTS = {table.name: table.model for table in TABLES} | {
    "piles": Pile,
    "findings": Finding,
    "measurements": Measurement,
}
