"""Reading any file of survey data. Its format is told by its content."""

import re
from collections.abc import Callable
from statistics import median

from survey.adjustment.network import Network, Point
from survey.formats import cosa, gsi, m5, sdr
from survey.formats.building import Builder, merged
from survey.formats.gama import read_gama
from survey.formats.landxml import read_landxml
from survey.formats.tables import read_tables
from wharfsite.errors import BadInput
from wharfsite.intake.containers import check_size, is_text, read_sheets
from wharfsite.intake.containers.text import decode
from wharfsite.intake.report import Place, Report
from wharfsite.text import T, verbatim

_NORTHING_DIGITS = 7
_EASTING_DIGITS = (6, 8)  # without its zone number, and with it
# Each format's name, its test and its reader. The first whose test passes is used.
_TEXT_FORMATS: tuple[tuple[str, Callable[[str], object], Callable[[str, Builder], None]], ...] = (
    ("gama-local XML", lambda text: re.search(r"<(\w+:)?gama-local\b", text[:5000]), read_gama),
    ("LandXML", lambda text: re.search(r"<(\w+:)?LandXML\b", text[:5000]), read_landxml),
    ("Leica GSI", gsi.is_gsi, gsi.read_gsi),
    ("Trimble M5", m5.is_m5, m5.read_m5),
    ("Sokkia SDR33", sdr.is_sdr, sdr.read_sdr),
    ("COSA .in2", cosa.is_in2, cosa.read_in2),
    ("COSA .in1", cosa.is_in1, cosa.read_in1),
)


def _text(content: bytes, report: Report) -> str:
    """An SDR file's notes may be in any code page, and its figures are ASCII in all of them."""
    if sdr.is_sdr(content[:100].decode("latin-1")):
        return content.decode("gb18030", "replace")
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?i:(iso-8859-\d\d?|windows-125\d))["']""", content)
    try:
        if declared:
            return content.decode(declared[1].decode(), "replace")
        return decode(content, report)
    except LookupError:
        return decode(content, report)


def has_own_format(content: bytes) -> bool:
    """Whether a file is an instrument's or an adjustment program's."""
    try:
        text = _text(content, Report()) if is_text(content) else ""
    except BadInput:
        return False
    return any(is_such(text) for _, is_such, _ in _TEXT_FORMATS)


def read_network(content: bytes, report: Report) -> Builder:
    """The result can be used only if the report is not blocked. Raises BadInput if the whole file cannot be read."""
    check_size(len(content))
    builder = Builder(report)
    text = _text(content, report) if is_text(content) else ""
    for name, is_such, read in _TEXT_FORMATS:
        if is_such(text):
            builder.format = name
            read(text, builder)
            break
    else:  # no format claims it, so it is a table
        read_tables(read_sheets(content, report), builder)
    _take_listed(builder)
    if not (builder.network.points or builder.network.observations or report.blocked):
        raise BadInput(T("The file has no points and no observations."))
    return builder


def _usual_digits(coordinates_m: tuple[float, ...]) -> int:
    """How many digits the median has before its decimal point."""
    return len(str(int(median(map(abs, coordinates_m)))))


def _is_east_first(builder: Builder) -> bool:
    """On the national grid a northing has seven digits, and an easting six or eight. A local grid shows nothing."""
    placed = [(point.x, point.y) for _, point in builder.listed if point.x is not None and point.y is not None]
    if not placed:
        return False
    first, second = map(_usual_digits, zip(*placed, strict=True))
    if second == _NORTHING_DIGITS and first in _EASTING_DIGITS:
        builder.report.note(T("North and east were swapped in the file, as the sizes of the coordinates show."))
        return True
    if builder.axis_order_is_sure or (first == _NORTHING_DIGITS and second in _EASTING_DIGITS):
        return False
    options = {"north": T("North"), "east": T("East")}
    cause = T(
        "Which comes first in the file's coordinates, such as {pair}?",
        pair=verbatim("{:.3f} {:.3f}".format(*placed[0])),
    )
    return builder.report.ask("axis-order", cause, options) == "east"


def _take_listed(builder: Builder) -> None:
    """An instrument's own coordinates are only approximate. A file of nothing but points lists known ones."""
    network = builder.network
    swapped = _is_east_first(builder)
    only_points = not network.observations and bool(builder.format)
    for place, point in builder.listed:
        if swapped:
            point = point._replace(x=point.y, y=point.x)
        if only_points:
            point = point.held()
        with builder.at(place):
            if not _clashes(network, point, place, builder.report):
                builder.point(point)
    if builder.format and not only_points and _lists_a_point_without_role(builder):
        builder.report.note(T("Coordinates that the instrument worked out were taken as approximate only."))


def _lists_a_point_without_role(builder: Builder) -> bool:
    return any(not (point.plane or point.height) for _, point in builder.listed)


def _clashes(network: Network, point: Point, place: Place, report: Report) -> bool:
    """Whether a known point is listed again with other coordinates, and the earlier listing is to stand."""
    try:
        merged(network.points.get(point.name), point)
    except BadInput as clash:
        options = {"first": T("Use the first, for every such point"), "last": T("Use the last, for every such point")}
        if report.ask("repeated-points", clash.reasons[0], options, place) != "last":
            return True
        del network.points[point.name]
    return False
