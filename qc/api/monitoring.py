"""The API route for a monitoring point's movements."""

from qc.models import MonitorPoint
from qc.monitoring.verdicts import moves_of
from wharfsite.web.api import Calculation


class Series(Calculation):
    """A monitoring point's settlement, displacement and rate at each reading."""

    queryset = MonitorPoint.objects.all()

    def result(self) -> object:
        return {"results": moves_of(self.get_object())}
