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
_LONG_BEARING_MM = 200  # JTJ 291-98 table 12.0.7


class FigureReader:
    """Puts `design` and `measured` in each row, in its item's unit. With a design of 0, it is a deviation."""

    def __init__(self, book: Rulebook, found: Sequence[tuple[Row, Subject]], report: Report) -> None:
        self.book = book
        self.report = report
        rows = [row for row, _ in found]
        self.statements = Statements(rows, report)
        alone = [row for row in rows if row.values.get("measured") is None and row.written(DEVIATION.key)]
        self.deviations = dict(zip(map(id, alone), read_extra(alone, FORM, DEVIATION.key, report), strict=True))
        self.is_signed = any(
            row.values.get("design") is None and re.fullmatch(r"[-+]\d{1,2}", fold(row.text("measured")))
            for row in rows
        )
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
            return design * 10 if row.values["scale"] == 10 else 0.0
        return design if design >= _LEAST_MM and row.values["scale"] == 1 else 0.0

    def _find_design(self, row: Row, item: Item, subject: Subject) -> bool:
        """A reading with no design value is a size, a size beside its own deviation, or a deviation."""
        measured = row.values["measured"]
        size = getattr(subject, item.design, None)
        if size and abs(measured) >= size / 2:
            return True
        if (own := own_deviations(row, item)) and own[0][0] != measured:
            deviation = own[0][0]
            is_the_design = measured % 10 == 0 and (measured - deviation) % 10 != 0
            design = measured if is_the_design else round(measured - deviation, 6)
            row.values |= {"design": design, "measured": design + deviation}
            return True
        if abs(measured) > _LARGEST_DEVIATION_MM and not size:
            return True  # its design value is asked for when it is judged
        is_plain = abs(measured) <= _LARGEST_DEVIATION_MM and measured == round(measured)
        says_deviation = own or (self.is_signed and is_plain) or (size and is_plain and "own_limit" in row.layout)
        if says_deviation:
            self.report.note(T("Readings with no design value were read as deviations."))
        else:
            cause = T(
                "“{item}” has no design value. Is {value} its deviation?", item=item.label, value=figure(measured, 4)
            )
            options = {"deviation": T("Yes: these are deviations")}
            if not self.report.ask(
                f"deviations:{row.values['item']}", cause, options, row.place("measured"), like="deviations"
            ):
                return False
        row.values["design"] = 0.0
        return self._sign(row, "measured") and self._bearing_is_known(row, subject)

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
            row.values["design_class"] = _LONG_BEARING_MM if answer == "long" else _LONG_BEARING_MM - 1
        return answer is not None

    def _scale(self, row: Row, item: Item, subject: Subject, key: str) -> bool:
        """Bring to the item's unit the figures that carry none in their cell or heading. `key` is the reading's."""
        sources = {"measured": key, "design": "design" if row.written("design") else key}
        bare = [name for name, source in sources.items() if row.values.get(name) is not None and _is_bare(row, source)]
        row.values["scale"] = 1.0
        if item.unit not in ("mm", "mm/m"):
            return True
        unit = self._unit_of(row, item, subject, key, bare)
        scale = units.factor(unit, item.unit) if unit else None
        if unit and scale is None:
            self.report.problem(row.place(UNIT.key), T("The heading's unit, {unit}, cannot be used here.", unit=unit))
        if scale is None:
            return False
        row.values["scale"] = scale
        for name in bare if scale != 1 else ():
            row.values[name] = round(row.values[name] * scale, 6)
            self.report.note(T("“{column}” was converted from {unit}.", column=item.label, unit=unit))
        return True

    def _unit_of(self, row: Row, item: Item, subject: Subject, key: str, bare: list[str]) -> str | None:
        """The row's own unit; else that of its other figure, or the title's, if the figures fit it; else mm."""
        in_name = re.findall(r"\(([^()]+)\)", fold(row.text("item")))
        written = row.text(UNIT.key) or next((text for text in in_name if units.unit_named(text)), "")
        if not bare:
            return item.unit
        if written:
            cause = T("The unit “{unit}” is not understood. Which is it?", unit=written[:20])
            asked = f"unit:{squash(written)[:20]}"
            return units.unit_named(written) or self.report.ask(asked, cause, _LENGTH_UNITS, row.place(UNIT.key))
        if item.unit != "mm":
            return item.unit
        design = row.values.get("design")
        measured = row.values["measured"]
        titled = self.statements.units_of(row)
        if len(bare) == 1 and design:
            fitting = [unit for unit in _LENGTH_UNITS if _agree(row.values, bare[0], units.factor(unit, "mm") or 1)]
            return fitting[0] if len(fitting) == 1 else "mm"
        size = getattr(subject, item.design, None) if item.design in SIZES else None
        if size and (design or measured):
            for unit in titled | {"mm"}:
                if size / 2 <= (design or measured) * (units.factor(unit, "mm") or 1) <= size * 2:
                    return unit
        least_mm = _LEAST_BEAM_MM if "beam" in subject.kind else _LEAST_LENGTH_MM
        is_short = row.values["item"] in ("length", "wharf-length") and 0 < (design or 0) < least_mm
        in_metres = looks_like_metres(item, design or 0.0, measured)
        is_a_level = row.values["item"].endswith("level") and item.design == "given" and key == "measured"
        if "m" in titled and (in_metres or (is_a_level and design and abs(design) < 1000)):
            return "m"
        if titled - {"m"} == {"cm"}:
            return "cm"
        is_small = design and abs(design) < 1000 and (is_a_level or (item.design in SIZES and measured % 1))
        has_design_in_cm = "design" in row.layout and row.source("design").unit == "cm"
        is_beside_cm = not design and not titled and (has_design_in_cm or self.statements.has_limit_in_cm(row))
        if is_beside_cm:
            cause = T("The heading of “{column}” gives no unit. Which is it?", column=row.source(key).headings[0].text)
            return self.report.ask(f"unit:{key}", cause, _LENGTH_UNITS, row.place(key), like="unit")
        if not (in_metres or is_short or is_small or "cm" in titled):
            return "mm"
        cause = T(
            "“{item}” is {value}, which does not look like mm. What is its unit?",
            item=item.label,
            value=figure(measured, 4),
        )
        return self.report.ask(f"unit:{row.values['item']}", cause, _LENGTH_UNITS, row.place(key), like="unit")


def _is_bare(row: Row, key: str) -> bool:
    if key not in row.layout:
        return False
    return row.source(key).unit is None and split_unit(row.text(key))[1] is None


def _agree(values: dict[str, float], bare: str, scale: float) -> bool:
    """Whether the figure with no unit, so scaled, is about the size of the other."""
    other = values["measured" if bare == "design" else "design"]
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
        in_metres = row.values.get("scale") == 1000 or ("measured" in row.layout and row.source("measured").unit == "m")
        unit = "cm" if row.values.get("scale") == 10 else item.unit
        if in_metres and re.fullmatch(r"[-+]?0\.\d+", fold(shown(cell))):
            unit = "m"
        if one := own_figure(heading, cell, item.unit, unit):
            found.append(one)
    return found
