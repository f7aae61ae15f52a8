"""A project's stopping criteria, as users see them."""

from collections.abc import Iterator

from qc.models import StopCriterion
from qc.piles.driving.stopping import GOVERNING, Governs
from qc.tolerances.columns import BASIS
from wharfsite.intake.columns import Column, TableSpec
from wharfsite.records.columns import NAME, choice, metres
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text


def _criterion_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if values["governs"] != Governs.LEVEL and values.get("control_set_mm") is None:
        yield "control_set_mm", T("A value is required.")
    if values["governs"] in (Governs.SET, Governs.LEVEL_OR_SET) and values.get("most_high_m") is None:
        yield "most_high_m", T("A value is required.")


CRITERIA = Table(
    spec=TableSpec(
        "stop-criteria",
        T("Stopping criteria"),
        (
            NAME,
            choice("governs", T("What governs"), GOVERNING, required=True),
            Column("control_set_mm", T("Control set"), unit="mm", low=0.01, high=500, hint=T("Per blow.")),
            metres("level_tolerance_m", T("The level counts as reached within"), low=0, high=5),
            metres("most_high_m", T("On set, the toe may be high by"), low=0, high=100),
            Column("running_set_mm", T("A pile is running from a set of"), unit="mm", low=1, high=5000),
            Column("sudden_ratio", T("A change of set is sudden from a ratio of"), low=1.1, high=100),
            BASIS,
        ),
    ),
    model=StopCriterion,
    intro=T(
        "From the design and the trial piles. The codes give no figures. A project's only criterion "
        "serves all its piles."
    ),
    contradictions=_criterion_contradictions,
    listed=("name", "governs", "control_set_mm", "most_high_m"),
)
