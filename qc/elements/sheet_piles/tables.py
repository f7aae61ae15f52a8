"""Sheet piles' records, as users see them."""

from collections.abc import Collection, Iterator

from design.tables import WALLS
from qc.elements.columns import ELEMENT
from qc.elements.register.tables import ELEMENTS
from qc.elements.sheet_piles.verdicts import sheet_case
from qc.elements.sheet_piles.walls import Walls
from qc.models import Pour, SheetRecord
from qc.piles.driving.hazards import young_concrete
from qc.piles.driving.tables import DRIVEN_ON, MUDLINE, stored_verdicts
from qc.tolerances.items import WALL
from wharfsite.intake.columns import Column, Figures, TableSpec
from wharfsite.records.columns import REMARK, day, flag, label, metres, past_days, place
from wharfsite.records.tables import Table
from wharfsite.results import Verdict
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge, ListColumn, verdict_badge


def _sheet_refusals(record: SheetRecord, altered: Collection[str]) -> Iterator[tuple[str, Text]]:
    if record.element.kind not in WALL:
        yield "element", T("This element is no sheet pile.")


def _sheet_remarks(record: SheetRecord) -> list[object]:
    walls = Walls(record.project_id)
    case = sheet_case(record.element, record, walls)
    pours = Pour.objects.filter(project=record.project_id)
    remarks: list[object] = [[verdict_badge(case.verdict), case.summary]]
    if record.a_m is not None and record.b_m is not None:
        remarks += young_concrete(pours, record.a_m, record.b_m, record.driven_on)
    if record.dredged_m is not None and walls.as_built(record) is None:
        remarks.append(Badge("warning", T("Its dredged level is not checked, since no wall is on record for it.")))
    return remarks


SHEETS = Table(
    spec=TableSpec(
        "sheet-records",
        T("Sheet pile records"),
        (
            ELEMENT,
            DRIVEN_ON,
            metres("design_toe_m", T("Design toe level"), required=True),
            metres("toe_level_m", T("Actual toe level"), required=True),
            MUDLINE,
            metres("dredged_m", T("Level dredged in front")),
            label("wall", T("Sheet-pile wall"), hint=T("Needed only if the project has several.")),
            flag("disengaged", T("Interlock disengaged")),
            Column("joint_mm", T("Joint width"), unit="mm", low=0, high=1000),
            metres("cleaned_m", T("Depth of groove cleaned"), low=0, high=100),
            day("grouted_on", T("Date grouted")),
            place("a_m", T("A")),
            place("b_m", T("B")),
            REMARK,
        ),
        Figures.UNSAID,
    ),
    model=SheetRecord,
    intro=T("Register each sheet pile as an element first. Its offset and lean are entered as element readings."),
    identity=("element",),
    links={"element": ELEMENTS, "wall": WALLS},
    contradictions=past_days("driven_on", "grouted_on"),
    listed=("element", "driven_on", "design_toe_m", "toe_level_m"),
    scope="element",
    refusals=_sheet_refusals,
    derived={"verdict": ListColumn(T("Verdict"), lambda record: verdict_badge(Verdict(record.verdict)))},
    remarks=_sheet_remarks,
    verdicts=stored_verdicts,
    takes_notes=True,
)
