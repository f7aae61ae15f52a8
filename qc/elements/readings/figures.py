"""What a row's figures are: in which unit, and whether a reading is a size or already a deviation."""

import re
from collections.abc import Sequence

from qc.elements.readings.site_forms import DEVIATION, FORM, UNIT
from qc.tolerances.items import SIZES, Item
from qc.tolerances.rulebook import Rulebook, Subject, looks_like_metres
from wharfsite.intake import units
from wharfsite.intake.columns import Figures
from wharfsite.intake.headings import Heading
from wharfsite.intake.numbers import split_unit
from wharfsite.intake.own_answers import own_figure
from wharfsite.intake.reader import Row, read_extra
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import shown
from wharfsite.intake.spelling import fold, squash
from wharfsite.intake.statements import Statements
from wharfsite.intake.values import FAULT
from wharfsite.text import T, figure, verbatim

_LENGTH_UNITS = {unit: verbatim(unit) for unit in ("mm", "cm", "m")}
_LARGEST_DEVIATION_MM = 100  # a bare reading above this is not taken for a deviation unasked
_LEAST_LENGTH_MM = 700  # no element is shorter: such a length is in m or cm
_LEAST_BEAM_MM = 1500
_LEAST_MM = 50  # a design value below this, with no unit, may be in metres
_MOST_METRES = 1000  # a design value from this up is not taken to be in metres
_MM_PER_CM = 10
_MM_PER_M = 1000
_LONG_BEARING_MM = 200  # JTJ 291-98 table 12.0.7


