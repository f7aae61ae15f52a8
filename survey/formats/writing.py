"""Points written for instruments, CAD and GIS."""

import csv
import io
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from survey.earth import grid_crs
from survey.grid import ZONE_M
from wharfsite.errors import BadInput
from wharfsite.text import T, some


class Spot(NamedTuple):
    """A point to be written, in m, with X north and Y east. It may lack its position or its height."""

    name: str
    x: float | None
    y: float | None
    z: float | None


def _figure(value: float | None) -> str:
    return "" if value is None else f"{value:.4f}"


def _guarded(name: str) -> str:
    """An apostrophe keeps a spreadsheet from taking a name for a formula. Our own reader drops it again."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name


def _in_plan(spots: Sequence[Spot]) -> list[tuple[str, float, float, float | None]]:
    if lacking := [spot.name for spot in spots if spot.x is None or spot.y is None]:
        raise BadInput(T("This format needs plan coordinates, which these points lack: {names}.", names=some(lacking)))
    return [(spot.name, spot.x or 0.0, spot.y or 0.0, spot.z) for spot in spots]


def _refuse_names(spots: Sequence[Spot], fits: Callable[[str], bool]) -> None:
    if unfit := [spot.name for spot in spots if not fits(spot.name)]:
        raise BadInput(T("This format cannot hold these names as they are: {names}.", names=some(unfit)))


def _csv(spots: Sequence[Spot], central_meridian_deg: float | None) -> bytes:
    stream = io.StringIO(newline="")
    rows = ((_guarded(spot.name), *map(_figure, spot[1:])) for spot in spots)
    csv.writer(stream).writerows([(T("Point"), "X(m)", "Y(m)", "H(m)"), *rows])
    return stream.getvalue().encode("utf-8-sig")


def _cass(spots: Sequence[Spot], central_meridian_deg: float | None) -> bytes:
    _refuse_names(spots, lambda name: name.isprintable() and "," not in name and '"' not in name)
    lines = (f"{_guarded(name)},,{y:.4f},{x:.4f},{_figure(z)}\r\n" for name, x, y, z in _in_plan(spots))
    return "".join(lines).encode("gb18030")


def _fits_gsi(name: str) -> bool:
    return name.isascii() and name.isprintable() and len(name) <= 16 and name[0] not in "0 " and " " not in name


def _gsi(spots: Sequence[Spot], central_meridian_deg: float | None) -> bytes:
    """GSI-16, to 0.1 mm. Names are padded with zeros, so one that starts with a zero would not come back."""
    _refuse_names(spots, _fits_gsi)

    def line(number: int, spot: Spot) -> str:
        words = (
            f"{index}..16{round(value * 10_000):+017d} "
            for index, value in ((81, spot.y), (82, spot.x), (83, spot.z))
            if value is not None
        )
        return f"*11{number % 10_000:04d}+{spot.name:0>16} {''.join(words)}\r\n"

    return "".join(line(number, spot) for number, spot in enumerate(spots, start=1)).encode("ascii")


def _dxf(spots: Sequence[Spot], central_meridian_deg: float | None) -> bytes:
    """CAD's x is east and its y is north. R2010 is UTF-8, and so keeps Chinese names."""
    from ezdxf.filemanagement import new

    drawing = new("R2010", units=6)
    stream = io.StringIO()
    for name, x, y, z in _in_plan(spots):
        drawing.modelspace().add_point((y, x, z or 0.0), dxfattribs={"layer": "POINTS"})
        drawing.modelspace().add_text(
            name, height=0.5, dxfattribs={"layer": "NAMES", "insert": (y + 0.4, x + 0.4, z or 0.0)}
        )
    drawing.write(stream)
    return stream.getvalue().encode("utf-8")


def geopackage(layers: Mapping[str, Sequence[Mapping[str, Any]]], central_meridian_deg: float | None) -> bytes:
    """Layers of points, each with `x_north` and `y_east`. On CGCS2000 if the central meridian is known, else local."""
    import geopandas

    local = 'LOCAL_CS["Local grid",UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]'
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.gpkg"
        for layer, rows in layers.items():
            if not rows:
                continue
            east = [row["y_east"] for row in rows]
            north = [row["x_north"] for row in rows]
            zone = max(int(east[0] // ZONE_M), 0)
            crs = local if central_meridian_deg is None else grid_crs(central_meridian_deg, zone)
            frame = geopandas.GeoDataFrame(list(rows), geometry=geopandas.points_from_xy(east, north), crs=crs)
            frame.to_file(path, layer=layer)
        return path.read_bytes()


def _geopackage(spots: Sequence[Spot], central_meridian_deg: float | None) -> bytes:
    rows = []
    for name, x, y, z in _in_plan(spots):
        height = float("nan") if z is None else z
        rows.append({"name": name, "x_north": x, "y_east": y, "height": height})
    return geopackage({"points": rows}, central_meridian_deg)


_WRITERS = {"csv": _csv, "dat": _cass, "gsi": _gsi, "dxf": _dxf, "gpkg": _geopackage}
FORMATS = {"csv": "CSV", "dat": "CASS", "gsi": "GSI", "dxf": "DXF", "gpkg": "GeoPackage"}


def write_points(spots: Sequence[Spot], extension: str, central_meridian_deg: float | None = None) -> bytes:
    """A file in one of `FORMATS`. Raises BadInput if that format cannot hold the points as they are."""
    if extension not in _WRITERS:
        raise BadInput(T("It must be one of: {choices}.", choices=list(FORMATS)))
    if not spots:
        raise BadInput(T("There are no points to write."))
    return _WRITERS[extension](spots, central_meridian_deg)
