"""The sheet-pile walls, at the toe levels really reached and the depths really dredged."""

from design.calculators.declaring import Given
from design.calculators.sheet_piles import anchored_wall
from design.loading import wall_input
from design.models import Wall
from qc.models import SheetRecord
from wharfsite.errors import BadInput
from wharfsite.projects.models import Project
from wharfsite.results import Result
from wharfsite.text import T


class Walls:
    """A project's walls, read once. Like sheet piles share one calculation."""

    def __init__(self, project: Project | int) -> None:
        walls = Wall.objects.filter(project=project).prefetch_related("layers")
        self.inputs: dict[int | None, Given] = {wall.pk: wall_input(wall) for wall in walls}
        if len(self.inputs) == 1:  # a record need not name the only wall
            self.inputs[None] = next(iter(self.inputs.values()))
        self._results: dict[object, Result] = {}

    def as_built(self, record: SheetRecord) -> Given | None:
        """The dredged level is the lower of that found and that designed, to which it will be dug."""
        if (drawn := self.inputs.get(record.wall_id)) is None:
            return None
        dredged_m = drawn["dredged_m"]
        if record.dredged_m is not None:
            dredged_m = min(record.dredged_m, dredged_m)
        return drawn | {"toe_m": record.toe_level_m, "dredged_m": dredged_m}

    def departs(self, record: SheetRecord) -> bool:
        """Whether it has less embedment, or more height, than its wall was drawn with."""
        drawn = self.inputs.get(record.wall_id)
        built = self.as_built(record)
        if not (drawn and built):
            return False
        toe_is_higher = round(built["toe_m"] - drawn["toe_m"], 2) > 0
        dredged_deeper = built["dredged_m"] < drawn["dredged_m"]
        return toe_is_higher or dredged_deeper

    def recheck(self, record: SheetRecord) -> Result:
        """The anchored wall's checks at this pile's toe and dredged level. What they lack is given as missing."""
        given = self.as_built(record)
        key = (record.wall_id, record.toe_level_m, record.dredged_m)
        if given is None:
            return Result(
                missing=(T("Enter the sheet-pile wall under Design. With several, name it in the pile's record."),)
            )
        if key not in self._results:
            try:
                self._results[key] = anchored_wall.run(given)
            except BadInput as lack:
                self._results[key] = Result(missing=lack.reasons)
        return self._results[key]