class FigureReader:
    """Puts `design` and `measured` in each row, in its item's unit. With a design of 0, it is a deviation."""

    def __init__(self, book: Rulebook, found: Sequence[tuple[Row, Subject]], report: Report) -> None:
        self.book = book
        self.report = report
        rows = [row for row, _ in found]
        self.statements = Statements(rows, report)
        # Rows that have a deviation in place of a reading, and those deviations by the row's id().
        alone = [row for row in rows if row.values.get("measured") is None and row.written(DEVIATION.key)]
        self.deviations = dict(zip(map(id, alone), read_extra(alone, FORM, DEVIATION.key, report), strict=True))
        self.is_signed = any(map(_is_written_as_deviation, rows))
        # The cells of deviations that go with a reading, and so are no reading themselves.
        with_both = [row for row in rows if DEVIATION.key in row.layout and row.values.get("measured") is not None]
        self.beside_readings = {row.place(DEVIATION.key) for row in with_both}

    def settle(self, row: Row, subject: Subject) -> bool:
        """False if the row has no reading of its own, or the report says why it cannot be read."""
        item = self.book.item(row.values["item"], subject.kind)
        key = "measured" if "measured" in row.layout else DEVIATION.key
        if row.values.get("design") is None and (cell := row.beside(key, Figures.DESIGN)) is not None:
            found = own_figure(row.source(key).headings[0], cell, "mm")
            row.values["design"] = found and found[0]
        if item is None:
            row.values.setdefault("measured", 0.0)
            return True  # it is refused when it is judged
        if row.values.get("measured") is None:
            return self._from_deviation(row, item, subject)
        if not self._scale(row, item, subject, "measured"):
            return False
        if row.values.get("design") is not None or not item.design:
            return True
        return self._find_design(row, item, subject)

    def _from_deviation(self, row: Row, item: Item, subject: Subject) -> bool:
        """Make a reading of a row that gives only a deviation."""
        deviation = self.deviations.get(id(row))
        is_of_other_readings = row.place(DEVIATION.key) in self.beside_readings
        if deviation is FAULT or is_of_other_readings:
            return False
        if deviation is None:
            self.report.problem(row.place("measured"), T("A value is required."))
            return False
        row.values["measured"] = deviation
        design = row.values.pop("design", None)
        if not (self._scale(row, item, subject, DEVIATION.key) and self._sign(row, DEVIATION.key)):
            return False
        deviation = row.values["measured"]
        row.values["design"] = self._design_beside_deviation(row, design) if design else 0.0
        row.values["measured"] = row.values["design"] + deviation
        return self._bearing_is_known(row, subject)

    def _design_beside_deviation(self, row: Row, design: float) -> float:
        """In mm, where that is certain. Otherwise it is 0, and a limit that needs it is refused."""
        if row.values["item"].endswith("level"):
            return 0.0
        if "design" in row.layout and not _is_bare(row, "design"):
            return design
        if self.statements.units_of(row) == {"cm"}:
            return design * _MM_PER_CM if row.values["scale"] == _MM_PER_CM else 0.0
        return design if design >= _LEAST_MM and row.values["scale"] == 1 else 0.0

    def _find_design(self, row: Row, item: Item, subject: Subject) -> bool:
        """A reading with no design value is a size, a size beside its own deviation, or a deviation."""
        measured = row.values["measured"]
        size = getattr(subject, item.design, None)
        if size and abs(measured) >= size / 2:
            return True
        stated = _first_own_deviation(row, item)
        if stated is not None and stated != measured:
            _put_size_and_deviation(row, measured, stated)
            return True
        if abs(measured) > _LARGEST_DEVIATION_MM and not size:
            return True  # its design value is asked for when it is judged

        if stated is not None or self._looks_like_deviation(row, size):
            self.report.note(T("Readings with no design value were read as deviations."))
        elif not self._ask_if_deviation(row, item):
            return False
        return self._take_as_deviation(row, subject)

    def _take_as_deviation(self, row: Row, subject: Subject) -> bool:
        row.values["design"] = 0.0
        return self._sign(row, "measured") and self._bearing_is_known(row, subject)

    def _looks_like_deviation(self, row: Row, size: float | None) -> bool:
        """A small whole number does, in a sheet that signs its readings, or beside a limit if the size is known."""
        measured = row.values["measured"]
        is_plain = abs(measured) <= _LARGEST_DEVIATION_MM and measured == round(measured)
        is_beside_limit = bool(size) and "own_limit" in row.layout
        return is_plain and (self.is_signed or is_beside_limit)

    def _ask_if_deviation(self, row: Row, item: Item) -> bool:
        value = figure(row.values["measured"], 4)
        cause = T("“{item}” has no design value. Is {value} its deviation?", item=item.label, value=value)
        options = {"deviation": T("Yes: these are deviations")}
        question = f"deviations:{row.values['item']}"
        return bool(self.report.ask(question, cause, options, row.place("measured"), like="deviations"))

    def _sign(self, row: Row, key: str) -> bool:
        """Turn a deviation round if the sheet counts design less measured. Limits such as +10, −15 depend on it."""
        statement = self.statements.on_signs(row, row.source(key).headings[0])
        if statement is None:
            return True
        cause = T("The sheet says “{statement}”. What is a positive deviation?", statement=statement[:80])
        options = {"larger": T("Measured is more than design"), "smaller": T("Measured is less than design")}
        answer = self.report.ask(f"sign:{squash(statement)[:60]}", cause, options, row.place(key), like="sign")
        if answer == "smaller":
            row.values["measured"] = 0.0 - row.values["measured"]
        return answer is not None

    def _bearing_is_known(self, row: Row, subject: Subject) -> bool:
        """The limit of a bearing length depends on its design value, which a form of deviations does not give."""
        if row.values["item"] != "installed-bearing" or row.values["design"]:
            return True
        options = {"long": T("200 mm or more"), "short": T("Less than 200 mm")}
        answer = self.report.ask(
            f"bearing:{subject.kind}", T("What is the design bearing length?"), options, row.place("item")
        )
        if answer:
            # Any length on the right side of the bound gives the same limit.
            row.values["design_class"] = _LONG_BEARING_MM if answer == "long" else _LONG_BEARING_MM - 1
        return answer is not None

    def _scale(self, row: Row, item: Item, subject: Subject, key: str) -> bool:
        """Bring to the item's unit the figures that carry none in their cell or heading. `key` is the reading's."""
        bare = _bare_figures(row, key)
        row.values["scale"] = 1.0
        if item.unit not in ("mm", "mm/m"):
            return True
        unit = self._unit_of(row, item, subject, key, bare)
        if not unit:
            return False
        scale = units.factor(unit, item.unit)
        if scale is None:
            self.report.problem(row.place(UNIT.key), T("The heading's unit, {unit}, cannot be used here.", unit=unit))
            return False
        row.values["scale"] = scale
        if scale != 1:
            for name in bare:
                row.values[name] = round(row.values[name] * scale, 6)
                self.report.note(T("“{column}” was converted from {unit}.", column=item.label, unit=unit))
        return True

    def _unit_of(self, row: Row, item: Item, subject: Subject, key: str, bare: list[str]) -> str | None:
        """The row's own unit; else that of its other figure, or the title's, if the figures fit it; else mm."""
        if not bare:
            return item.unit
        if written := _written_unit(row):
            cause = T("The unit “{unit}” is not understood. Which is it?", unit=written[:20])
            asked = f"unit:{squash(written)[:20]}"
            return units.unit_named(written) or self.report.ask(asked, cause, _LENGTH_UNITS, row.place(UNIT.key))
        if item.unit != "mm":
            return item.unit
        titled = self.statements.units_of(row)
        if len(bare) == 1 and row.values.get("design"):
            return _unit_by_other_figure(row, bare[0])
        return (
            _unit_by_size(row, item, subject, titled)
            or _unit_by_title(row, item, key, titled)
            or self._mm_unless_doubted(row, item, subject, key, titled)
        )

    def _mm_unless_doubted(self, row: Row, item: Item, subject: Subject, key: str, titled: set[str]) -> str | None:
        """Where nothing settles the unit, it is mm. It is asked if the sheet has cm too, or the figures seem small."""
        if not row.values.get("design") and not titled and self._is_beside_cm(row):
            cause = T("The heading of “{column}” gives no unit. Which is it?", column=row.source(key).headings[0].text)
            return self.report.ask(f"unit:{key}", cause, _LENGTH_UNITS, row.place(key), like="unit")
        if not _is_small_for_mm(row, item, subject, key) and "cm" not in titled:
            return "mm"
        cause = T(
            "“{item}” is {value}, which does not look like mm. What is its unit?",
            item=item.label,
            value=figure(row.values["measured"], 4),
        )
        return self.report.ask(f"unit:{row.values['item']}", cause, _LENGTH_UNITS, row.place(key), like="unit")

    def _is_beside_cm(self, row: Row) -> bool:
        has_design_in_cm = "design" in row.layout and row.source("design").unit == "cm"
        return has_design_in_cm or self.statements.has_limit_in_cm(row)


