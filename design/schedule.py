"""The pile schedule as a table: its columns, and the rules that tie a row's values together."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from design.piles import PILE_KINDS, SITINGS, PileKind, ScheduledPile
from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.intake.names import name_key
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.text import T, Text

PILE_NAMES = ("桩编号", "桩位编号", "桩位号", "桩名", "pile no", "pile number", "pile name", "pile id", "pile ref")
POINT_NAMES = ("点号", "点名", "编号", "名称", "point", "point name", "point id", "name", "id")
RAKE_NAMES = ("斜率", "桩身斜度", "倾斜度", "坡度", "斜度比", "batter", "slope", "rake ratio")
DIRECTION_NAMES = ("扭角", "水平扭角", "平面角", "direction", "plan angle", "rake direction", "toe direction")

KIND_SPELLINGS: Mapping[object, tuple[Text | str, ...]] = {
    kind: (PILE_KINDS[kind], *others)
    for kind, others in {
        PileKind.STEEL_PIPE: ("钢管", "钢桩", "steel", "steel pipe pile", "steel tube"),
        PileKind.CONCRETE_PIPE: (
            *("PHC", "PHC管桩", "PHC桩", "PC管桩", "预应力管桩", "混凝土管桩", "大管桩", "大直径管桩"),
            *("PHC pipe", "PHC pile", "PHC pipe pile", "concrete pipe"),
        ),
        PileKind.CONCRETE_SQUARE: (
            *("方桩", "预制方桩", "预应力方桩", "预应力混凝土方桩", "钢筋混凝土方桩", "砼方桩", "空心方桩"),
            *("square", "square pile", "square concrete pile"),
        ),
    }.items()
}


def _place(key: str, label: Text, *synonyms: str) -> Column:
    return Column(key, label, unit="m", synonyms=synonyms, required=True, low=-100_000, high=100_000, usual=(0.5, 3000))


def _level(key: str, label: Text, *synonyms: str, required: bool = False) -> Column:
    return Column(key, label, unit="m", synonyms=synonyms, required=required, low=-500, high=5000, usual=(0.05, 500))


SCHEDULE = TableSpec(
    "piles",
    T("Piles"),
    (
        Column("name", T("Pile"), Kind.NAME, synonyms=PILE_NAMES + POINT_NAMES, required=True),
        Column("segment", T("Segment"), Kind.NAME, synonyms=("结构段", "分段号", "段号", "segment no")),
        Column("bent", T("Bent"), Kind.NAME, synonyms=("排架号", "排架编号", "排号", "bent no")),
        Column(
            "kind",
            T("Pile type"),
            Kind.CHOICE,
            synonyms=("桩类型", "类型", "type"),
            required=True,
            choices=KIND_SPELLINGS,
        ),
        Column(
            "size_mm",
            T("Pile size"),
            Kind.SIZE,
            "mm",
            ("直径", "边长", "桩径或边长", "断面", "规格", "size", "diameter", "pile diameter"),
            required=True,
            low=100,
            high=10_000,
            hint=T("The diameter, or the side of a square pile."),
        ),
        _place("a_m", T("A")),
        _place("b_m", T("B")),
        _level("cutoff_level_m", T("Cut-off level"), "桩顶高程", "cutoff", "head level", "top level", required=True),
        Column("rake", T("Rake"), Kind.RAKE, synonyms=RAKE_NAMES, hint=T("Such as 4:1. Blank for a vertical pile.")),
        Column(
            "direction_deg",
            T("Plan direction"),
            Kind.ANGLE,
            "°",
            DIRECTION_NAMES,
            low=-360,
            high=360,
            hint=T("From head to toe, measured as the wharf's settings say."),
        ),
        _level("toe_level_m", T("Toe level"), "桩底标高", "桩端标高", "桩尖高程", "桩底高程", "toe", "tip level"),
        _level("mudline_m", T("Mudline level"), "泥面高程", "泥面", "mudline", "bed level"),
        Column(
            "siting",
            T("Siting"),
            Kind.CHOICE,
            choices={siting: (label,) for siting, label in SITINGS.items()},
            hint=T("It selects the tolerance. Blank means on water."),
        ),
        Column("section", T("Pile section"), Kind.NAME, hint=T("Blank takes the one section of this type and size.")),
        Column("bending_length_m", T("Bending length"), unit="m", low=0.1, high=300),
    ),
)


def contradictions(values: Mapping[str, Any]) -> Iterator[tuple[str, Text]]:
    """What is wrong between one pile's values, with the column to blame."""
    cutoff, toe, mudline = values["cutoff_level_m"], values.get("toe_level_m"), values.get("mudline_m")
    if values.get("rake") and values.get("direction_deg") is None:
        yield "direction_deg", T("A raked pile needs its plan direction.")
    if values.get("rake") is None and values.get("direction_deg"):
        yield "rake", T("The pile has a plan direction but no rake. Give the rake, or write “vertical”.")
    if toe is not None and toe >= cutoff:
        yield "toe_level_m", T("The toe must be below the cut-off level.")
    if toe is not None and mudline is not None and mudline <= toe:
        yield "mudline_m", T("The mudline must be above the toe.")


def read_schedule_rows(sheets: list[Sheet], report: Report) -> list[Row]:
    rows = read_table(sheets, SCHEDULE, report)
    if rows and "rake" not in rows[0].values:
        _confirm_all_vertical(report)
    return rows


def _confirm_all_vertical(report: Report) -> None:
    """A raked pile taken for a vertical one could pass wrongly, so an unread column is not assumed harmless."""
    choices = list(report.columns.values())
    rake = next(choice for choice in choices if choice.key.endswith(":rake"))
    unread = rake.options.keys() - {choice.chosen for choice in choices}
    if unread and rake.key not in report.answers:
        report.ask(rake.key, T("No column is headed “{column}”. Which one holds it?", column=T("Rake")), rake.options)
    else:
        report.note(T("The schedule has no rake column, so its new piles are vertical."))


def read_schedule(sheets: list[Sheet], report: Report) -> dict[str, ScheduledPile]:
    piles: dict[str, ScheduledPile] = {}
    first_rows: dict[str, int] = {}
    wanted = [field.name for field in fields(ScheduledPile)]
    for row in read_schedule_rows(sheets, report):
        if row.faulty:
            continue
        values = row.values
        for key, cause in contradictions(values):
            report.problem(row.place(key), cause)
        first = first_rows.setdefault(name_key(values["name"]), row.number)
        if first != row.number or values["name"] in piles:
            report.problem(row.place("name"), T("“{name}” is already in row {row}.", name=values["name"], row=first))
        piles[values["name"]] = ScheduledPile(**{key: values[key] for key in wanted if values.get(key) is not None})
    report.needs_rows(piles)
    return piles
