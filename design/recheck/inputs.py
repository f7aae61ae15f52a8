"""A bent in the designer's terms, on the construction grid. None stands for what the designer has not entered."""

from dataclasses import dataclass

from design.mechanics.bent import Head
from design.piles import PileKind


@dataclass(frozen=True)
class Section:
    """A make of pile. A stiffness or flexibility that is given replaces the one that would be derived."""

    name: str
    head: Head = Head.FIXED
    E_MPa: float | None = None
    wall_mm: float | None = None
    EI_kNm2: float | None = None
    GJ_kNm2: float | None = None
    on_rock: bool = False
    ultimate_kN: float | None = None
    soil_factor: float = 130.0
    flexibility_m_per_kN: float | None = None
    bending_length_m: float | None = None
    compression_kN: float | None = None
    uplift_kN: float | None = None
    moment_kNm: float | None = None
    surround_mm: float | None = None


@dataclass(frozen=True)
class Placement:
    """Where a pile landed, from its design position. A rake or direction is given where it was measured."""

    offset_a_mm: float = 0.0
    offset_b_mm: float = 0.0
    rake: float | None = None
    direction_deg: float | None = None
    provisional: bool = False
    lean_unknown: bool = False  # it leans past its limit, in a direction that was not measured


@dataclass(frozen=True)
class Pile:
    """`direction_deg` turns from +A toward +B. An unmeasured pile has no placement."""

    name: str
    kind: PileKind
    size_mm: float
    a_m: float
    b_m: float
    cutoff_level_m: float
    rake: float = 0.0
    direction_deg: float = 0.0
    toe_level_m: float | None = None
    mudline_m: float | None = None
    bending_length_m: float | None = None
    section: Section | None = None
    placement: Placement | None = None


@dataclass(frozen=True)
class CrossBeam:
    start_b_m: float
    length_m: float
    axis_level_m: float
    width_mm: float
    height_mm: float
    E_MPa: float
    EA_kN: float | None = None
    EI_vertical_kNm2: float | None = None
    EI_lateral_kNm2: float | None = None
    GJ_kNm2: float | None = None
    sagging_kNm: float | None = None
    hogging_kNm: float | None = None
    shear_kN: float | None = None
    torsion_kNm: float | None = None
    no_caps: bool = False


@dataclass(frozen=True)
class DeckSupport:
    b_m: float
    twist_kNm_per_rad: float


@dataclass(frozen=True)
class Load:
    """A point load at `b_m`, or a uniform load from there to `to_b_m`."""

    name: str
    kind: str
    b_m: float
    action: str = ""
    to_b_m: float | None = None
    down_kN_per_m: float | None = None
    down_kN: float | None = None
    along_kN: float | None = None
    moment_kNm: float | None = None
    travel_m: float | None = None
    either_way: bool = False
    in_one_piece: bool = False
    exclusive: str = ""


@dataclass(frozen=True)
class Cap:
    """A rectangular cap on the bent's line: `length_mm` along B and `width_mm` along A."""

    name: str
    b_m: float
    length_mm: float
    width_mm: float
    height_mm: float
    embedment_mm: float = 0.0
    As_b_mm2: float | None = None
    As_a_mm2: float | None = None
    fy_MPa: float | None = None
    h0_mm: float | None = None
    fc_MPa: float | None = None
    cross_seat_mm: float | None = None
    cross_force_mm: float | None = None
    long_width_mm: float | None = None
    long_seat_mm: float | None = None
    long_force_mm: float | None = None
    base_ratio: float = 1.0
    core_ratio: float = 1.0
    mesh_ratio: float = 0.0
    uniform_bearing: bool = False


@dataclass(frozen=True)
class BentDesign:
    name: str
    a_m: float
    piles: tuple[Pile, ...]
    safety_class: int = 2
    m_kN_m4: float | None = None
    eta: float | None = None
    beam: CrossBeam | None = None
    deck_supports: tuple[DeckSupport, ...] = ()
    loads: tuple[Load, ...] = ()
    caps: tuple[Cap, ...] = ()

    @property
    def provisional(self) -> bool:
        """Whether some pile is unmeasured, or was read only after driving."""
        return any(pile.placement is None or pile.placement.provisional for pile in self.piles)