def _is_written_as_deviation(row: Row) -> bool:
    """Whether its reading is a small figure with a sign, such as +3, and has no design value."""
    if row.values.get("design") is not None:
        return False
    return re.fullmatch(r"[-+]\d{1,2}", fold(row.text("measured"))) is not None


def _put_size_and_deviation(row: Row, size: float, deviation: float) -> None:
    """A size beside a deviation is the measured one, unless it is round and the design that would follow is not."""
    is_the_design = size % 10 == 0 and (size - deviation) % 10 != 0
    design = size if is_the_design else round(size - deviation, 6)
    row.values |= {"design": design, "measured": design + deviation}


def _first_own_deviation(row: Row, item: Item) -> float | None:
    return next((deviation for deviation, _ in own_deviations(row, item)), None)


def _bare_figures(row: Row, key: str) -> list[str]:
    """Which of "measured" and "design" the row has without a unit. `key` is the reading's column."""
    design_key = "design" if row.written("design") else key
    columns = {"measured": key, "design": design_key}
    return [name for name, column in columns.items() if row.values.get(name) is not None and _is_bare(row, column)]


def _written_unit(row: Row) -> str:
    """What the row has in its column of units, or else a unit in brackets in its item's name, or else ""."""
    if written := row.text(UNIT.key):
        return written
    bracketed = re.findall(r"\(([^()]+)\)", fold(row.text("item")))
    return next((text for text in bracketed if units.unit_named(text)), "")


