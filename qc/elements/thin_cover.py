"""Readings of cover that passed under release 0.1.0, which had no lower limit. They keep their stored verdict."""

from django.db.models import QuerySet

from qc.models import Measurement
from qc.tolerances.cover import COVER, least_deviation_mm
from wharfsite.results import Verdict


def passed_too_thin(readings: QuerySet[Measurement]) -> QuerySet[Measurement]:
    """Those that still count as within their limit, and are below that of JTS 257-2008 D.3."""
    return readings.filter(item=COVER, current=True, verdict=Verdict.WITHIN, deviation__lt=least_deviation_mm())
