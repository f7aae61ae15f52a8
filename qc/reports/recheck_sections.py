"""A recheck's inputs and remedies as tables, under the headings of the design's own forms."""

from collections.abc import Iterator, Sequence
from typing import Any

from design import models, tables
from design.recheck.as_found import LOSSES, described_defects
from design.recheck.inputs import BentDesign, Remedy
from design.recheck.remedy import Trial
from wharfsite.intake.columns import Column
from wharfsite.intake.writing import spelled
from wharfsite.projects.signing import signature
from wharfsite.records.tables import Table
from wharfsite.reporting.reports import Section
from wharfsite.results import OUTCOMES, Verdict
from wharfsite.serialisation import from_stored
from wharfsite.text import T, Text, figure, verbatim

_MOST_COLUMNS = 10


def _used_columns(table: Table, records: Sequence[Any]) -> list[Column]:
    """Those in which some record has a value, other than links."""
    filled = [column for column in table.spec.columns if any(getattr(one, column.key, None) for one in records)]
    return [column for column in filled if column.key not in table.links]


def _listed(table: Table, records: Sequence[Any], title: Text | None = None) -> Iterator[Section]:
    """Only the columns that are used. A wide table is turned on its side."""
    used = _used_columns(table, records)
    rows = [[spelled(column, getattr(one, column.key)) for column in used] for one in records]
    lines: list[Any] = [[column.heading for column in used], *rows]
    if len(used) > _MOST_COLUMNS > len(rows):
        lines = [list(line) for line in zip(*lines, strict=True)]
    if rows:
        yield Section(title or table.spec.title, (), lines[0], lines[1:])


def input_sections(design: BentDesign) -> Iterator[Section]:
    """All that a recheck was given: the offsets in mm, the piles as found, any remedy, and the design."""
    piles = []
    for pile in design.piles:
        offsets: tuple[object, object] = (T("Unmeasured"), None)
        if pile.placement:
            offsets = (pile.placement.offset_a_mm, pile.placement.offset_b_mm)
        piles.append((pile.name, pile.size_mm, pile.a_m, pile.b_m, figure(pile.rake, 3), *offsets))
    headings = (T("Pile"), "D (mm)", "A (m)", "B (m)", T("Rake"), "ΔA (mm)", "ΔB (mm)")
    yield Section(T("Offsets used"), (), headings, piles)
    yield from found_sections(design)
    if design.remedy:
        yield remedy_section(T("Adopted remedy"), design, design.remedy)
    yield from design_sections(design)


def found_sections(design: BentDesign) -> Iterator[Section]:
    """The levels in m, and any loss or defects, of the piles that have them on record. Nothing if none has."""
    rows = []
    for pile in design.piles:
        if found := pile.found:
            state = [LOSSES[found.loss]] if found.loss else described_defects(pile)
            levels = (pile.toe_level_m, found.toe_level_m, pile.mudline_m, found.mudline_m, found.head_level_m)
            remark = T("{value}", value=state) if state else None
            rows.append((pile.name, *levels, remark))
    headings = (
        T("Pile"),
        T("Design toe level"),
        T("Actual toe level"),
        T("Design mudline"),
        T("Recorded mudline"),
        T("Head level after driving"),
        T("Remark"),
    )
    if rows:
        yield Section(T("The piles as found, with levels in m"), (), headings, rows)


def _bent_type_section(beam: Any) -> Section:
    facts = []
    for column in tables.BENT_TYPES.spec.columns[1:]:  # the first is its name
        value = getattr(beam, column.key)
        if value is not None:
            facts.append((column.heading, spelled(column, value)))
    return Section(T("Bent type"), facts=facts)


def _sharing_rows(design: BentDesign) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    for segment in design.deck:
        for bent in segment.bents:
            if bent.stiffness_kN_per_m:
                rows.append((segment.name, bent.name, bent.a_m, bent.stiffness_kN_per_m))
    return rows


def design_sections(design: BentDesign) -> Iterator[Section]:
    """The bent's design, table by table, as it was when the recheck was made."""
    if design.beam:
        yield _bent_type_section(design.beam)
    for table, records in (
        (tables.SECTIONS, list(dict.fromkeys(pile.section for pile in design.piles if pile.section))),
        (tables.DECK_SUPPORTS, design.deck_supports),
        (tables.LOADS, design.loads),
        (tables.CAPS, design.caps),
        (tables.FRAME_MEMBERS, design.members),
        (tables.LONG_BEAMS, design.long_beams),
    ):
        yield from _listed(table, records)
    for beam in design.long_beams:
        yield from _listed(
            tables.LONG_LOADS, beam.loads, T("Longitudinal beam {name}: {what}", name=beam.name, what=T("Loads"))
        )
    if sharing := _sharing_rows(design):
        headings = (T("Segment"), T("Bent"), "A (m)", "K (kN/m)")
        yield Section(T("The other bents that share a force"), (), headings, sharing)


def remedy_section(title: Text, design: BentDesign, remedy: Remedy, lines: Sequence[Text] = ()) -> Section:
    """`design` gives the figures as they were drawn."""
    drawn: dict[str, Any] = {"": design.beam} | {cap.name: cap for cap in design.caps}
    rows: list[Sequence[object]] = []
    for change in remedy.changes:
        if change.cap:
            member = T("Cap {name}", name=change.cap)
            table = tables.CAPS
        else:
            member = T("Cross beam")
            table = tables.BENT_TYPES
        as_designed = getattr(drawn.get(change.cap), change.key, None)
        rows.append((member, table.spec.by_key[change.key].heading, as_designed, change.value))
    for pile in remedy.added:
        added = T("Added, with a cap") if pile.cap else T("Added")
        rows.append((T("Pile {name}", name=pile.name), added, None, None))
    return Section(title, lines, ("", "", T("As designed"), T("With the remedy")), rows)


def proposal_section(trial: Trial) -> Section:
    """The least change to the caps, with the outcome that it would give and what it leaves over its limit."""
    over = [check.title for check in trial.result.checks if check.verdict == Verdict.OVER]
    lines = [T("With these changes the bent would be: {outcome}.", outcome=OUTCOMES[trial.result.outcome])]
    if over:
        lines.append(T("Still over its limit: {checks}.", checks=over))
    lines.append(T("This is a proposal. Each cap stays centred, and is made higher only where 4.3.1.2 asks."))
    return remedy_section(T("Least change to the caps"), trial.design, trial.design.remedy or Remedy(), lines)


def adopted_section(adopted: models.Remedy) -> Section:
    """A remedy beside the design that it answered, with the designer's signature."""
    signed = f"{signature(adopted.adopted_by, adopted.adopted_at)} {adopted.comment}"
    design = from_stored(BentDesign, adopted.answers.inputs)
    remedy = from_stored(Remedy, adopted.details)
    return remedy_section(T("Adopted remedy"), design, remedy, [verbatim(signed)])