def _mm_per(unit: str) -> float:
    return units.factor(unit, "mm") or 1


def _unit_by_other_figure(row: Row, bare: str) -> str:
    """The one unit in which the bare figure is about the size of the other, or else mm."""
    fitting = [unit for unit in _LENGTH_UNITS if _agree(row.values, bare, _mm_per(unit))]
    return fitting[0] if len(fitting) == 1 else "mm"


def _unit_by_size(row: Row, item: Item, subject: Subject, titled: set[str]) -> str | None:
    """A unit of the title's, or mm, in which the figure is between half and twice the element's own size."""
    size_mm = getattr(subject, item.design, None) if item.design in SIZES else None
    value = row.values.get("design") or row.values["measured"]
    if size_mm and value:
        for unit in titled | {"mm"}:
            if size_mm / 2 <= value * _mm_per(unit) <= size_mm * 2:
                return unit
    return None


def _unit_by_title(row: Row, item: Item, key: str, titled: set[str]) -> str | None:
    """Metres, if the title has them and the figures look it. Otherwise cm, if the title has no other small unit."""
    if "m" in titled and _seems_in_metres(row, item, key):
        return "m"
    if titled - {"m"} == {"cm"}:
        return "cm"
    return None


def _has_small_design(row: Row) -> bool:
    design = row.values.get("design")
    return design is not None and 0 < abs(design) < _MOST_METRES


def _seems_in_metres(row: Row, item: Item, key: str) -> bool:
    """By the rulebook's own test, or because it is a measured level with a small design value."""
    if looks_like_metres(item, row.values.get("design") or 0.0, row.values["measured"]):
        return True
    is_a_level = row.values["item"].endswith("level") and item.design == "given" and key == "measured"
    return is_a_level and _has_small_design(row)


def _is_small_for_mm(row: Row, item: Item, subject: Subject, key: str) -> bool:
    """Whether it seems in metres, is shorter than any such element, or is a small size read to a fraction."""
    if _seems_in_metres(row, item, key):
        return True
    least_mm = _LEAST_BEAM_MM if "beam" in subject.kind else _LEAST_LENGTH_MM
    design = row.values.get("design") or 0
    if row.values["item"] in ("length", "wharf-length") and 0 < design < least_mm:
        return True
    return _has_small_design(row) and item.design in SIZES and row.values["measured"] % 1 != 0


def _is_bare(row: Row, key: str) -> bool:
    """Whether the row has this column, and neither its heading nor its cell gives a unit."""
    if key not in row.layout:
        return False
    return row.source(key).unit is None and split_unit(row.text(key))[1] is None


def _agree(values: dict[str, float], bare: str, scale: float) -> bool:
    """Whether the figure with no unit, so scaled, is about the size of the other."""
    other = values["measured"] if bare == "design" else values["design"]
    return abs(values[bare] * scale - other) <= abs(other) / 2


def own_deviations(row: Row, item: Item) -> list[tuple[float, float]]:
    """The deviations that the sheet states beside a reading, each with half of its last digit.

    One with no unit is in the reading's, except beside metres, where a whole number is in mm.
    """
    written = row.written(DEVIATION.key)
    if (cell := row.beside("measured", Figures.DEVIATION)) is not None:
        written = [(Heading(), cell)]
    found = []
    for heading, cell in written:
        in_metres = row.values.get("scale") == _MM_PER_M or (
            "measured" in row.layout and row.source("measured").unit == "m"
        )
        unit = "cm" if row.values.get("scale") == _MM_PER_CM else item.unit
        if in_metres and re.fullmatch(r"[-+]?0\.\d+", fold(shown(cell))):
            unit = "m"
        if one := own_figure(heading, cell, item.unit, unit):
            found.append(one)
    return found
