"""Plant on the new deck (JTJ 291-98 13.0.11): its way down to the beams and bents, and their checks as built."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from design.calculators.working import Working
from design.codes.jtj291.actions import BOTH, PERMANENT, TRANSIENT_ONLY
from design.construction.slab import Slab, Spanning, slab_checks
from design.construction.standing import Patch, Span, span_length
from design.mechanics.continuous_beam import ContinuousBeam
from design.mechanics.frame import Array
from design.recheck.amending import as_it_stands
from design.recheck.as_found import as_found
from design.recheck.coverage import unmade
from design.recheck.detailing import DETAILING
from design.recheck.inputs import BentDesign, Load, LongBeam, LongLoad
from design.recheck.run import as_built
from design.recheck.statement import conditions_of
from wharfsite.errors import BadInput
from wharfsite.reporting.reports import worst_first
from wharfsite.results import Check, Verdict
from wharfsite.text import T, Text, figure

_SAME_LINE_M = 0.3  # a longitudinal beam this near to a deck support is the beam of that support
_SHOWN = 5  # of each bent's checks that pass
_NOT_OF_THE_DECKS_CONCRETE = ("pile-", "sway-", "service-", "long-deflection", *DETAILING)


def _points(extent: Span, longest_m: float) -> Array:
    """The middles of equal parts of an extent, none longer than `longest_m`."""
    start_m, _ = extent
    length_m = span_length(extent)
    count = math.ceil(round(length_m / longest_m, 9))
    return start_m + (np.arange(count) + 0.5) * length_m / count


def shares(supports: Sequence[float], extent: Span) -> Array:
    """Each support's share of a load over an extent: a simple span's reaction, or a continuous beam's if more."""
    places = _points(extent, 0.05)
    start_m = min(supports[0], places[0])
    end_m = max(supports[-1], places[-1])
    beam = ContinuousBeam(start_m, end_m, [(at, 0.0) for at in supports], 1e6)  # on rigid supports, any EI will do
    continuous = beam.reactions(places).mean(axis=0)
    simple = np.array([np.interp(places, supports, own) for own in np.eye(len(supports))]).mean(axis=1)
    is_beside_load = simple > 1e-9
    return np.maximum(simple, continuous) * is_beside_load


def _on_beam(slab: Slab, patch: Patch, beam: LongBeam, supports: list[float]) -> float:
    """What a longitudinal beam takes of a patch, in kN. Under a slab that spans along A, that is what stands on it."""
    if slab.spanning == Spanning.ALONG_A:
        half_width_m = beam.width_mm / 2000
        over = patch.within(patch.a, (beam.b_m - half_width_m, beam.b_m + half_width_m))
        return over.kN if over else 0.0
    is_its_support = np.abs(np.array(supports) - beam.b_m) <= _SAME_LINE_M
    return patch.kN * float(shares(supports, patch.b) @ is_its_support)


def _require_long_beams(bent: BentDesign, patches: Sequence[Patch], supports: list[float]) -> None:
    for index, b_m in enumerate(supports):
        is_loaded = any(shares(supports, patch.b)[index] for patch in patches)
        has_beam = any(abs(beam.b_m - b_m) <= _SAME_LINE_M for beam in bent.long_beams)
        if is_loaded and not has_beam:
            raise BadInput(
                T(
                    "The plant loads the deck support at B = {place} m. Enter its longitudinal beam.",
                    place=figure(b_m, 3),
                )
            )


def _wheels(slab: Slab, patches: Sequence[Patch], beam: LongBeam, supports: list[float]) -> dict[float, float]:
    """A beam's share of the plant as forces in kN, by their places along A. A long patch becomes several."""
    wheels: dict[float, float] = defaultdict(float)
    for patch in patches:
        force_kN = _on_beam(slab, patch, beam, supports)
        if not force_kN:
            continue
        places_m = _points(patch.a, 1.0).round(3).tolist()
        for place_m in places_m:
            wheels[place_m] += force_kN / len(places_m)
    return wheels


