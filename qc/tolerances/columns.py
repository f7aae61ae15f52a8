"""Columns that go with a limit: the condition under which it holds, and where it comes from."""

from qc.tolerances.items import CONDITIONS
from wharfsite.intake.columns import Column, Kind
from wharfsite.text import T

CONDITION = Column(
    "condition", T("Condition"), Kind.CHOICE, synonyms=("情况",), choices={k: (text,) for k, text in CONDITIONS.items()}
)

BASIS = Column("basis", T("Basis"), Kind.TEXT, hint=T("The drawing, trial or letter that it comes from."))
