"""Spreadsheets of points, observations, baselines and level books."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from survey.adjustment.network import ANGULAR, BASELINES, SPATIAL, Kind, Observation, Point, Role
from survey.formats import columns
from survey.formats.building import Builder
from survey.formats.levelling import Levelling
from survey.formats.traverse import read_traverse, take_settings
from wharfsite.errors import BadInput
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.sheets import Sheet
from wharfsite.intake.stacking import split_tables
from wharfsite.text import T

KIND_OF_COLUMN = dict(
    zip(
        (c.key for c in columns.VALUES),
        (Kind.DIRECTION, Kind.ANGLE, Kind.AZIMUTH, Kind.DISTANCE, Kind.SLOPE, Kind.ZENITH, Kind.LEVEL),
        strict=True,
    )
)


def read_tables(sheets: list[Sheet], builder: Builder) -> None:
    """Read each table that the sheets hold, points first. One that has a faulty row is reported and not used."""
    report = builder.report
    turns_right = take_settings(sheets, report)
    tables = list(split_tables(sheets, columns.TABLES, report))
    readers: dict[TableSpec, Callable[[list[Row], Builder], None]] = {
        columns.POINTS: _points,
        columns.OBSERVATIONS: _observations,
        columns.BASELINES: _baselines,
        columns.TRAVERSE: lambda rows, builder: read_traverse(rows, builder, turns_right),
        columns.LEVEL_BOOK: _level_book,
    }
    for spec, sheet in sorted(tables, key=lambda table: table[0] is not columns.POINTS):
        rows = read_table([sheet], spec, report)
        if rows and not any(row.faulty for row in rows):
            readers[spec](rows, builder)


def point_of(values: Mapping[str, Any]) -> Point:
    """The point of one row. Its role applies to the coordinates that it has, but a datum point needs none."""
    x_m = values.get("x_m")
    y_m = values.get("y_m")
    z_m = values.get("z_m")
    role = values.get("role")
    if role == Role.FIXED and (x_m, y_m, z_m) == (None, None, None):
        raise BadInput(T("These known points lack coordinates: {names}.", names=values["name"]))
    plane = role if x_m is not None or role == Role.DATUM else None
    height = role if z_m is not None or role == Role.DATUM else None
    return Point(values["name"], x_m, y_m, z_m, plane, height)


def _points(rows: list[Row], builder: Builder) -> None:
    for row in rows:
        with builder.at(row.place("name")):
            point = point_of(row.values)
            if not row.values.get("role"):
                point = point.held()
            builder.listed.append((builder.place, point))


def observations_of(values: Mapping[str, Any], planned: tuple[Kind, ...] = ()) -> Iterator[Observation]:
    """The observations of one row, which may hold a whole shot. A second-face shot is brought to the first."""
    given = {kind: values[key] for key, kind in KIND_OF_COLUMN.items() if values.get(key) is not None}
    length_km = values.get("length_km")
    if given.keys() == {Kind.LEVEL, Kind.DISTANCE} and length_km is None and not planned:
        # Beside a height difference alone, a distance is its route's length.
        length_km = given.pop(Kind.DISTANCE) / 1000
    _bring_to_first_face(given)
    if not given and not planned:
        raise BadInput(T("The row has no observed value."))
    for kind, value in (dict.fromkeys(planned) | given).items():
        one = _plain_observation(kind, value, values)
        yield _with_details(one, values, length_km)


def _bring_to_first_face(given: dict[Kind, Any]) -> None:
    if given.get(Kind.ZENITH, 0) > 180:
        given[Kind.ZENITH] = 360 - given[Kind.ZENITH]
        if Kind.DIRECTION in given:
            given[Kind.DIRECTION] = (given[Kind.DIRECTION] + 180) % 360


def _plain_observation(kind: Kind, value: float | None, values: Mapping[str, Any]) -> Observation:
    sigma_key = "sigma_sec" if kind in ANGULAR else "sigma_mm"
    return Observation(
        kind,
        at=values.get("at") or "",
        to=values["to"],
        value=value,
        sigma=values.get(sigma_key),
        series=values.get("series") or "",
        group=values.get("group") or "",
    )


def _with_details(one: Observation, values: Mapping[str, Any], length_km: float | None) -> Observation:
    """Add the cells of the row that bear only on this kind of observation."""
    if one.kind in SPATIAL:
        return one._replace(
            instrument_height_m=values.get("instrument_height_m") or 0.0,
            target_height_m=values.get("target_height_m") or 0.0,
        )
    if one.kind == Kind.LEVEL:
        setups = round(values["setups"]) if values.get("setups") else None
        return one._replace(length_km=length_km, setups=setups)
    if one.kind == Kind.ANGLE:
        return one._replace(back=values.get("back") or "")
    return one


def _observations(rows: list[Row], builder: Builder) -> None:
    """A station that is occupied again, further down, has a new zero."""
    station = ""
    label = ""
    series = ""
    for row in rows:
        values = row.values
        if (values["at"] or station) != station or (values.get("series") or label) != label:
            station = values["at"] or station
            label = values.get("series") or ""
            series = f"{row.sheet}{row.number}"
        with builder.at(row.place("to")):
            for one in observations_of(values | {"at": station, "series": series}):
                builder.observe(one)


def _baselines(rows: list[Row], builder: Builder) -> None:
    """Each row gives three correlated components. Its covariances are the upper triangle: cxy serves for cyx."""
    for row in rows:
        values = row.values
        with builder.at(row.place("at")):
            for place, (kind, axis) in enumerate(zip(BASELINES, "xyz", strict=True)):
                covariances = tuple(values.get("c" + "".join(sorted(axis + other))) or 0.0 for other in "xyz")
                series = f"b{row.sheet}{row.number}"
                builder.observe(
                    Observation(
                        kind,
                        values["at"],
                        values["to"],
                        values[f"d{axis}_m"],
                        series=series,
                        covariances=covariances,
                        place=place,
                    )
                )


def _level_book(rows: list[Row], builder: Builder) -> None:
    """On each row the foresight closes the set-up before, and the backsight opens the next."""
    levelling = Levelling(builder, digital=False)
    reached = ""
    for row in rows:
        name = row.values["name"]
        get = row.values.get
        with builder.at(row.place("name")):
            if get("side_m") is not None:
                levelling.intermediate(name, row.values["side_m"], get("fore_distance_m"))
            if get("fore_m") is not None:
                levelling.sight(False, name, row.values["fore_m"], get("fore_distance_m"))
                levelling.end_setup(must=True)
                reached = name
            if get("back_m") is not None:
                if name != reached:
                    levelling.new_line()
                    if get("z_m") is not None and not builder.has_height(name):
                        levelling.recorded(name, row.values["z_m"])
                levelling.sight(True, name, row.values["back_m"], get("back_distance_m"))
            if all(get(key) is None for key in ("side_m", "fore_m", "back_m")):
                builder.skip(T("No measurement"), name)
    levelling.finish()
