"""The pile schedule as a table: its columns, and the rules that tie a row's values together."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from typing import Any

from design.drawn_cells import LEANS, TWISTS, kind_in, rake_in, size_in, twist_in
from design.piles import PILE_KINDS, SITINGS, PileKind, ScheduledPile
from design.spellings import BENT_PATTERN, PILE_PATTERN, joined_names
from wharfsite.intake.columns import COMPARED, Column, Kind, Parted, TableSpec, the_only
from wharfsite.intake.names import name_key
from wharfsite.intake.own_answers import OWN_LIMIT
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.intake.values import FAULT
from wharfsite.text import T, Text

PILE_NAMES = ("桩编号", "桩位编号", "桩位号", "桩名", "pile no", "pile number", "pile name", "pile id", "pile ref")
POINT_NAMES = ("点号", "点名", "编号", "名称", "point", "point name", "point id", "name", "id")
RAKE_NAMES = ("斜率", "桩身斜度", "倾斜度", "坡度", "斜度比", "batter", "slope", "rake ratio")
DIRECTION_NAMES = ("扭角", "水平扭角", "平面角", "direction", "plan angle", "rake direction", "toe direction")
NORTH_NAMES = ("N", "北", "北向", "纵坐标", "north", "northing")
EAST_NAMES = ("E", "东", "东向", "横坐标", "east", "easting")
_REQUIRED = T("A value is required.")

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


def _level(key: str, label: Text, *synonyms: str, **rest: Any) -> Column:
    return Column(key, label, unit="m", synonyms=synonyms, **rest, low=-500, high=5000, usual=(0.05, 500))


SCHEDULE = TableSpec(
    "piles",
    T("Piles"),
    (
        Column("name", T("Pile"), Kind.NAME, synonyms=PILE_NAMES + POINT_NAMES, required=True, pattern=PILE_PATTERN),
        Column("segment", T("Segment"), Kind.NAME, synonyms=("结构段", "分段号", "段号", "segment no")),
        Column("bent", T("Bent"), Kind.NAME, synonyms=("排架号", "排架编号", "排号", "bent no"), pattern=BENT_PATTERN),
        Column(
            "kind",
            T("Pile type"),
            Kind.CHOICE,
            synonyms=("桩类型", "类型", "type"),
            required=True,
            choices=KIND_SPELLINGS,
            pattern="桩?规格桩型|桩种类?|桩型式",
            above=True,
            pick=kind_in,
            within=("size_mm", "section"),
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
            pattern="(桩型[及与和]?)?桩?(规格|断面|截面|外径|桩径)(型号|尺寸|断面|及?壁厚)?|桩型号|型号",
            stems="桩径|直径|断面|diameter",
            above=True,
            pick=size_in,
            within=("kind", "section"),
        ),
        _place("a_m", T("A")),
        _place("b_m", T("B")),
        _level(
            "cutoff_level_m",
            T("Cut-off level"),
            "桩顶高程",
            "cutoff",
            "head level",
            "top level",
            required=True,
            stems="顶.*(标高|高程)|cutoff",
            above=True,
        ),
        Column(
            "rake",
            T("Rake"),
            Kind.RAKE,
            synonyms=RAKE_NAMES,
            hint=T("Such as 4:1. Blank for a vertical pile."),
            pattern="桩身?(倾?斜度|斜率|坡比)|坡比|斜比|斜度[及与和]?(仰俯|俯仰|方向)|[仰俯]桩?斜[度率]|斜[度率][仰俯]桩?",
            parted=Parted("[仰俯]", the_only),
            stems="斜|坡|rake|batter",
            pick=rake_in,
            within=("kind", "size_mm"),
        ),
        Column(
            "direction_deg",
            T("Plan direction"),
            Kind.ANGLE,
            "°",
            DIRECTION_NAMES,
            low=-360,
            high=360,
            hint=T("From head to toe, measured as the wharf's settings say."),
            pattern="(平面|水平)?扭转?角度?([及与和]?方向|[左右]扭?)?|[左右]扭角?|(平面|桩轴线?)?方位角|azimuth",
            parted=Parted("[左右]", the_only),
            stems="扭|方位|方向|[仰俯]|direction|twist",
            pick=twist_in,
            within=("rake", "kind"),
        ),
        _level(
            "toe_level_m",
            T("Toe level"),
            "桩底标高",
            "桩端标高",
            "桩尖高程",
            "桩底高程",
            "toe",
            "tip level",
            stems="桩[尖底端]|toe",
        ),
        _level("mudline_m", T("Mudline level"), "泥面高程", "泥面", "mudline", "bed level", stems="泥面|mudline"),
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


def _national(key: str, label: Text, synonyms: tuple[str, ...]) -> Column:
    limit = 130_000_000  # an easting with its zone number
    return Column(key, label, unit="m", synonyms=synonyms, low=-limit, high=limit, usual=(1e4, limit), stems="[坐座]标")


_ON_GRIDS = (
    replace(SCHEDULE.by_key["a_m"], required=False),
    replace(SCHEDULE.by_key["b_m"], required=False),
    _national("x_m", T("X"), NORTH_NAMES),
    _national("y_m", T("Y"), EAST_NAMES),
)
_ON_GRIDS_BY_KEY = {column.key: column for column in _ON_GRIDS}
_ALLOWED = "允许|容许|允差|限差|限值"
_WHICH_LIMIT = "桩位|桩顶|沉桩|平面|水平|位置|偏位|偏差|[直斜]桩|[纵横]向"
# The design's limit on a pile's offset. It may have a column for each direction, or for vertical and raked piles.
_OWN_LIMIT = replace(
    OWN_LIMIT,
    pattern=f"({_WHICH_LIMIT})*({OWN_LIMIT.pattern})({_WHICH_LIMIT})*",
    stems=f"^(?!.*(标高|高程|斜度|角)).*({_ALLOWED})",
    above=True,
    gathers=True,
)

# The schedule as drawings give it: on either grid, and perhaps with 仰/俯 and 左/右 for its plan directions.
DRAWN = replace(
    SCHEDULE,
    columns=tuple((SCHEDULE.by_key | _ON_GRIDS_BY_KEY).values()),
    one_of=(("a_m", "b_m"), ("x_m", "y_m")),
    extras=(
        Column(
            "lean",
            T("Lean: 仰 or 俯"),
            Kind.TEXT,
            pattern="仰俯|俯仰|(仰俯|俯仰|倾斜|斜桩|倾)方?向",
            cells=f"(({LEANS})[桩打斜]?({TWISTS})?[扭转]?|直桩?)",
            gathers=True,
        ),
        Column(
            "twist",
            T("Twist: 左 or 右"),
            Kind.TEXT,
            pattern="扭[转角]?方?向|左右",
            cells=f"[向偏]?({TWISTS})[扭转偏]?",
            gathers=True,
        ),
        _OWN_LIMIT,
        *(replace(column, key=column.key + COMPARED, synonyms=(), stems="") for column in _ON_GRIDS),
    ),
    others="(天然|原).*泥面.*|.*(桩帽|码头面|梁).*(标高|高程)"
    "|.*(桩长|长度|数量|根数|壁厚|重量|承载力|贯入度|入土|强度|混凝土|防腐|桩靴|桩尖[型形]式).*"
    f"|(?!.*({_ALLOWED})).*(偏位|偏差).*",
)


def contradictions(values: Mapping[str, Any]) -> Iterator[tuple[str, Text]]:
    """What is wrong between one pile's values, with the column to blame."""
    cutoff = values["cutoff_level_m"]
    toe = values.get("toe_level_m")
    mudline = values.get("mudline_m")
    if values.get("rake") and values.get("direction_deg") is None:
        yield "direction_deg", T("A raked pile needs its plan direction.")
    if values.get("rake") is None and values.get("direction_deg"):
        yield "rake", T("The pile has a plan direction but no rake. Give the rake, or write “vertical”.")
    if toe is not None and toe >= cutoff:
        yield "toe_level_m", T("The toe must be below the cut-off level.")
    if toe is not None and mudline is not None and mudline <= toe:
        yield "mudline_m", T("The mudline must be above the toe.")


