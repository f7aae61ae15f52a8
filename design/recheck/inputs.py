"""A bent in the designer's terms, on the construction grid. None stands for what the designer has not entered."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from design.codes.jtj291.actions import LOAD_KINDS, SITUATIONS, WATER_LEVELS
from design.codes.jts167 import LEAST_FACTOR
from design.mechanics.bent import Head, Number
from design.piles import PileKind
from wharfsite.text import T

Size = Annotated[float, Field(allow_inf_nan=False, ge=1e-9, le=1e13)]
Amount = Annotated[float, Field(allow_inf_nan=False, ge=0, le=1e13)]
Rake = Annotated[float, Field(allow_inf_nan=False, ge=0, le=1)]
Reach = Annotated[float, Field(allow_inf_nan=False, ge=0, le=500)]
ResistanceFactor = Annotated[float, Field(ge=LEAST_FACTOR, le=3)]
LoadKind = Annotated[str, Field(pattern=f"^({'|'.join(LOAD_KINDS)})$")]
Situation = Annotated[str, Field(pattern=f"^(|{'|'.join(SITUATIONS)})$")]
WaterLevel = Annotated[str, Field(pattern=f"^(|{'|'.join(WATER_LEVELS)})$")]


class Structure(StrEnum):
    BEAM = "beam"
    FLAT_SLAB = "flat-slab"
    DOLPHIN = "dolphin"


STRUCTURES = {
    Structure.BEAM: T("Cross beam, alone or with a frame or truss"),
    Structure.FLAT_SLAB: T("Strip of a flat slab"),
    Structure.DOLPHIN: T("Dolphin"),
}


class Bearing(StrEnum):
    """What a longitudinal beam rests on."""

    CAPS = "caps"
    CROSS_BEAMS = "cross-beams"
    RIGID = "rigid"


BEARINGS = {
    Bearing.CAPS: T("On the caps, elastic"),
    Bearing.CROSS_BEAMS: T("On the cross beams, elastic"),
    Bearing.RIGID: T("On the cross beams, rigid"),
}


@dataclass(frozen=True)
class Section:
    """A make of pile. A stiffness or flexibility that is given replaces the one that would be derived.

    `compression_kN` and `uplift_kN` are the pile's in the ground, and `moment_kNm` its head joint's. The figures
    that are named for the shaft are those of its section alone.
    """

    name: str
    head: Head = Head.FIXED
    E_MPa: Size | None = None
    wall_mm: Size | None = None
    EI_kNm2: Size | None = None
    GJ_kNm2: Size | None = None
    on_rock: bool = False
    ultimate_kN: Size | None = None
    soil_factor: Size = 130.0
    flexibility_m_per_kN: Size | None = None
    bending_length_m: Size | None = None
    compression_kN: Amount | None = None
    uplift_kN: Amount | None = None
    moment_kNm: Amount | None = None
    surround_mm: Size | None = None
    shaft_kNm: Amount | None = None
    shaft_compression_kN: Size | None = None
    shaft_tension_kN: Size | None = None
    resistance_factor: ResistanceFactor | None = None  # γR


@dataclass(frozen=True)
class Placement:
    """Where a pile landed, from its design position. A rake or direction is given where it was measured."""

    offset_a_mm: Number = 0.0
    offset_b_mm: Number = 0.0
    rake: Rake | None = None
    direction_deg: Number | None = None
    provisional: bool = False
    lean_unknown: bool = False  # it leans past its limit, in a direction that was not measured


class Loss(StrEnum):
    """Why a pile carries nothing."""

    BROKEN = "broken"
    REFUSED = "refused"
    REPLACED = "replaced"
    WRITTEN_OFF = "written-off"  # it was in doubt, and a designer counts nothing on it
    SUPPOSED = "supposed"  # someone asks what would happen


class Defect(StrEnum):
    """What leaves a pile standing, but with a resistance that nobody knows."""

    STATIC_TEST = "static"
    HIGH_STRAIN_TEST = "high-strain"
    LOW_STRAIN_TEST = "low-strain"
    STOPPING = "stopping"
    SHORT = "short"
    REPAIRED = "repaired"


@dataclass(frozen=True)
class StatedResistance:
    """A designer's figures for a pile with a defect."""

    compression_kN: Amount
    uplift_kN: Amount
    moment_kNm: Amount
    reason: Annotated[str, Field(min_length=1)]
    by: str = ""


