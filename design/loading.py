"""From stored records to the plain inputs of a recheck."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from statistics import median
from typing import Any, TypeVar

from design import models
from design.calculators import sheet_piles
from design.mechanics.bent import Head
from design.piles import PileKind
from design.recheck import inputs
from design.recheck.doubting import doubts_of
from design.recheck.run import Comparison
from design.recheck.statement import Statement, statement_of
from wharfsite.projects.models import Project
from wharfsite.serialisation import from_stored

Plain = TypeVar("Plain")


def _plain(shape: type[Plain], record: object, **others: Any) -> Plain:
    """A dataclass filled from the record's fields of the same names."""
    values = {}
    for field in dataclasses.fields(shape):  # type: ignore[arg-type]
        name = field.name
        values[name] = others[name] if name in others else getattr(record, name)
    return shape(**values)


def pile_section(record: models.PileSection) -> inputs.Section:
    """A stored pile section as a recheck takes it."""
    return _plain(inputs.Section, record, head=Head(record.head))


def _cross_beam(record: models.BentType) -> inputs.CrossBeam:
    return _plain(inputs.CrossBeam, record, structure=inputs.Structure(record.structure))


def typical_bent(bent_type: models.BentType) -> inputs.BentDesign:
    """A bent type by itself, with one bare pile for each place and cut-off level that its bents have."""
    piles = models.Pile.objects.filter(bent__bent_type=bent_type).order_by("b_m", "cutoff_level_m")
    places = piles.values_list("kind", "size_mm", "b_m", "cutoff_level_m").distinct()
    return inputs.BentDesign(
        bent_type.name,
        0.0,
        tuple(
            inputs.Pile(str(number), PileKind(kind), size_mm, 0.0, b_m, cutoff_level_m)
            for number, (kind, size_mm, b_m, cutoff_level_m) in enumerate(places)
        ),
        beam=_cross_beam(bent_type),
        loads=tuple(_plain(inputs.Load, load) for load in bent_type.loads.order_by("b_m", "id")),
        caps=tuple(_plain(inputs.Cap, cap) for cap in bent_type.caps.order_by("b_m", "id")),
        members=tuple(_plain(inputs.FrameMember, member) for member in bent_type.members.order_by("id")),
    )


def long_beam(record: models.LongBeam) -> inputs.LongBeam:
    """A stored longitudinal beam as a recheck takes it, with its loads in the order that they were entered."""
    loads = tuple(_plain(inputs.LongLoad, load) for load in sorted(record.loads.all(), key=lambda load: load.pk))
    return _plain(inputs.LongBeam, record, bearing=inputs.Bearing(record.bearing), loads=loads)


def stored_statement(made: models.Recheck) -> Statement:
    """Release 0.1.0 stored none, so for its rechecks one is worded from their inputs and results."""
    if made.statement:
        return from_stored(Statement, made.statement)
    return statement_of(from_stored(inputs.BentDesign, made.inputs), from_stored(Comparison, made.result).as_built)


def wall_input(wall: models.Wall) -> dict[str, Any]:
    """A sheet-pile wall as its calculator takes it, with the layers from the top down."""
    layers = sorted(wall.layers.all(), key=lambda layer: -layer.top_m)
    rows = [{value.key: getattr(layer, value.key) for value in sheet_piles.LAYER} for layer in layers]
    return {value.key: getattr(wall, value.key) for value in sheet_piles.WALL} | {"layers": rows}


def _line_a_m(bent: models.Bent, piles: Sequence[models.Pile], remedy: inputs.Remedy | None) -> float:
    """The bent's line as entered, or else the median of its piles. A pile that a remedy adds does not move it."""
    if bent.a_m is not None:
        return bent.a_m
    added = {pile.name for pile in remedy.added} if remedy else set()
    places_m = [pile.a_m for pile in piles if pile.name not in added]
    return median(places_m or [0.0])


