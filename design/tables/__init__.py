"""The design's tables as users see them: columns, units, ranges and hints."""

from design.tables.bent_types import BENT_TYPES, CAPS, DECK_SUPPORTS, LOADS
from design.tables.layout import BENTS, PILES, SEGMENTS, WHARF
from design.tables.sections import SECTIONS

TABLES = (WHARF, SECTIONS, BENT_TYPES, DECK_SUPPORTS, LOADS, CAPS, SEGMENTS, BENTS, PILES)