@dataclass(frozen=True)
class AsFound:
    """What the driving records, tests and findings say of a pile."""

    toe_level_m: Number | None = None
    mudline_m: Number | None = None
    head_level_m: Number | None = None
    stopped_well: bool = False  # it met the stopping criterion, which may allow a toe that is high
    loss: Loss | None = None
    replaced_by: str = ""
    defects: tuple[Defect, ...] = ()
    stated: StatedResistance | None = None


@dataclass(frozen=True)
class Pile:
    """`direction_deg` turns from +A toward +B. An unmeasured pile has no placement."""

    name: str
    kind: PileKind
    size_mm: Size
    a_m: Number
    b_m: Number
    cutoff_level_m: Number
    rake: Rake = 0.0
    direction_deg: Number = 0.0
    toe_level_m: Number | None = None
    mudline_m: Number | None = None
    bending_length_m: Size | None = None
    section: Section | None = None
    placement: Placement | None = None
    found: AsFound | None = None

    @property
    def is_lost(self) -> bool:
        """Whether the records say that it carries nothing."""
        return self.found is not None and self.found.loss is not None


@dataclass(frozen=True)
class CrossBeam:
    """Or a flat slab's strip, whose moment resistances are then its pile band's, or a dolphin's block."""

    start_b_m: Number
    length_m: Annotated[float, Field(ge=0.5, le=500)]
    axis_level_m: Number
    width_mm: Size
    height_mm: Size
    E_MPa: Size
    EA_kN: Size | None = None
    EI_vertical_kNm2: Size | None = None
    EI_lateral_kNm2: Size | None = None
    GJ_kNm2: Size | None = None
    sagging_kNm: Amount | None = None
    hogging_kNm: Amount | None = None
    shear_kN: Amount | None = None
    torsion_kNm: Amount | None = None
    no_caps: bool = False
    structure: Structure = Structure.BEAM
    middle_sagging_kNm: Amount | None = None
    middle_hogging_kNm: Amount | None = None
    service_sagging_kNm: Amount | None = None
    service_hogging_kNm: Amount | None = None
    sway_mm: Amount | None = None


@dataclass(frozen=True)
class DeckSupport:
    """Where a longitudinal beam holds the cross beam along A and resists its twist."""

    b_m: Number
    twist_kNm_per_rad: Amount


@dataclass(frozen=True)
class Load:
    """A point load at `b_m`, or a uniform load from there to `to_b_m`. With a level it acts off the beam's axis."""

    name: str
    kind: LoadKind
    b_m: Number
    action: str = ""
    to_b_m: Number | None = None
    down_kN_per_m: Number | None = None
    down_kN: Number | None = None
    along_kN: Number | None = None
    moment_kNm: Number | None = None
    travel_m: Reach | None = None
    either_way: bool = False
    in_one_piece: bool = False
    exclusive: str = ""
    situation: Situation = ""
    water_level: WaterLevel = ""
    shared: bool = False
    level_m: Number | None = None
    off_line_m: Number | None = None
    along_a_kN: Number | None = None


@dataclass(frozen=True)
class Cap:
    """A rectangular cap on the bent's line: `length_mm` along B and `width_mm` along A."""

    name: str
    b_m: Number
    length_mm: Size
    width_mm: Size
    height_mm: Size
    embedment_mm: Amount = 0.0
    As_b_mm2: Size | None = None
    As_a_mm2: Size | None = None
    fy_MPa: Size | None = None
    h0_mm: Size | None = None
    fc_MPa: Size | None = None
    cross_seat_mm: Size | None = None
    cross_force_mm: Size | None = None
    long_width_mm: Size | None = None
    long_seat_mm: Size | None = None
    long_force_mm: Size | None = None
    base_ratio: Size = 1.0
    core_ratio: Amount = 1.0
    mesh_ratio: Amount = 0.0
    uniform_bearing: bool = False
    joint_level_m: Number | None = None  # where it is a joint of the frame, and not under the cross beam
    compression_kN: Amount | None = None  # these three are of the section between a raked pair
    tension_kN: Amount | None = None
    moment_kNm: Amount | None = None


@dataclass(frozen=True)
class FrameMember:
    """A post, chord, brace, lower beam or fender member. `depth_mm` lies in the bent's plane."""

    name: str
    from_b_m: Number
    from_level_m: Number
    to_b_m: Number
    to_level_m: Number
    width_mm: Size
    depth_mm: Size
    E_MPa: Size
    weight_kN_per_m: Amount = 0.0
    wall_mm: Size | None = None  # of a steel tube whose diameter is `depth_mm`
    on_pile: bool = False
    braced: bool = False
    compression_kN: Amount | None = None
    tension_kN: Amount | None = None
    in_plane_kNm: Amount | None = None
    out_of_plane_kNm: Amount | None = None
    torsion_kNm: Amount | None = None
    shear_kN: Amount | None = None