class Designs:
    """A project's design, read once, from which any number of its bents can be put together."""

    def __init__(self, project: Project, turned: Callable[[float], float]) -> None:
        """`turned` takes a plan direction as the drawings give it, and returns it from +A toward +B."""
        self.wharf = models.Wharf.objects.get(project=project)
        self.turned = turned
        self.sections: dict[int, tuple[tuple[str, float], inputs.Section]] = {
            record.pk: ((record.kind, record.size_mm), pile_section(record))
            for record in models.PileSection.objects.filter(project=project)
        }
        self.beams: dict[int | None, inputs.CrossBeam] = {
            record.pk: _cross_beam(record) for record in models.BentType.objects.filter(project=project)
        }
        self.parts: dict[tuple[int | None, str], list[Any]] = defaultdict(list)
        model: Any
        for name, model, shape, order in (
            ("deck_supports", models.DeckSupport, inputs.DeckSupport, "b_m"),
            ("loads", models.Load, inputs.Load, "b_m"),
            ("caps", models.Cap, inputs.Cap, "b_m"),
            ("members", models.FrameMember, inputs.FrameMember, "from_b_m"),
        ):
            for record in model.objects.filter(project=project).order_by(order, "id"):
                self.parts[record.bent_type_id, name].append(_plain(shape, record))
        self.remedies = {
            record.bent_id: from_stored(inputs.Remedy, record.details)
            for record in models.Remedy.objects.filter(project=project, current=True)
        }
        self.overrulings: dict[int | None, dict[str, inputs.Overruling]] = defaultdict(dict)
        for answer in models.Overruling.objects.filter(project=project, current=True).select_related("decided_by"):
            plain = inputs.Overruling(answer.doubt, answer.reason, answer.decided_by.username)
            self.overrulings[answer.bent_type_id][answer.doubt] = plain
        self.long_beams = [
            (record.segment_id, long_beam(record))
            for record in models.LongBeam.objects.filter(project=project)
            .prefetch_related("loads")
            .order_by("b_m", "id")
        ]

    def long_beams_on(self, bent: models.Bent) -> tuple[inputs.LongBeam, ...]:
        """Those of the bent's segment, and those that name no segment. A dolphin carries none."""
        beam = self.beams.get(bent.bent_type_id)
        if beam is not None and beam.structure == inputs.Structure.DOLPHIN:
            return ()
        return tuple(one for segment, one in self.long_beams if segment in (None, bent.segment_id))

    def with_overrulings(self, bent: models.Bent, design: inputs.BentDesign) -> inputs.BentDesign:
        """Only those that answer a doubt of this bent, so that another bent's do not make its recheck stale."""
        of_type = self.overrulings[bent.bent_type_id]
        raised = doubts_of(design) if of_type else ()
        return dataclasses.replace(design, overruled=tuple(of_type[one.key] for one in raised if one.key in of_type))

    def shares(self, bent: models.Bent) -> bool:
        """Whether any load of the bent's type is shared among the bents."""
        return any(load.shared for load in self.parts[bent.bent_type_id, "loads"])

    def _section(self, pile: models.Pile) -> inputs.Section | None:
        """The section picked for the pile, or the only one that fits it. One of another type or size is never used."""
        fitting = [
            section
            for pk, (make, section) in self.sections.items()
            if make == (pile.kind, pile.size_mm) and pile.section_id in (None, pk)
        ]
        return fitting[0] if len(fitting) == 1 else None

    def pile(
        self, pile: models.Pile, placement: inputs.Placement | None = None, found: inputs.AsFound | None = None
    ) -> inputs.Pile:
        """A stored pile as a recheck takes it, with its section, and its direction turned from +A toward +B."""
        direction = 0.0 if pile.direction_deg is None else self.turned(pile.direction_deg)
        derived = {"kind": PileKind(pile.kind), "direction_deg": direction, "section": self._section(pile)}
        return _plain(inputs.Pile, pile, placement=placement, found=found, **derived)

    def bent(
        self,
        bent: models.Bent,
        piles: Sequence[models.Pile],
        placements: Mapping[int, inputs.Placement],
        found: Mapping[int, inputs.AsFound | None] | None = None,
    ) -> inputs.BentDesign:
        """A bent's design by itself, without its deck. `placements` and `found` are by pile id."""
        found = found or {}
        plain_piles = tuple(
            self.pile(pile, placements.get(pile.pk), found.get(pile.pk))
            for pile in sorted(piles, key=lambda pile: (pile.b_m, pile.pk))
        )
        remedy = self.remedies.get(bent.pk)
        return inputs.BentDesign(
            name=bent.name,
            a_m=_line_a_m(bent, piles, remedy),
            piles=plain_piles,
            safety_class=self.wharf.safety_class,
            m_kN_m4=self.wharf.m_kN_m4,
            eta=self.wharf.eta,
            beam=self.beams.get(bent.bent_type_id),
            deck_supports=tuple(self.parts[bent.bent_type_id, "deck_supports"]),
            loads=tuple(self.parts[bent.bent_type_id, "loads"]),
            caps=tuple(self.parts[bent.bent_type_id, "caps"]),
            members=tuple(self.parts[bent.bent_type_id, "members"]),
            remedy=remedy,
        )
