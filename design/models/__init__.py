"""The wharf as designed. Labels, units and ranges are declared with the tables in `design.tables`."""

from design.models.bent_types import BentType, Cap, DeckSupport, FrameMember, Load
from design.models.decisions import Overruling, StatedResistance
from design.models.deck import LongBeam, LongLoad, Slab
from design.models.layout import Bent, Pile, PileSection, Segment, Wharf
from design.models.results import Calculation, Recheck, Remedy
from design.models.walls import SoilLayer, Wall

__all__ = [
    "Bent",
    "BentType",
    "Calculation",
    "Cap",
    "DeckSupport",
    "FrameMember",
    "Load",
    "LongBeam",
    "LongLoad",
    "Overruling",
    "Pile",
    "PileSection",
    "Recheck",
    "Remedy",
    "Segment",
    "Slab",
    "SoilLayer",
    "StatedResistance",
    "Wall",
    "Wharf",
]
