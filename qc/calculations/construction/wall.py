"""Is the sheet-pile wall sound at the toe level really reached, and the depth really dredged?"""

from collections.abc import Iterable
from dataclasses import replace

from design.calculators.declaring import Calculator, Given, Value, refuse, spelled_out
from design.calculators.sheet_piles import anchored_wall
from design.calculators.working import Working
from qc.elements.sheet_piles.walls import Walls
from qc.models import SheetRecord
from wharfsite.intake.names import name_key
from wharfsite.projects.models import Project
from wharfsite.results import Exhibit
from wharfsite.text import T, verbatim

NAME = "wall-as-built"


def _worst(records: Iterable[SheetRecord]) -> str | None:
    """The name of the sheet pile whose toe is highest against its design."""
    worst = max(records, key=lambda record: record.toe_level_m - record.design_toe_m, default=None)
    return worst.element.name if worst else None


def question(project: Project) -> Calculator:
    """The calculator that rechecks the anchored wall at one sheet pile's recorded toe and dredged level."""
    records = SheetRecord.objects.filter(project=project).select_related("element")

    def work(w: Working, given: Given) -> None:
        record = next((one for one in records if name_key(one.element.name) == name_key(given["sheet_pile"])), None)
        if record is None:
            refuse(
                "sheet_pile",
                T("“{name}” is not among the {table}.", name=given["sheet_pile"], table=T("Sheet pile records")),
            )
        walls = Walls(project)
        result = walls.recheck(record)
        built = walls.as_built(record)
        w.adopt(result)
        if record.disengaged:
            w.missing.append(T("Its interlock is disengaged, so the wall may not hold its soil."))
        w.not_checked.append(T("The sheet pile's offset and lean, and the state of its joints."))
        w.assumptions.append(T("The whole wall is taken to be like this sheet pile, with no help from its neighbours."))
        if record.dredged_m is None:
            w.assumptions.append(T("No dredged level is recorded for it, so the design's is used."))
        if built:
            facts = tuple((label, verbatim(value)) for label, value in spelled_out(anchored_wall.inputs, built))
            w.exhibits.append(Exhibit(T("The wall as built"), ("", T("Value")), facts))

    title = T("Is the sheet-pile wall sound as built?")
    inputs = (Value("sheet_pile", T("Sheet pile")),)
    example = {"sheet_pile": _worst(records)}
    calculator = Calculator(NAME, title, ("(1)–(8)",), inputs, example, work)
    return replace(calculator, standard=anchored_wall.standard, needs_project=True)
