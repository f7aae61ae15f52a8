"""What is measured on what: kinds of element, the items of each, and the work that each item belongs to."""

from dataclasses import dataclass
from enum import StrEnum

from wharfsite.text import T, Text


class Work(StrEnum):
    """A work item (分项工程), which inspection lots are made for."""

    PILING = "pile-driving"
    SHEET_PILING = "sheet-piling"
    PRECASTING = "precasting"
    INSTALLATION = "installation"
    CASTING = "cast-concrete"
    EARTHWORKS = "earthworks"
    COMPLETION = "completion"


WORKS = {
    Work.PILING: T("Pile driving"),
    Work.SHEET_PILING: T("Sheet piling"),
    Work.PRECASTING: T("Precasting"),
    Work.INSTALLATION: T("Installing precast elements"),
    Work.CASTING: T("Cast concrete and deck"),
    Work.EARTHWORKS: T("Dredging and fill"),
    Work.COMPLETION: T("The finished wharf"),
}
SUPERSTRUCTURE = (Work.INSTALLATION, Work.CASTING)

PILE = "pile"  # a pile of the schedule, which is measured like an element but is not in their register
KINDS = {
    "beam": T("Beam"),
    "slab": T("Slab"),
    "pi-slab": T("π slab"),
    "box-slab": T("Box slab"),
    "truss": T("Truss"),
    "fender-member": T("Fender member"),
    "precast-pile": T("Precast pile"),
    "sheet-pile": T("Sheet pile"),
    "king-pile": T("King pile"),
    "cast-concrete": T("Cast concrete"),
    "deck": T("Deck"),
    "berth": T("Dredged area"),
    "crane-track": T("Crane or rail track"),
    "wharf": T("Whole wharf"),
}
INSTALLED = ("beam", "slab", "pi-slab", "box-slab", "truss", "fender-member")
PRECAST = (*INSTALLED, "precast-pile")
WALL = ("sheet-pile", "king-pile")
_CAST = ("cast-concrete", "deck")
SIZES = {"length_mm": T("Length"), "height_mm": T("Height"), "width_mm": T("Width")}

CONDITIONS = {
    "roughened": T("Roughened"),
    "smooth": T("Smooth"),
    "outer-edge": T("Outer edge of an edge slab"),
    "other-edge": T("Any other edge"),
    "first-tier": T("First tier above cast concrete"),
    "second-tier": T("Second tier above cast concrete"),
    "longitudinal": T("Longitudinal"),
    "transverse": T("Transverse"),
    "composite": T("Composite slab"),
    "hollow": T("Hollow or flat slab"),
    "soft-soil": T("Class I or II soil, IL ≥ 0.75 or N ≤ 14"),
    "hard-soil": T("Class III or IV soil, IL < 0 or N ≥ 30"),
    "other-soil": T("Other soil"),
    "river-port": T("River port"),
    "seaport": T("Seaport"),
    "reinforced": T("Reinforced"),
    "prestressed": T("Prestressed with bars"),
    "strand": T("Prestressed with wire or strand"),
    "post-tensioned-pipe": T("Post-tensioned large pipe pile"),
    "on-land": T("On land"),
    "on-water": T("On water"),
    "front-rail": T("Front rail"),
    "back-rail": T("Back rail"),
    "vertical": T("Vertical"),
    "raked": T("Raked"),
}


@dataclass(frozen=True)
class Item:
    """`design` is the size that is its design value, "given" if that comes with each reading, or "" if it has none.

    `sample` is the share of a lot's elements that need it. A `strict` one is a rule, and no tolerance that some
    points may miss. A work of None is that of the element's making.
    """

    label: Text
    work: Work | None
    kinds: tuple[str, ...]
    design: str = ""
    conditions: tuple[str, ...] = ()
    unit: str = "mm"
    sample: float = 1.0
    strict: bool = False
    unsigned: bool = False

    @property
    def places(self) -> int:
        """The decimal places to which a deviation is recorded before it is judged."""
        return 0 if self.unit in ("mm", "") else 1


def _rule(label: Text, work: Work | None, kinds: tuple[str, ...], unit: str = "mm", *conditions: str) -> Item:
    return Item(label, work, kinds, conditions=conditions, unit=unit, sample=0, strict=True)


