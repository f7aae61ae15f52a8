"""Moments in the bands of a flat slab's strip (JTJ 291-98 6.0.7, 6.0.9 and 6.0.10), and its piles' joints (6.0.4)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

import numpy as np

from design.codes.jtj291 import clause
from design.codes.jtj291 import flat_slabs as code
from design.codes.jtj291.combinations import Combinations
from design.mechanics.bent import Bent, Head
from design.mechanics.frame import Array
from design.recheck.inputs import BentDesign, Cap, CrossBeam, LongBeam
from design.recheck.judging import worst_of
from design.recheck.solving import Analysis
from wharfsite.results import Check, Verdict
from wharfsite.text import T, Text, figure


@dataclass(frozen=True)
class Strip:
    """`supports` are places with the widths of their caps. Moments are [case, place]."""

    axis: str
    supports: Sequence[tuple[float, float]]
    places_m: Array
    of_uniform: Array
    of_points: Array


def band_checks(
    strip: Strip,
    resisting: CrossBeam | LongBeam,
    combinations: Combinations,
    named: Callable[[Text], Text],
    subject: str,
) -> Iterator[Check]:
    """A point load's moment is not reduced. The pile band takes all of it, and the middle band its share besides."""
    reduced = np.ones_like(strip.places_m)
    share = np.full_like(strip.places_m, code.PILE_BAND_SHARE_AT_SUPPORT)
    for (start, first_cap), (end, second_cap) in pairwise(strip.supports):
        span = end - start
        inside = (strip.places_m > start) & (strip.places_m < end)
        reduced[inside | np.isclose(strip.places_m, end, 0, 1e-9)] = (
            code.TWO_WAY_FACTOR * code.CAP_REDUCTION_AS_RATIO.of(l0=span, Bc=min(first_cap, second_cap))
        )
        share[inside & (np.abs(strip.places_m - (start + end) / 2) < span / 4)] = code.PILE_BAND_SHARE_IN_SPAN
    for band, label, part, of_points in (
        ("", T("Pile band"), share, 1.0),
        ("middle_", T("Middle band"), 1 - share, 1 - share),
    ):
        moments = part * reduced * strip.of_uniform + of_points * strip.of_points

        def where(index: int, part: Array = part) -> Text:
            return T(
                "Design value at {axis} = {place} m, with uniform loads' moments times {share} × {reduction}",
                axis=strip.axis,
                place=figure(strip.places_m[index], 3),
                share=figure(part[index], 2),
                reduction=figure(reduced[index], 4),
            )

        for key, what, sign in (("sagging", T("sagging"), 1), ("hogging", T("hogging"), -1)):
            title = named(T("{place} {name}", place=label, name=what))
            yield worst_of(
                combinations,
                sign * moments,
                where,
                getattr(resisting, f"{band}{key}_kNm"),
                T("{check}: enter its resistance.", check=title),
                key=f"strip-{band.replace('_', '-')}{key}",
                subject=subject,
                title=title,
                clause=clause("6.0.9"),
                unit="kN·m",
            )


def cross_strip_checks(design: BentDesign, bent: Bent, seats: dict[str, Cap], analysis: Analysis) -> Iterator[Check]:
    assert design.beam and analysis.of_uniform
    under = {cap: [pile for pile in design.piles if seats.get(pile.name) is cap] for cap in design.caps}
    supports = sorted((fmean(p.b_m for p in piles), cap.length_mm / 1000) for cap, piles in under.items() if piles)
    uniform = analysis.of_uniform.at("moment_kNm", *analysis.places)
    strip = Strip("B", supports, design.beam.start_b_m + analysis.places_m, uniform, analysis.moments - uniform)
    yield from band_checks(
        strip, design.beam, analysis.combinations, lambda what: T("Cross strip: {what}", what=what), ""
    )
    longest = max((end - start for (start, _), (end, _) in pairwise(supports)), default=design.beam.length_m)
    for pile in (pile for pile in bent.piles if pile.head == Head.PINNED):
        ratio = code.STIFFNESS_RATIO.of(
            Eb=bent.beam.EI_vertical_kNm2, Ib=1, l0=longest, EpIp=pile.EI_kNm2, Lm=pile.bending_length_m
        )
        if code.piles_must_be_fixed(ratio):
            lack = T(
                "Pile {name} must be taken as fixed: the strip is only {ratio} times as stiff.",
                name=pile.id,
                ratio=figure(ratio, 2),
            )
            title = T("Pile {name}: {what}", name=pile.id, what=T("Head joint"))
            yield Check("strip-joint", pile.id, title, clause("6.0.4"), "", Verdict.NO_DATA, missing=(lack,))
