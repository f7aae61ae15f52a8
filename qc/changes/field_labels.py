"""What the audit page calls each stored field. Fields with no label, such as hashes, are in its export and the API."""

from qc.changes.design import REGISTER
from qc.changes.registers import TABLES
from qc.piles.offsets.columns import SURVEY
from survey.control.register import CONTROL
from wharfsite.text import T, Text, verbatim

_OF_TABLES = {
    table.model._meta.label_lower: {column.key: column.heading for column in table.spec.columns}
    for table in (*REGISTER.tables, *CONTROL.tables, *TABLES)
}
_OTHERS = {column.key: column.heading for column in SURVEY.columns[1:]} | {
    "first_m": verbatim("X / A (m)"),
    "second_m": verbatim("Y / B (m)"),
    "offset_a_mm": verbatim("ΔA (mm)"),
    "offset_b_mm": verbatim("ΔB (mm)"),
    "limit_mm": T("Limit (mm)"),
    "stage": T("Stage"),
    "withdrawn_because": T("Withdrawn"),
    "verdict": T("Verdict"),
    "current": T("Counts"),
    "limit": T("Agreed limit"),
    "reason": T("Reason"),
    "route": T("Route"),
    "document": T("Report or plan"),
    "comment": T("Comment"),
    "outcome": T("Outcome"),
    "stale": T("Stale"),
    "confirmed_at": T("Confirmed"),
    "accepted_at": T("Accepted"),
    "saved_at": T("Saved"),
    "answers": T("Your answers"),
    "excluded_because": T("Excluded"),
    "value": T("Value"),
    "moved": T("Moved"),
    "measured": T("Measured value"),
    "deviation": T("Deviation"),
    "state": T("State"),
    "text": T("Comment"),
    "calculation": T("Number of the calculation"),
    "role": T("Role"),
    "name": T("Name"),
}


def field_label(model: str, field: str) -> Text | None:
    """The heading of a field in its own table, or else a general one. `model` is a label such as "qc.lot"."""
    return _OF_TABLES.get(model, {}).get(field) or _OTHERS.get(field)