@dataclass(frozen=True)
class LongLoad:
    """A uniform load on the whole of a longitudinal beam, or a wheel `at_m` from the first of its action."""

    name: str
    kind: LoadKind
    action: str = ""
    down_kN_per_m: Size | None = None
    down_kN: Size | None = None
    at_m: Reach = 0.0
    situation: Situation = ""
    exclusive: str = ""


@dataclass(frozen=True)
class LongBeam:
    """A longitudinal beam, or a flat slab's strip along A. `deflection_mm` is the designer's limit."""

    name: str
    b_m: Number
    bearing: Bearing
    width_mm: Size
    height_mm: Size
    E_MPa: Size
    loads: tuple[LongLoad, ...] = ()
    overhang_m: Reach = 0.0
    flat_slab: bool = False
    EI_kNm2: Size | None = None
    sagging_kNm: Amount | None = None
    hogging_kNm: Amount | None = None
    shear_kN: Amount | None = None
    middle_sagging_kNm: Amount | None = None
    middle_hogging_kNm: Amount | None = None
    deflection_mm: Amount | None = None


@dataclass(frozen=True)
class Seat:
    """Where a bent holds a longitudinal beam up, and how softly."""

    beam: str
    a_m: Number
    flexibility_m_per_kN: Amount
    cap_m: Amount = 0.0


@dataclass(frozen=True)
class Neighbour:
    """What the deck needs to know of a bent. Only those next to the rechecked one have `built_seats`."""

    name: str
    a_m: Number
    stiffness_kN_per_m: Size | None = None
    seats: tuple[Seat, ...] = ()
    built_seats: tuple[Seat, ...] | None = None


@dataclass(frozen=True)
class DeckSegment:
    """Its bents in order along A, and the keyed joint at its +A end."""

    name: str
    bents: Annotated[tuple[Neighbour, ...], Field(min_length=1)]
    joint_a_m: Number | None = None
    joint_kN: Amount | None = None


@dataclass(frozen=True)
class Change:
    """A new figure for a cap, or with no cap's name for the cross beam."""

    cap: str
    key: str
    value: Number


@dataclass(frozen=True)
class AddedPile:
    """A pile that a remedy adds, with its own cap if it lies under none."""

    name: str
    cap: Cap | None = None


@dataclass(frozen=True)
class Remedy:
    """What is to be built differently from the drawings, so that the bent passes."""

    changes: tuple[Change, ...] = ()
    added: tuple[AddedPile, ...] = ()


@dataclass(frozen=True)
class Overruling:
    """A designer's answer to a doubt. It names the doubt by its key, and so lapses when the figures change."""

    doubt: str
    reason: Annotated[str, Field(min_length=1)]
    by: str = ""


@dataclass(frozen=True)
class ConcreteFinding:
    """A finding on the bent's caps or other cast concrete, which is open or ended in refusal."""

    number: int
    element: str


@dataclass(frozen=True)
class LingeringFinding:
    """A finding on a pile's resistance that is still open, though its record was since changed or removed."""

    number: int
    pile: str


@dataclass(frozen=True)
class BentDesign:
    """`deck` lists the segments that are keyed to one another, this bent's among them, in order along A."""

    name: str
    a_m: Number
    piles: Annotated[tuple[Pile, ...], Field(max_length=500)]
    safety_class: Annotated[int, Field(ge=1, le=3)] = 2
    m_kN_m4: Size | None = None
    eta: Size | None = None
    beam: CrossBeam | None = None
    deck_supports: tuple[DeckSupport, ...] = ()
    loads: tuple[Load, ...] = ()
    caps: tuple[Cap, ...] = ()
    members: tuple[FrameMember, ...] = ()
    long_beams: tuple[LongBeam, ...] = ()
    deck: tuple[DeckSegment, ...] = ()
    remedy: Remedy | None = None
    concrete_findings: tuple[ConcreteFinding, ...] = ()
    overruled: tuple[Overruling, ...] = ()
    lingering_findings: tuple[LingeringFinding, ...] = ()

    @property
    def provisional(self) -> bool:
        """Whether some pile that carries load is unmeasured, or was read only after driving."""
        return any(pile.placement is None or pile.placement.provisional for pile in self.piles if not pile.is_lost)

    @property
    def structure(self) -> Structure:
        """The kind of structure. A bent with no type yet counts as a cross beam."""
        return self.beam.structure if self.beam else Structure.BEAM
