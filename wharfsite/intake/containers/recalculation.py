"""Whether the 0 that an xlsx stores for a formula is a result, or stands in for one.

A script cannot calculate. It stores 0 for a new formula, or leaves the 0 of a blank template, and marks the workbook
to be calculated when it is opened (ECMA-376 Part 1, 18.2.2). Other results in such a workbook prove nothing by
themselves, because a script may supply some, and a template may hold some.
"""

import re
from dataclasses import dataclass, field

from wharfsite.intake.containers.archive import TRUE, Archive, Attributes
from wharfsite.intake.sheets import UNCALCULATED, Sheet, damaged

_PROPERTIES = "docProps/app.xml"


@dataclass
class Results:
    """What a workbook says of its calculation, and what its formulas gave."""

    calculation_asked: bool = False
    calculation_put_off: bool = False
    any_other_than_zero: bool = False
    zeros: list[tuple[Sheet, int, int]] = field(default_factory=list)

    def note_settings(self, settings: Attributes) -> None:
        """Take in a `calcPr` or `sheetCalcPr` element."""
        if settings.get("fullCalcOnLoad") in TRUE or settings.get("calcCompleted", "1") not in TRUE:
            self.calculation_asked = True
        if settings.get("calcOnSave", "1") not in TRUE or settings.get("forceFullCalc") in TRUE:
            self.calculation_put_off = True
        if settings.get("calcId") == "0":
            self.calculation_put_off = True

    def discard_stand_ins(self, archive: Archive) -> None:
        """Replace each formula's 0 with UNCALCULATED, unless a spreadsheet program calculated it."""
        if self.zeros and not self._were_calculated(archive):
            for sheet, row, column in self.zeros:
                if not 0 <= row < len(sheet.rows) or column >= len(sheet.rows[row]):  # a cell outside any row
                    raise damaged()
                sheet.rows[row][column] = UNCALCULATED

    def _were_calculated(self, archive: Archive) -> bool:
        if self.calculation_asked:  # Excel takes this mark off when it saves. Other programs may leave it.
            return self.any_other_than_zero and _saved_by_wps_or_libreoffice(archive)
        if self.calculation_put_off:  # These settings outlast a save, at which Excel writes its calculation chain.
            return "xl/calcChain.xml" in archive or _saved_by_wps_or_libreoffice(archive)
        return True


def _saved_by_wps_or_libreoffice(archive: Archive) -> bool:
    chunks: list[str] = []
    applications: list[str] = []

    def end(name: str) -> None:
        if name.endswith("Application"):
            applications.append("".join(chunks))

    if _PROPERTIES in archive:
        archive.stream(_PROPERTIES, lambda *_: chunks.clear(), end, chunks.append)
    return any(re.match("WPS|Kingsoft|LibreOffice", application) for application in applications)
