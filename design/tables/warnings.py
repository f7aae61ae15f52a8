"""What a recheck would doubt in a record of the design, for its form to say while it is typed."""

from collections.abc import Iterable

from design import loading, models
from design.piles import PileKind
from design.recheck.doubt import Doubt
from design.recheck.doubting import doubts_of
from design.recheck.load_doubts import long_load_doubts
from design.recheck.resistance_doubts import long_beam_doubts, section_doubts
from wharfsite.text import T
from wharfsite.web.lists import Badge


def _as_warnings(doubts: Iterable[Doubt]) -> list[object]:
    return [[Badge("warning", T("Doubtful")), doubt.reason] for doubt in doubts]


def of_bent_type(bent_type: models.BentType) -> list[object]:
    """All the doubts about a typical bent of this type."""
    return _as_warnings(doubts_of(loading.typical_bent(bent_type)))


def of_part(part: models.Load | models.Cap | models.FrameMember) -> list[object]:
    """Those of the whole bent type, since a part is judged together with the others."""
    return of_bent_type(part.bent_type)


def of_section(section: models.PileSection) -> list[object]:
    """Resistances that no pile of this type and size could have."""
    return _as_warnings(section_doubts(loading.pile_section(section), PileKind(section.kind), section.size_mm))


def of_long_beam(record: models.LongBeam) -> list[object]:
    """Resistances that the beam could not have, and loads that are too light or absent."""
    beam = loading.long_beam(record)
    return _as_warnings([*long_beam_doubts(beam), *long_load_doubts(beam)])


def of_long_load(load: models.LongLoad) -> list[object]:
    """Those of the whole beam that the load is on."""
    return of_long_beam(load.beam)
