"""Plant on the new deck (JTJ 291-98 13.0.11): its way down to the beams and bents, and their checks as built."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from design.calculators.working import Working
from design.codes.jtj291.actions import BOTH, PERMANENT, TRANSIENT_ONLY
from design.mechanics.continuous_beam import ContinuousBeam
from design.mechanics.frame import Array
from design.recheck.amending import as_it_stands
from design.recheck.as_found import as_found
from design.recheck.coverage import unmade
from design.recheck.detailing import DETAILING
from design.recheck.inputs import BentDesign, Load, LongBeam, LongLoad
from design.recheck.run import as_built
from design.recheck.statement import conditions_of
from design.stages.slab import Slab, Spanning, slab_checks
from design.stages.standing import Patch, Span
from wharfsite.errors import BadInput
from wharfsite.reporting.reports import worst_first
from wharfsite.results import Check, Verdict
from wharfsite.text import T, Text, figure

_SAME_LINE_M = 0.3
_SHOWN = 5
_NOT_OF_THE_DECKS_CONCRETE = ("pile-", "sway-", "service-", "long-deflection", *DETAILING)


def _points(extent: Span, longest_m: float) -> Array:
    count = math.ceil(round((extent[1] - extent[0]) / longest_m, 9))
    return extent[0] + (np.arange(count) + 0.5) * (extent[1] - extent[0]) / count


def shares(supports: Sequence[float], extent: Span) -> Array:
    """Each support's share of a load over an extent: a simple span's reaction, or a continuous beam's if more."""
    places = _points(extent, 0.05)
    beam = ContinuousBeam(
        min(supports[0], places[0]), max(supports[-1], places[-1]), [(at, 0.0) for at in supports], 1e6
    )
    simple = np.array([np.interp(places, supports, own) for own in np.eye(len(supports))]).mean(axis=1)
    return np.maximum(simple, beam.reactions(places).mean(axis=0)) * (simple > 1e-9)


def _on_beam(slab: Slab, patch: Patch, beam: LongBeam, supports: list[float]) -> float:
    if slab.spanning == Spanning.ALONG_A:
        over = patch.within(patch.a, (beam.b_m - beam.width_mm / 2000, beam.b_m + beam.width_mm / 2000))
        return over.kN if over else 0.0
    return patch.kN * float(shares(supports, patch.b) @ (np.abs(np.array(supports) - beam.b_m) <= _SAME_LINE_M))


def _long_beams(
    bent: BentDesign, slab: Slab, kind: str, patches: Sequence[Patch], supports: list[float]
) -> Iterator[LongBeam]:
    """The loaded ones, each with its share of the plant as wheels that run along it."""
    for index, b_m in enumerate(supports):
        if any(shares(supports, patch.b)[index] for patch in patches) and all(
            abs(beam.b_m - b_m) > _SAME_LINE_M for beam in bent.long_beams
        ):
            raise BadInput(
                T(
                    "The plant loads the deck support at B = {place} m. Enter its longitudinal beam.",
                    place=figure(b_m, 3),
                )
            )
    for beam in bent.long_beams:
        wheels: dict[float, float] = defaultdict(float)
        for patch in patches:
            force = _on_beam(slab, patch, beam, supports)
            places = _points(patch.a, 1.0).round(3).tolist()
            for place in places if force else ():
                wheels[place] += force / len(places)
        added = [LongLoad("", kind, "*", None, kN, place - min(wheels), TRANSIENT_ONLY) for place, kN in wheels.items()]
        if added:
            yield replace(beam, loads=(*filter(_is_there, beam.loads), *added))


def _is_there(load: Load | LongLoad) -> bool:
    return load.kind == PERMANENT or load.situation in (TRANSIENT_ONLY, BOTH)


def _loaded(bent: BentDesign, slab: Slab, kind: str, patches: Sequence[Patch], taken: Sequence[float]) -> BentDesign:
    """A slab that spans both ways is tried by each path in turn."""
    supports = [] if slab.spanning == Spanning.ALONG_A else sorted(support.b_m for support in bent.deck_supports)
    plant = Load("", kind, 0.0, situation=TRANSIENT_ONLY, in_one_piece=True, exclusive="*")
    parts = [(patch, share * patch.kN) for patch, share in zip(patches, taken, strict=True) if share]
    loads = []
    if slab.spanning != Spanning.ALONG_B:
        loads += [
            replace(plant, action="*", b_m=p.b[0], to_b_m=p.b[1], down_kN_per_m=kN / (p.b[1] - p.b[0]))
            for p, kN in parts
        ]
    if supports:
        forces = np.sum([kN * shares(supports, patch.b) for patch, kN in parts], axis=0).tolist()
        loads += [
            replace(plant, action="**", b_m=b_m, down_kN=kN) for b_m, kN in zip(supports, forces, strict=True) if kN
        ]
    beams = tuple(_long_beams(bent, slab, kind, patches, supports))
    return replace(bent, loads=(*filter(_is_there, bent.loads), *loads), long_beams=beams)


