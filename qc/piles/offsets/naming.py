"""The scheduled piles that a survey's row may be, by its name alone."""

from collections.abc import Mapping
from functools import cached_property, lru_cache

from design.piles import ScheduledPile
from design.spellings import Spellings, joined_names
from wharfsite.intake.names import NameIndex
from wharfsite.intake.reader import Row
from wharfsite.intake.sheets import shown
from wharfsite.intake.values import FAULT
from wharfsite.text import T, Text

_index_of = lru_cache(maxsize=4)(NameIndex)


class PileNames:
    """Looks up a survey's names in the schedule, allowing for other spellings and a spreadsheet's changes."""

    def __init__(self, piles: Mapping[str, ScheduledPile]) -> None:
        self.piles = piles

    @cached_property
    def _index(self) -> NameIndex:
        return _index_of(tuple(self.piles))

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings(self.piles)

    def join(self, rows: list[Row]) -> None:
        """Where 排 and 号 are two columns, a row's name is both, if the schedule has such a pile."""
        if not any("bent" in row.layout for row in rows):
            return
        for row, joined in zip(rows, joined_names(rows, "pile"), strict=True):
            name = joined and self._spellings.find(joined)
            if name or (joined and not self.of(row)[0]):
                row.values["pile"] = name or joined

    def of(self, row: Row) -> tuple[list[str], bool]:
        """The piles that a row's name may stand for, and whether it is plainly the one as typed."""
        cell = row.values["pile"]
        if cell in self.piles and "-" in cell[1:]:  # no number, so a spreadsheet has not changed it
            return [cell], True
        if cell is FAULT:
            return [], False
        names, plain = self._index.match(cell)
        if not names and isinstance(cell, str) and (name := self._spellings.find(cell)):
            return [name], False
        return names, plain


def not_scheduled(row: Row) -> Text:
    """The message for a row whose name stands for no pile. A long name is cut short."""
    return T("Pile “{name}” is not in the schedule.", name=shown(row.values["pile"])[:60])