def _long_beams(
    bent: BentDesign, slab: Slab, kind: str, patches: Sequence[Patch], supports: list[float]
) -> Iterator[LongBeam]:
    """The loaded ones, each with its share of the plant as wheels that run along it."""
    _require_long_beams(bent, patches, supports)
    for beam in bent.long_beams:
        wheels = _wheels(slab, patches, beam, supports)
        added = [
            LongLoad("", kind, action="*", down_kN=force_kN, at_m=place_m - min(wheels), situation=TRANSIENT_ONLY)
            for place_m, force_kN in wheels.items()
        ]
        if added:
            yield replace(beam, loads=(*filter(_is_there, beam.loads), *added))


def _is_there(load: Load | LongLoad) -> bool:
    """Whether a load of the design acts while the wharf is being built."""
    return load.kind == PERMANENT or load.situation in (TRANSIENT_ONLY, BOTH)


def _supports_b_m(bent: BentDesign) -> list[float]:
    return sorted(support.b_m for support in bent.deck_supports)


def _straight_onto_beam(plant: Load, parts: list[tuple[Patch, float]]) -> Iterator[Load]:
    """Each patch's force on this bent, spread along the cross beam over the patch's width."""
    for patch, force_kN in parts:
        from_b_m, to_b_m = patch.b
        yield replace(plant, action="*", b_m=from_b_m, to_b_m=to_b_m, down_kN_per_m=force_kN / (to_b_m - from_b_m))


def _through_supports(plant: Load, parts: list[tuple[Patch, float]], supports: list[float]) -> Iterator[Load]:
    """The same forces, brought to the cross beam by the longitudinal beams."""
    forces_kN = np.sum([force_kN * shares(supports, patch.b) for patch, force_kN in parts], axis=0).tolist()
    for b_m, force_kN in zip(supports, forces_kN, strict=True):
        if force_kN:
            yield replace(plant, action="**", b_m=b_m, down_kN=force_kN)


def _loaded(bent: BentDesign, slab: Slab, kind: str, patches: Sequence[Patch], taken: Sequence[float]) -> BentDesign:
    """The bent with its share, `taken`, of each patch. A slab that spans both ways is tried by each path in turn."""
    supports = [] if slab.spanning == Spanning.ALONG_A else _supports_b_m(bent)
    plant = Load("", kind, 0.0, situation=TRANSIENT_ONLY, in_one_piece=True, exclusive="*")
    parts = [(patch, share * patch.kN) for patch, share in zip(patches, taken, strict=True) if share]
    loads = [load for load in bent.loads if _is_there(load)]
    if slab.spanning != Spanning.ALONG_B:
        loads += _straight_onto_beam(plant, parts)
    if supports:
        loads += _through_supports(plant, parts, supports)
    beams = tuple(_long_beams(bent, slab, kind, patches, supports))
    return replace(bent, loads=tuple(loads), long_beams=beams)


def _weakened(check: Check, strength: float) -> Check:
    """The check judged again, with the deck's concrete at this share of its design resistance."""
    if strength == 1 or check.value is None or check.limit is None or check.key.startswith(_NOT_OF_THE_DECKS_CONCRETE):
        return check
    if check.verdict not in (Verdict.WITHIN, Verdict.OVER) or check.limit_is_least:
        return check  # a weaker deck does not settle what could not be told, or lower a least size
    named = {
        key: getattr(check, key) for key in ("key", "subject", "title", "clause", "unit", "combination", "working")
    }
    return Check.judged(check.value, check.limit * strength, **named)


def _slab_supports(slab: Slab, bents: Sequence[BentDesign]) -> tuple[float, ...]:
    """The deck supports of the loaded bents, which must agree if the slab rests on them."""
    layouts = {tuple(_supports_b_m(bent)) for bent in bents}
    supports = min(layouts)
    if slab.spanning != Spanning.ALONG_A and (len(layouts) > 1 or len(supports) < 2):
        raise BadInput(
            T(
                "Slab {name} spans along B, so the bents under it need the same two or more deck supports.",
                name=slab.name,
            )
        )
    return supports


def _bent_checks(w: Working, bent: BentDesign) -> tuple[Check, ...]:
    """Recheck a bent that has the plant on it. What that lacks, leaves unchecked and rests on goes into `w`."""
    result = as_built(bent, under_construction=True)
    lacks = list(result.missing)
    if bent.provisional:
        lacks.append(T("Some of its piles have no reading after clamping."))
    w.missing += [T("Bent {name}: {what}", name=bent.name, what=lack) for lack in lacks]
    w.not_checked += unmade(as_found(as_it_stands(bent)), result.checks)
    rests_on = [T("Bent {name}: {what}", name=bent.name, what=line) for line in conditions_of(bent)]
    w.assumptions += [line for line in rests_on if line not in w.assumptions]
    return result.checks


