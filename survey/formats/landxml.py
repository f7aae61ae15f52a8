"""The points (CgPoints) of a LandXML file."""

from survey.adjustment.network import Point
from survey.formats.building import Builder, number
from survey.formats.xml import XmlReader
from wharfsite.errors import BadInput
from wharfsite.intake.containers.archive import Attributes, LocalNames
from wharfsite.intake.report import Place
from wharfsite.text import T

_METRES = {
    "meter": 1.0,
    "millimeter": 1e-3,
    "centimeter": 1e-2,
    "kilometer": 1e3,
    "foot": 0.3048,
    "USSurveyFoot": 1200 / 3937,
}
_local = LocalNames()


def read_landxml(text: str, builder: Builder) -> None:
    """List the file's points, in m. One with no coordinates of its own takes those of the point that it refers to."""
    reader = _Reader(builder)
    reader.parse(text)
    if reader.scale is None:
        raise BadInput(T("The file does not give a known unit of length."))
    for place, name, reference in reader.found:
        with builder.at(place):
            values = reader.values.get(name) or reader.values.get(reference, [])
            if len(values) not in (2, 3):
                raise BadInput(T("Point {name} needs two or three coordinates.", name=name))
            x_m = number(values[0]) * reader.scale
            y_m = number(values[1]) * reader.scale
            z_m = number(values[2]) * reader.scale if len(values) == 3 else None
            builder.listed.append((place, Point(name, x_m, y_m, z_m)))
            builder.report.rows["data"] += 1
    builder.axis_order_is_sure = False  # the standard says north first, but writers differ
    if reader.observations:
        builder.report.note(
            T("Only points are read from LandXML. Observations not read: {count}.", count=reader.observations)
        )


class _Reader(XmlReader):
    def __init__(self, builder: Builder) -> None:
        super().__init__(builder.report)
        self.scale: float | None = None
        self.found: list[tuple[Place, str, str]] = []  # each point's place, its name, and the name that it refers to
        self.values: dict[str, list[str]] = {}
        self.observations = 0

    def start(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        self.chunks.clear()
        if tag in ("Metric", "Imperial"):
            self.scale = _METRES.get(attributes.get("linearUnit", ""))
        elif tag == "CgPoint":
            self.found.append((self.place, attributes.get("name", "").strip(), attributes.get("pntRef", "")))
        elif tag in ("RawObservation", "ReducedObservation"):
            self.observations += 1

    def end(self, name: str) -> None:
        if _local[name] == "CgPoint":
            place, point, _ = self.found[-1]
            values = "".join(self.chunks).split()
            if self.values.setdefault(point, values) != values:
                self.report.problem(place, T("Point {name} is given twice, with different coordinates.", name=point))
