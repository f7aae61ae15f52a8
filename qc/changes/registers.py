"""The registers of the quality file."""

from design.models import Pile
from qc.acceptance.completion.tables import COMPLETION
from qc.acceptance.lots.tables import REGISTER as LOTS
from qc.elements.register.tables import REGISTER as ELEMENTS
from qc.models import Finding, Measurement
from qc.monitoring.tables import MONITORING
from qc.piles.driving.tables import DRIVING
from qc.tolerances.tables import STANDARDS

REGISTERS = (STANDARDS, ELEMENTS, DRIVING, LOTS, MONITORING, COMPLETION)
TABLES = [table for register in REGISTERS for table in register.tables]
NOTE_SUBJECTS = {table.name: table.model for table in TABLES} | {
    "piles": Pile,
    "findings": Finding,
    "measurements": Measurement,
}
