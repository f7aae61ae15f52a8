"""The columns of an as-driven pile survey."""

from design.schedule import DIRECTION_NAMES, PILE_NAMES, POINT_NAMES, RAKE_NAMES
from wharfsite.intake.columns import Column, Figures, Headerless, Kind, TableSpec
from wharfsite.text import T, Text

_MOST_MM = 130_000_000_000  # an easting with its zone number, written in mm


def _length(key: str, label: Text, *synonyms: str, hint: Text | None = None) -> Column:
    return Column(
        key, label, unit="m", synonyms=synonyms, low=-_MOST_MM, high=_MOST_MM, unit_found_later=True, hint=hint
    )


_EITHER = T("Give X and Y on the national grid, or A and B on the construction grid.")

SURVEY = TableSpec(
    "survey",
    T("Pile survey"),
    (
        Column("pile", T("Pile"), Kind.REFERENCE, synonyms=PILE_NAMES + POINT_NAMES, required=True),
        _length("x_m", T("X"), "N", "北", "北向", "纵坐标", "north", "northing", hint=_EITHER),
        _length("y_m", T("Y"), "E", "东", "东向", "横坐标", "east", "easting", hint=_EITHER),
        _length("a_m", T("A"), hint=_EITHER),
        _length("b_m", T("B"), hint=_EITHER),
        _length(
            "level_m",
            T("Level H"),
            *("H", "Z", "高程", "标高", "测点标高", "测点高程", "level", "height", "elevation", "elev", "RL"),
            *("head level", "top level"),
            hint=T("The level of the surveyed point. A raked pile needs it."),
        ),
        Column(
            "rake",
            T("Measured rake"),
            Kind.RAKE,
            synonyms=RAKE_NAMES,
            hint=T("Such as 4:1. Blank takes the design rake."),
        ),
        Column(
            "direction_deg",
            T("Measured direction"),
            Kind.ANGLE,
            "°",
            ("平面扭角", "plan direction", *DIRECTION_NAMES),
            low=-360,
            high=360,
            hint=T("From head to toe, measured as the wharf's settings say."),
        ),
        Column(
            "verticality_mm_per_m",
            T("Verticality"),
            unit="mm/m",
            synonyms=("桩身垂直度", "垂直度偏差", "plumbness", "lean"),
            low=-1000,
            high=1000,
        ),
        Column(
            "measured_on",
            T("Date measured"),
            Kind.DATE,
            synonyms=("日期", "测量时间", "date", "survey date", "measured on"),
        ),
        Column("remark", T("Remark"), Kind.TEXT, synonyms=("说明", "remarks", "note", "notes", "comment")),
    ),
    figures=Figures.MEASURED,
    one_of=(("x_m", "y_m"), ("a_m", "b_m")),
    headerless=(
        Headerless(T("CASS: name, code, easting, northing, level"), ("pile", None, "y_m", "x_m", "level_m")),
        Headerless(T("name, northing, easting, level"), ("pile", "x_m", "y_m", "level_m")),
    ),
)
