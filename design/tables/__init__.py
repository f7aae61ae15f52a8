"""The design's tables as users see them: columns, units, ranges and hints."""

from design.tables.bent_types import BENT_TYPES, DECK_SUPPORTS, FRAME_MEMBERS
from design.tables.caps import CAPS
from design.tables.layout import BENTS, PILES, SEGMENTS, WHARF
from design.tables.loads import LOADS
from design.tables.long_beams import LONG_BEAMS, LONG_LOADS
from design.tables.sections import SECTIONS
from design.tables.stages import SLABS, SOIL_LAYERS, WALLS

TABLES = (
    WHARF,
    SECTIONS,
    BENT_TYPES,
    DECK_SUPPORTS,
    LOADS,
    CAPS,
    FRAME_MEMBERS,
    SEGMENTS,
    LONG_BEAMS,
    LONG_LOADS,
    SLABS,
    WALLS,
    SOIL_LAYERS,
    BENTS,
    PILES,
)
