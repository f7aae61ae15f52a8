"""A recheck's inputs and remedies as tables, under the headings of the design's own forms."""

from collections.abc import Iterator, Sequence
from typing import Any

from design import models, tables
from design.recheck.as_found import LOSSES, described_defects
from design.recheck.inputs import BentDesign, Remedy
from design.recheck.remedy import Trial
from wharfsite.intake.writing import spelled
from wharfsite.projects.signing import signature
from wharfsite.records.tables import Table
from wharfsite.reporting.reports import Section
from wharfsite.results import OUTCOMES, Verdict
from wharfsite.serialisation import from_stored
from wharfsite.text import T, Text, figure, verbatim

_MOST_COLUMNS = 10


def _listed(table: Table, records: Sequence[Any], title: Text | None = None) -> Iterator[Section]:
    """Only the columns that are used. A wide table is turned on its side."""
    used = [column for column in table.spec.columns if any(getattr(one, column.key, None) for one in records)]
    used = [column for column in used if column.key not in table.links]
    rows = [[spelled(column, getattr(one, column.key)) for column in used] for one in records]
    lines: list[Any] = [[column.heading for column in used], *rows]
    if len(used) > _MOST_COLUMNS > len(rows):
        lines = [list(line) for line in zip(*lines, strict=True)]
    if rows:
        yield Section(title or table.spec.title, (), lines[0], lines[1:])


def input_sections(design: BentDesign) -> Iterator[Section]:
    piles = [
        (pile.name, pile.size_mm, pile.a_m, pile.b_m, figure(pile.rake, 3))
        + ((pile.placement.offset_a_mm, pile.placement.offset_b_mm) if pile.placement else (T("Unmeasured"), None))
        for pile in design.piles
    ]
    headings = (T("Pile"), "D (mm)", "A (m)", "B (m)", T("Rake"), "ΔA (mm)", "ΔB (mm)")
    yield Section(T("Offsets used"), (), headings, piles)
    yield from found_sections(design)
    if design.remedy:
        yield remedy_section(T("Adopted remedy"), design, design.remedy)
    yield from design_sections(design)


def found_sections(design: BentDesign) -> Iterator[Section]:
    rows = []
    for pile in design.piles:
        if found := pile.found:
            state = [LOSSES[found.loss]] if found.loss else described_defects(pile)
            levels = (pile.toe_level_m, found.toe_level_m, pile.mudline_m, found.mudline_m, found.head_level_m)
            rows.append((pile.name, *levels, T("{value}", value=state) if state else None))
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


def design_sections(design: BentDesign) -> Iterator[Section]:
    if design.beam:
        columns = [
            column for column in tables.BENT_TYPES.spec.columns[1:] if getattr(design.beam, column.key) is not None
        ]
        yield Section(T("Bent type"), facts=[(c.heading, spelled(c, getattr(design.beam, c.key))) for c in columns])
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
    if sharing := [
        (s.name, b.name, b.a_m, b.stiffness_kN_per_m) for s in design.deck for b in s.bents if b.stiffness_kN_per_m
    ]:
        yield Section(
            T("The other bents that share a force"), (), (T("Segment"), T("Bent"), "A (m)", "K (kN/m)"), sharing
        )


def remedy_section(title: Text, design: BentDesign, remedy: Remedy, lines: Sequence[Text] = ()) -> Section:
    """`design` gives the figures as they were drawn."""
    drawn: dict[str, Any] = {"": design.beam} | {cap.name: cap for cap in design.caps}
    rows: list[Sequence[object]] = [
        (
            T("Cap {name}", name=change.cap) if change.cap else T("Cross beam"),
            (tables.CAPS if change.cap else tables.BENT_TYPES).spec.by_key[change.key].heading,
            getattr(drawn.get(change.cap), change.key, None),
            change.value,
        )
        for change in remedy.changes
    ]
    rows += [
        (T("Pile {name}", name=pile.name), T("Added, with a cap") if pile.cap else T("Added"), None, None)
        for pile in remedy.added
    ]
    return Section(title, lines, ("", "", T("As designed"), T("With the remedy")), rows)


def proposal_section(trial: Trial) -> Section:
    over = [check.title for check in trial.result.checks if check.verdict == Verdict.OVER]
    lines = [T("With these changes the bent would be: {outcome}.", outcome=OUTCOMES[trial.result.outcome])]
    lines += [T("Still over its limit: {checks}.", checks=over)] * bool(over)
    lines.append(T("This is a proposal. Each cap stays centred, and is made higher only where 4.3.1.2 asks."))
    return remedy_section(T("Least change to the caps"), trial.design, trial.design.remedy or Remedy(), lines)


def adopted_section(adopted: models.Remedy) -> Section:
    signed = f"{signature(adopted.adopted_by, adopted.adopted_at)} {adopted.comment}"
    design = from_stored(BentDesign, adopted.answers.inputs)
    remedy = from_stored(Remedy, adopted.details)
    return remedy_section(T("Adopted remedy"), design, remedy, [verbatim(signed)])