def _checks(
    w: Working, row: Sequence[BentDesign], slab: Slab, kind: str, patches: Sequence[Patch]
) -> Iterator[tuple[str, Check]]:
    """The checks in one stance, each with its bent's name. The slab's have none."""
    places = [bent.a_m for bent in row]
    taken = np.array([shares(places, patch.a) for patch in patches])  # [patch, bent]
    loaded = [(bent, own) for bent, own in zip(row, taken.T.tolist(), strict=True) if any(own)]
    supports = _slab_supports(slab, [bent for bent, _ in loaded])
    for check in slab_checks(slab, kind, patches, places, supports):
        yield "", check
    for bent, own in loaded:
        for check in _bent_checks(w, _loaded(bent, slab, kind, patches, own)):
            yield bent.name, check


def _worth_listing(trials: Iterable[list[Check]]) -> list[Check]:
    """Each check in its worst stance: all that do not pass, and the few in strength that come nearest to failing."""
    ranked = worst_first(worst_first(in_stances)[0] for in_stances in trials)
    not_passed = [check for check in ranked if check.verdict != Verdict.WITHIN]
    passed = [check for check in ranked if check.verdict == Verdict.WITHIN and check.key not in DETAILING]
    return not_passed + passed[:_SHOWN]


def _add_check(w: Working, check: Check) -> None:
    """With its working and its combination, each under the check's title."""
    w.checks.append(check)
    if check.key.startswith("slab"):  # what a bent lacks is there already
        w.missing += check.missing
    for step in check.working:
        if check.combination and step.label != check.title:
            w.steps.append(replace(step, label=T("{place}: {cause}", place=check.title, cause=step.label)))
        else:
            w.steps.append(step)
    if check.combination:
        w.assumptions.append(T("{place}: {cause}", place=check.title, cause=check.combination))


def check_plant(
    w: Working, row: Sequence[BentDesign], slab: Slab, kind: str, stances: dict[Text, list[Patch]], strength: float
) -> None:
    """Add to `w` the checks of the slab and of each loaded bent, each in the stance that is worst for it.

    `row` is a segment's bents in order along A. `strength` is the share of its design resistance that the deck has.
    """
    # By bent, and then by key and subject: the check in each stance.
    found: dict[str, dict[tuple[str, str], list[Check]]] = defaultdict(lambda: defaultdict(list))
    for stance, patches in stances.items():
        try:
            for bent, check in _checks(w, row, slab, kind, patches):
                title = check.title
                if bent:
                    title = T("Bent {name}: {what}", name=bent, what=title)
                if len(stances) > 1:
                    title = T("{load} [{how}]", load=title, how=stance)
                found[bent][check.key, check.subject].append(replace(_weakened(check, strength), title=title))
        except BadInput as lack:
            w.missing += lack.reasons
    for trials in found.values():
        for check in _worth_listing(trials.values()):
            _add_check(w, check)
    w.checks[:] = worst_first(w.checks)
    w.values["checks_made"] = sum(map(len, found.values()))
    _add_caveats(w, slab, strength)


def _add_caveats(w: Working, slab: Slab, strength: float) -> None:
    w.assumptions[:0] = [
        T(
            "Of {count} checks, those that do not pass are listed, with each bent's five nearest to their limits.",
            count=w.values["checks_made"],
        ),
        T("The plant, marked * or **, acts with permanent and transient loads. Nothing else stands on the deck."),
        T("Each support takes the larger of a simple span's and a continuous beam's reaction."),
        T("The deck's resistances are taken at {share} % of their design values.", share=figure(100 * strength)),
    ]
    w.not_checked += [
        T("The way there, braking, the plant's own stability, and damage to the surface."),
        T("Crack width (4.3.5), slope stability (3.4.9) and earthquake (3.2.11)."),
    ]
    w.not_checked[:] = dict.fromkeys(w.not_checked)
    if slab.spanning != Spanning.BOTH:
        w.not_checked.append(T("Punching of the slab, which 4.1.10 gives only for one that spans both ways."))
