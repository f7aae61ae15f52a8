"""API routes for a pile's stopping, clearances between piles, and test sampling."""

from design.models import Pile
from qc.piles.driving.hazards import clashes, warnings_for
from qc.piles.driving.sampling import must_be_tested, samples
from qc.piles.driving.verdicts import stopping_of
from wharfsite.web.api import Calculation


class Driving(Calculation):
    """A pile's stopping, if it has a driving record, and what driving it may harm."""

    queryset = Pile.objects.all()

    def result(self) -> object:
        pile = self.get_object()
        return {
            "stopping": stopping_of(pile.driving) if hasattr(pile, "driving") else None,
            "warnings": warnings_for(pile, None),
        }


class Clearances(Calculation):
    """Pairs of piles that may come within 0.5 m, worst first, and the piles that have no toe level to be checked by."""

    def result(self) -> object:
        found, unplaced = clashes(self.member.project)
        return {"results": found, "not_checked": unplaced}


class Sampling(Calculation):
    """Pile tests against their sampling rates, and the piles that need one whatever the rate."""

    def result(self) -> object:
        owed = must_be_tested(Pile.objects.filter(project=self.member.project))
        return {"results": samples(self.member.project), "must_be_tested": [pile.name for pile in owed]}