_MADE = Work.PRECASTING
_SET = Work.INSTALLATION
_POURED = Work.CASTING
_DONE = Work.COMPLETION
_FACES = ("roughened", "smooth")
_JOINTS = ("longitudinal", "transverse")
_RAILS = ("front-rail", "back-rail")
_STEELS = ("reinforced", "prestressed", "strand", "post-tensioned-pipe")
_TRACK = ("crane-track",)
_WHARF = ("wharf",)
ITEMS = {
    "length": Item(T("Length"), _MADE, PRECAST, "length_mm", _FACES),
    "height": Item(T("Height"), _MADE, PRECAST, "height_mm", _FACES),
    "width": Item(T("Width"), _MADE, PRECAST, "width_mm", _FACES),
    "side-tilt": Item(T("Tilt of a side"), _MADE, PRECAST, unsigned=True),
    "bow": Item(T("Bow"), _MADE, PRECAST, conditions=("outer-edge", "other-edge"), unsigned=True),
    "diagonal-difference": Item(T("Difference of the top diagonals"), _MADE, PRECAST, unsigned=True),
    "cover": Item(T("Cover"), _MADE, PRECAST, "given"),
    "concrete-grade": _rule(T("Concrete grade"), None, (*PRECAST, *_CAST), "MPa", "river-port", "seaport", *_STEELS),
    "lifting-point": _rule(T("Position of a lifting point"), _MADE, PRECAST),
    "sling-angle": _rule(T("Sling angle"), _MADE, PRECAST, "°"),
    "stack-height": _rule(T("Layers in the stack"), _MADE, PRECAST, "", "composite", "hollow"),
    "dunnage": _rule(T("Position of dunnage"), _MADE, PRECAST),
    "installed-axis": Item(T("Axis as installed"), _SET, INSTALLED),
    "installed-tilt": Item(T("Tilt as installed"), _SET, INSTALLED, unsigned=True),
    "installed-bearing": Item(T("Bearing length"), _SET, INSTALLED, "given"),
    "installed-level": Item(T("Top level as installed"), _SET, INSTALLED, "given", ("first-tier", "second-tier")),
    "installed-edge": Item(T("Edge line as installed"), _SET, INSTALLED, sample=0),
    "mortar-bed": Item(T("Mortar bed"), _SET, INSTALLED, sample=0),
    "deck-level": Item(T("Deck level"), _POURED, ("deck",), "given"),
    "deck-flatness": Item(T("Flatness under a 2 m rule"), _POURED, ("deck",), unsigned=True),
    "deck-step": Item(T("Step between pours"), _POURED, ("deck",), conditions=_JOINTS, unsigned=True),
    "deck-joint-straightness": Item(
        T("Straightness of a joint over 20 m"), _POURED, ("deck",), conditions=_JOINTS, unsigned=True
    ),
    "joint-mortar": Item(T("Mortar on a construction joint"), _POURED, _CAST, sample=0),
    "saw-cut-depth": Item(T("Depth of a saw cut"), _POURED, ("deck",), sample=0),
    "saw-cut-strength": Item(T("Strength when sawn"), _POURED, ("deck",), unit="MPa", sample=0),
    "fill-difference": _rule(T("Difference of fill across a pile"), Work.EARTHWORKS, (PILE,)),
    "over-dredge": Item(T("Over-dredge"), Work.EARTHWORKS, ("berth",), "", ("soft-soil", "hard-soil", "other-soil")),
    "offset": Item(T("Pile offset"), Work.PILING, (PILE,), conditions=("vertical", "raked"), sample=0, unsigned=True),
    "verticality": Item(
        T("Verticality"), Work.PILING, (PILE,), "", ("vertical", "raked"), unit="mm/m", sample=0, unsigned=True
    ),
    "wall-offset": Item(T("Offset normal to the wall"), Work.SHEET_PILING, WALL, "", ("on-land", "on-water")),
    "king-spacing": Item(T("Spacing of king piles"), Work.SHEET_PILING, ("king-pile",), "given"),
    "lean-across": Item(T("Lean normal to the wall"), Work.SHEET_PILING, WALL, unit="mm/m", sample=0.1, unsigned=True),
    "lean-along": Item(T("Lean along the wall"), Work.SHEET_PILING, WALL, unit="mm/m", sample=0.1, unsigned=True),
    "wharf-length": Item(T("Length of the wharf"), _DONE, _WHARF, "length_mm"),
    "wharf-width": Item(T("Width of the wharf"), _DONE, _WHARF, "width_mm"),
    "face-line": Item(T("Face line"), _DONE, _WHARF),
    "face-level": Item(T("Top level at the face"), _DONE, _WHARF, "given"),
    "bed-level": Item(T("Bed level"), _DONE, _WHARF, "given"),
    "rail-level": Item(T("Rail level"), _DONE, _TRACK, "given", _RAILS),
    "rail-gauge": Item(T("Gauge"), _DONE, _TRACK, "width_mm"),
    "rail-cross-level": Item(T("Cross level of the rails"), _DONE, _TRACK),
    "rail-gradient": Item(T("Gradient of a rail"), _DONE, _TRACK, conditions=_RAILS, unit="mm/m"),
    "rail-straightness": Item(T("Straightness of a rail"), _DONE, _TRACK, conditions=_RAILS),
}
PILE_ITEMS = ("offset", "verticality")  # judged by the pile survey; here they are only a supervisor's spot readings


def making_of(kind: str) -> Work:
    """The work in which an element is made."""
    if kind == PILE:
        return Work.PILING
    if kind == "berth":
        return Work.EARTHWORKS
    if kind in PRECAST:
        return Work.PRECASTING
    if kind in WALL:
        return Work.SHEET_PILING
    if kind in _CAST:
        return Work.CASTING
    return Work.COMPLETION


def kinds_in(work: str) -> tuple[str, ...]:
    """The kinds of element that a lot of this work covers."""
    return INSTALLED if work == _SET else tuple(kind for kind in KINDS if making_of(kind) == work)


def unit_of(item: str) -> str:
    """The unit of an item's readings and limits. An item that a project has added is in mm."""
    return ITEMS[item].unit if item in ITEMS else "mm"
