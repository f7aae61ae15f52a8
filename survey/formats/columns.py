"""The tables in which surveyors keep points, observations, traverses and level books."""

from survey.adjustment.network import ROLES, Role
from wharfsite.intake.columns import Column, Figures, Headerless, Kind, TableSpec
from wharfsite.text import T, Text

_POINT_NAMES = ("点名", "点号", "测点", "控制点", "point", "point id", "name", "mark")
_ROLE_WORDS = {
    Role.FIXED: ("已知", "固定", "起算点", "fixed", "control"),
    Role.UNKNOWN: ("未知", "待定", "未知点", "new", "approximate"),
    Role.DATUM: ("基准",),
}


def _name(key: str, label: Text, *synonyms: str, required: bool = False) -> Column:
    return Column(key, label, Kind.NAME, synonyms=synonyms, required=required)


def _metres(
    key: str,
    label: Text,
    most: float,
    *synonyms: str,
    low: float | None = None,
    usual: tuple[float, float] | None = None,
) -> Column:
    if low is None:
        low = -most
    return Column(key, label, unit="m", synonyms=synonyms, low=low, high=most, usual=usual)


def _angle(key: str, label: Text, *synonyms: str) -> Column:
    return Column(key, label, Kind.ANGLE, "°", synonyms, low=-360, high=360)


def _sigma(key: str, label: Text, unit: str, *synonyms: str) -> Column:
    return Column(key, label, unit=unit, synonyms=synonyms, low=0, high=100_000, unit_found_later=True)


def _staff(key: str, label: Text, *synonyms: str) -> Column:
    return _metres(key, label, 10, *synonyms, usual=(0.05, 10))


X = _metres("x_m", T("X"), 2e7, "N", "北", "纵坐标", "north", "northing")
Y = _metres("y_m", T("Y"), 1.3e8, "E", "东", "横坐标", "east", "easting")
H = _metres(
    "z_m", T("Level H"), 1e7, "H", "Z", "高程", "标高", "已知高程", "height", "level", "elevation", "known height"
)
_DISTANCE = _metres("distance_m", T("Horizontal distance"), 100_000, "平距", "距离", "边长", "distance", "HD", low=0)
_ANGLE = _angle(
    "angle_deg",
    T("Horizontal angle"),
    "夹角",
    "观测角",
    "转折角",
    "角度",
    "angle",
    "左角",
    "右角",
    "left angle",
    "right angle",
)
_FROM = ("起点", "测站点", "后视点号", "from", "at", "station")
_TO = ("终点", "目标", "目标点", "前视点", "觇点", "to", "target", "foresight point")

POINTS = TableSpec(
    "points",
    T("Control points"),
    (
        _name("name", T("Point"), *_POINT_NAMES, required=True),
        X,
        Y,
        H,
        Column(
            "role",
            T("Kind of point"),
            Kind.CHOICE,
            synonyms=("类型", "属性", "type", "role"),
            choices={role: (label, *_ROLE_WORDS[role]) for role, label in ROLES.items()},
            hint=T("Blank means known."),
        ),
    ),
    one_of=(("x_m", "y_m"), ("z_m",)),
    any_of=True,
    headerless=(Headerless(T("CASS: name, code, easting, northing, level"), ("name", None, "y_m", "x_m", "z_m")),),
)

VALUES = (
    _angle("direction_deg", T("Direction"), "方向", "水平方向", "水平度盘", "Hz"),
    _ANGLE,
    _angle("azimuth_deg", T("Azimuth"), "坐标方位角", "bearing"),
    _DISTANCE,
    _metres("slope_m", T("Slope distance"), 100_000, "SD", low=0),
    _angle("zenith_deg", T("Zenith angle"), "天顶角", "zenith"),
    _metres("dh_m", T("Height difference"), 10_000, "dh", "观测高差"),
)
OBSERVATIONS = TableSpec(
    "observations",
    T("Observations"),
    (
        _name("to", T("Target"), *_TO, required=True),
        Column("at", T("Station"), Kind.NAME, synonyms=_FROM, hint=T("Blank repeats the station above.")),
        _name("back", T("Backsight point"), "backsight", "bs"),
        Column(
            "series",
            T("Round"),
            Kind.NAME,
            synonyms=("测回号", "set"),
            hint=T("Directions of one station and round share a zero."),
        ),
        *VALUES,
        _metres("instrument_height_m", T("Instrument height"), 100, "仪高", "hi", "ih"),
        _metres("target_height_m", T("Target height"), 100, "镜高", "棱镜高", "觇标高", "ht", "th"),
        Column(
            "length_km", T("Route length"), unit="km", synonyms=("测段长度", "线路长度", "length"), low=0, high=1000
        ),
        Column("setups", T("Set-ups"), synonyms=("站数",), low=1, high=10_000),
        _sigma("sigma_sec", T("Angle's standard deviation"), "″", "测角中误差", "方向中误差"),
        _sigma("sigma_mm", T("Length's standard deviation"), "mm", "测距中误差", "高差中误差"),
        _name("group", T("Group"), "组"),
    ),
    figures=Figures.MEASURED,
    one_of=tuple(("at", column.key) for column in VALUES),
    any_of=True,
)

BASELINES = TableSpec(
    "baselines",
    T("GNSS baselines"),
    (
        _name("at", T("From point"), *_FROM, required=True),
        _name("to", T("To point"), *_TO, required=True),
        *(
            Column(f"d{axis}_m", label, unit="m", synonyms=(f"d{axis}",), required=True, low=-1e6, high=1e6)
            for axis, label in (("x", T("Baseline ΔX")), ("y", T("Baseline ΔY")), ("z", T("Baseline ΔH")))
        ),
        *(
            Column(
                f"c{pair}",
                T("Covariance {pair}", pair=pair),
                unit="mm²",
                required=pair[0] == pair[1],
                low=-1e10,
                high=1e10,
            )
            for pair in ("xx", "xy", "xz", "yy", "yz", "zz")
        ),
    ),
    figures=Figures.DEVIATION,
)

TRAVERSE = TableSpec(
    "traverse",
    T("Traverse"),
    (_name("name", T("Point"), "测站", "station", *_POINT_NAMES), _ANGLE, _DISTANCE, X, Y),
    figures=Figures.MEASURED,
    one_of=(("name", "angle_deg", "distance_m"),),
    bare_names=True,
)

LEVEL_BOOK = TableSpec(
    "level-book",
    T("Level book"),
    (
        _name("name", T("Point"), *_POINT_NAMES, required=True),
        _staff("back_m", T("Backsight reading"), "后视", "backsight", "BS"),
        _staff("side_m", T("Intermediate reading"), "中视", "间视", "intermediate", "IS"),
        _staff("fore_m", T("Foresight reading"), "前视", "foresight", "FS"),
        _metres("back_distance_m", T("Backsight distance"), 500, "后距", "后视距", low=0),
        _metres("fore_distance_m", T("Foresight distance"), 500, "前距", "前视距", low=0),
        Column(
            "z_m",
            H.label,
            unit="m",
            synonyms=H.synonyms,
            low=H.low,
            high=H.high,
            hint=T("Only a line's first height is taken as known."),
        ),
    ),
    figures=Figures.MEASURED,
    one_of=(("back_m", "fore_m"),),
)

TABLES = (POINTS, OBSERVATIONS, BASELINES, TRAVERSE, LEVEL_BOOK)
