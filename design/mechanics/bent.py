"""One bent: a cross beam on piles, held by the deck, with any bars below it.

Axes are right-handed: s along the cross beam, t along the wharf, z up. `Bent` has the shape of the file that
`wharfsite recheck` reads.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from wharfsite.text import T

Place = tuple[float, float]
Number = Annotated[float, Field(allow_inf_nan=False, ge=-1e9, le=1e9)]
Length = Annotated[float, Field(allow_inf_nan=False, gt=0, le=1e4)]
Stiffness = Annotated[float, Field(allow_inf_nan=False, ge=1e-3)]


class Head(StrEnum):
    """How a pile's head is joined to what it carries."""

    FIXED = "fixed"
    PINNED = "pinned"


HEADS = {Head.FIXED: T("Fixed"), Head.PINNED: T("Pinned")}


@dataclass(frozen=True)
class Beam:
    """The cross beam, which runs along s from 0."""

    length_m: Length
    axis_level_m: Number
    EA_kN: Stiffness
    EI_vertical_kNm2: Stiffness
    EI_lateral_kNm2: Stiffness
    GJ_kNm2: Stiffness


@dataclass(frozen=True)
class DeckSupport:
    """A longitudinal beam, which holds the cross beam along t and resists its twist."""

    s_m: Number
    twist_kNm_per_rad: Annotated[float, Field(allow_inf_nan=False, ge=0)]


@dataclass(frozen=True)
class Pile:
    """`rake` is horizontal over vertical, and `toe_direction_deg` turns from +s toward +t."""

    id: str
    s_m: Number
    t_m: Number
    head_level_m: Number
    rake: Annotated[float, Field(allow_inf_nan=False, ge=0, le=1)]
    toe_direction_deg: Number
    head: Head
    bending_length_m: Length
    EI_kNm2: Stiffness
    GJ_kNm2: Stiffness
    axial_flexibility_m_per_kN: Annotated[float, Field(allow_inf_nan=False, gt=0, le=1)]
    offset_s_mm: Number = 0.0
    offset_t_mm: Number = 0.0

    def below_head(self, drop_m: float) -> tuple[float, float, float]:
        """A point of its axis, with its offset."""
        turn = math.radians(self.toe_direction_deg)
        run = drop_m * self.rake
        s = station(self.s_m + self.offset_s_mm / 1000)
        t = self.t_m + self.offset_t_mm / 1000
        return s + run * math.cos(turn), t + run * math.sin(turn), self.head_level_m - drop_m


@dataclass(frozen=True)
class UniformLoad:
    """A load on the beam's axis, between two places along s."""

    from_m: Number
    to_m: Number
    down_kN_per_m: Number


@dataclass(frozen=True)
class PointLoad:
    """A load on the beam's axis. A positive moment turns the beam's top toward +s."""

    s_m: Number
    down_kN: Number = 0.0
    along_kN: Number = 0.0
    moment_t_kNm: Number = 0.0


@dataclass(frozen=True)
class PlacedLoad:
    """A load anywhere in space. A rigid arm takes it to the nearest point of the beam or of a bar."""

    point: tuple[float, float, float]
    force_kN: tuple[float, float, float]
    moment_t_kNm: float = 0.0


@dataclass(frozen=True)
class HeadPush:
    """A force of 1 kN on a pile's head."""

    pile: int
    axis: int  # ALONG_S or ALONG_T


@dataclass(frozen=True)
class LoadCase:
    """The loads that are solved for together."""

    uniform_loads: tuple[UniformLoad, ...] = ()
    point_loads: tuple[PointLoad, ...] = ()
    placed_loads: tuple[PlacedLoad, ...] = ()
    with_weight_of_bars: bool = False
    head_push: HeadPush | None = None


@dataclass(frozen=True)
class Bent:
    """The beam, what holds it up, and the loads that `compare` applies."""

    beam: Beam
    piles: Annotated[tuple[Pile, ...], Field(min_length=1, max_length=60)]
    deck_supports: Annotated[tuple[DeckSupport, ...], Field(max_length=60)]
    uniform_loads: Annotated[tuple[UniformLoad, ...], Field(max_length=60)] = ()
    point_loads: Annotated[tuple[PointLoad, ...], Field(max_length=120)] = ()


@dataclass(frozen=True)
class Bar:
    """A member in the bent's plane, with rigid joints. Its ends are (s, level)."""

    name: str
    start: Place
    end: Place
    EA_kN: float
    EI_in_plane_kNm2: float
    EI_out_of_plane_kNm2: float
    GJ_kNm2: float
    weight_kN_per_m: float = 0.0
    pile: str = ""  # whose shaft its end is linked to
    braced: bool = False  # its end is held along t


@dataclass(frozen=True)
class Framing:
    """What a truss, a berthing frame or a fender member adds below the beam."""

    bars: tuple[Bar, ...] = ()
    seats: Mapping[str, Place] = field(default_factory=dict)  # the joint on a pile's head, where that is not the beam
    pile_EA_kN: Mapping[str, float] = field(default_factory=dict)  # of the piles that bars are linked to


def station(s_m: float) -> float:
    """A place on the beam. Places within a micrometre are one place, so that rounding error makes no member."""
    return round(s_m, 6) + 0.0