def _weakened(check: Check, strength: float) -> Check:
    if strength == 1 or check.value is None or check.limit is None or check.key.startswith(_NOT_OF_THE_DECKS_CONCRETE):
        return check
    if check.verdict not in (Verdict.WITHIN, Verdict.OVER) or check.limit_is_least:
        return check  # a weaker deck does not settle what could not be told, or lower a least size
    named = {
        key: getattr(check, key) for key in ("key", "subject", "title", "clause", "unit", "combination", "working")
    }
    return Check.judged(check.value, check.limit * strength, **named)


def _checks(
    w: Working, row: Sequence[BentDesign], slab: Slab, kind: str, patches: Sequence[Patch]
) -> Iterator[tuple[str, Check]]:
    places = [bent.a_m for bent in row]
    taken = np.array([shares(places, patch.a) for patch in patches])
    loaded = [(bent, own) for bent, own in zip(row, taken.T.tolist(), strict=True) if any(own)]
    supports = {tuple(sorted(support.b_m for support in bent.deck_supports)) for bent, _ in loaded}
    if slab.spanning != Spanning.ALONG_A and (len(supports) > 1 or len(min(supports)) < 2):
        raise BadInput(
            T(
                "Slab {name} spans along B, so the bents under it need the same two or more deck supports.",
                name=slab.name,
            )
        )
    yield from (("", check) for check in slab_checks(slab, kind, patches, places, min(supports)))
    for bent, own in loaded:
        under_plant = _loaded(bent, slab, kind, patches, own)
        result = as_built(under_plant, under_construction=True)
        lacks = [*result.missing, *[T("Some of its piles have no reading after clamping.")] * bent.provisional]
        w.missing += [T("Bent {name}: {what}", name=bent.name, what=lack) for lack in lacks]
        w.not_checked += unmade(as_found(as_it_stands(under_plant)), result.checks)
        rests_on = [T("Bent {name}: {what}", name=bent.name, what=line) for line in conditions_of(under_plant)]
        w.assumptions += [line for line in rests_on if line not in w.assumptions]
        yield from ((bent.name, check) for check in result.checks)


def check_plant(
    w: Working, row: Sequence[BentDesign], slab: Slab, kind: str, stances: dict[Text, list[Patch]], strength: float
) -> None:
    """`row` is a segment's bents in order along A. Each check is taken in the stance that is worst for it."""
    found: dict[str, dict[tuple[str, str], list[Check]]] = defaultdict(lambda: defaultdict(list))
    for stance, patches in stances.items():
        try:
            for bent, check in _checks(w, row, slab, kind, patches):
                title = T("Bent {name}: {what}", name=bent, what=check.title) if bent else check.title
                title = T("{load} [{how}]", load=title, how=stance) if len(stances) > 1 else title
                found[bent][check.key, check.subject].append(replace(_weakened(check, strength), title=title))
        except BadInput as lack:
            w.missing += lack.reasons
    for own in found.values():
        ranked = worst_first(worst_first(trials)[0] for trials in own.values())
        loaded = [check for check in ranked if check.verdict == Verdict.WITHIN and check.key not in DETAILING]
        for check in [*(check for check in ranked if check.verdict != Verdict.WITHIN), *loaded[:_SHOWN]]:
            w.checks.append(check)
            w.missing += check.missing if check.key.startswith("slab") else ()
            w.steps += [
                replace(step, label=T("{place}: {cause}", place=check.title, cause=step.label))
                if step.label != check.title and check.combination
                else step
                for step in check.working
            ]
            w.assumptions += (
                [T("{place}: {cause}", place=check.title, cause=check.combination)] if check.combination else []
            )
    w.checks[:] = worst_first(w.checks)
    w.values["checks_made"] = sum(map(len, found.values()))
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