def _require_positions(rows: list[Row], spec: TableSpec, report: Report) -> None:
    """Where a schedule has columns for A and B, no pile may leave them blank."""
    for row in rows:
        for key in ("a_m", "b_m"):
            if key in row.values and row.values[key] is None:
                report.problem(row.place(key), T("{place}: {cause}", place=spec.by_key[key].heading, cause=_REQUIRED))
                row.values[key] = FAULT


def is_update(spec: TableSpec) -> bool:
    """Whether the table is read as changes to piles that are on record."""
    return not spec.by_key["kind"].required


def _require_rakes(rows: list[Row], report: Report) -> None:
    """A pile whose type or size has 斜 in it must have a rake."""
    for row in rows:
        if "斜" in row.text("kind") + row.text("size_mm") and not row.values.get("rake") and not row.faulty:
            report.problem(row.place("kind"), T("The pile is called raked, but has no rake."))


def _join_names(rows: list[Row], report: Report) -> None:
    report.note(T("Each pile is named by its bent and its number, as in {name}.", name="26-4"))
    for row, name in zip(rows, joined_names(rows, "name"), strict=True):
        if not name:
            continue
        row.values["name"] = name
        if row.values["bent"] is None:
            bent, _, _ = name.rpartition("-")
            row.values["bent"] = bent


def read_schedule_rows(sheets: list[Sheet], report: Report, spec: TableSpec = SCHEDULE) -> list[Row]:
    """The rows, with a name that is split into 排 and 号 made one."""
    rows = read_table(sheets, spec, report)
    if not is_update(spec):
        if rows and "rake" not in rows[0].values:
            _confirm_all_vertical(report)
        _require_positions(rows, spec, report)
    _require_rakes(rows, report)
    if _names_are_split(rows):
        _join_names(rows, report)
    return rows


def _names_are_split(rows: list[Row]) -> bool:
    """Whether the names are only numbers within a bent: their column says so, or they start again in each."""
    if not rows or "bent" not in rows[0].layout:
        return False
    words = rows[0].layout["name"].headings[0].words
    names = [row.values["name"] for row in rows]
    is_unique_in_bent = len(set(joined_names(rows, "name"))) == len(rows)
    # Of three or more names, no more than about half differ.
    do_repeat = len(names) >= 3 and 2 * len(set(names)) <= len(names) + 1
    return words in ("号", "桩号号", "桩位编号号") or (is_unique_in_bent and do_repeat)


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
    """The piles of a schedule that is on the construction grid, by name."""
    return piles_of(read_schedule_rows(sheets, report), report)


def piles_of(rows: list[Row], report: Report) -> dict[str, ScheduledPile]:
    """The piles of the sound rows, by name. Contradictions and repeated names go into the report."""
    piles: dict[str, ScheduledPile] = {}
    first_rows: dict[str, int] = {}
    wanted = [field.name for field in fields(ScheduledPile)]
    for row in rows:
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
