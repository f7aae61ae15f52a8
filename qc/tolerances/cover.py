"""Cover that is less than designed: JTS 257-2008 D.3, since JTJ 291-98 table 10.1.3 prints no lower limit."""

from qc.tolerances.judge import rule_set
from wharfsite.text import T, Text

COVER = "cover"
LEAST_DESIGN_MM = 10  # no concrete is designed with less, so a smaller figure is in cm or m
THIN_COVER = T("The cover is less than designed. Before casting, JTS 257-2008 2.1.3.5 allows no shortfall.")
PASSED_TOO_THIN = T(
    "The cover was judged with no lower limit, and is more than 5 mm short, which fails JTS 257-2008 D.3. "
    "Measure it again."
)


def least_deviation_mm() -> float:
    """The lower limit of D.3."""
    (lower_mm,) = {rule.lower for rule in rule_set("jts257-works").rules if rule.item == COVER}
    assert lower_mm is not None
    return lower_mm


def cover_remark(item: str, deviation_mm: float, lower_mm: float | None, is_within: bool) -> Text | None:
    """What to say of thin cover that has not failed. `lower_mm` is the limit that it was judged by."""
    if item != COVER or deviation_mm >= 0:
        return None
    if lower_mm is not None and deviation_mm < lower_mm:
        return None
    if is_within and deviation_mm < least_deviation_mm():
        return PASSED_TOO_THIN
    return THIN_COVER
