"""Moments in the bands of a flat slab's strip (JTJ 291-98 6.0.7, 6.0.9 and 6.0.10), and its piles' joints (6.0.4)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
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
    """A strip along axis A or B. `supports` are places with the widths of their caps, in m.

    The moments of its uniform loads and of its point loads are in kN·m, as [case, place].
    """

    axis: str
    supports: Sequence[tuple[float, float]]
    places_m: Array
    of_uniform: Array
    of_points: Array


def _reductions(strip: Strip) -> Array:
    """At each place, the factor on uniform loads' moments: n of 6.0.7 times m of 6.0.10. A cantilever has none."""
    reductions = np.ones_like(strip.places_m)
    for (start_m, first_cap_m), (end_m, second_cap_m) in pairwise(strip.supports):
        inside = (strip.places_m > start_m) & (strip.places_m < end_m)
        at_end = np.isclose(strip.places_m, end_m, rtol=0, atol=1e-9)
        for_caps = code.CAP_REDUCTION.of(l0=end_m - start_m, Bc=min(first_cap_m, second_cap_m))
        reductions[inside | at_end] = code.TWO_WAY_FACTOR * for_caps
    return reductions


def _pile_band_shares(strip: Strip) -> Array:
    """At each place, the pile band's share of the moment (6.0.9). The span's share holds over its middle half."""
    shares = np.full_like(strip.places_m, code.PILE_BAND_SHARE_AT_SUPPORT)
    for (start_m, _), (end_m, _) in pairwise(strip.supports):
        inside = (strip.places_m > start_m) & (strip.places_m < end_m)
        from_midspan_m = np.abs(strip.places_m - (start_m + end_m) / 2)
        shares[inside & (from_midspan_m < (end_m - start_m) / 4)] = code.PILE_BAND_SHARE_IN_SPAN
    return shares


def _where(strip: Strip, shares: Array, reductions: Array, index: int) -> Text:
    return T(
        "Design value at {axis} = {place} m, with uniform loads' moments times {share} × {reduction}",
        axis=strip.axis,
        place=figure(strip.places_m[index], 3),
        share=figure(shares[index], 2),
        reduction=figure(reductions[index], 4),
    )


def band_checks(
    strip: Strip,
    resisting: CrossBeam | LongBeam,
    combinations: Combinations,
    named: Callable[[Text], Text],
    subject: str,
) -> Iterator[Check]:
    """Sagging and hogging, in kN·m, of the pile band and then of the middle band (6.0.9). `named` makes a title.

    A point load's moment is not reduced. The pile band takes all of it, and the middle band its share besides.
    """
    reductions = _reductions(strip)
    pile_shares = _pile_band_shares(strip)
    middle_shares = 1 - pile_shares
    for band, label, shares, shares_of_points in (
        ("", T("Pile band"), pile_shares, 1.0),
        ("middle_", T("Middle band"), middle_shares, middle_shares),
    ):
        moments_kNm = shares * reductions * strip.of_uniform + shares_of_points * strip.of_points
        for key, what, sign in (("sagging", T("sagging"), 1), ("hogging", T("hogging"), -1)):
            title = named(T("{place} {name}", place=label, name=what))
            resistance_kNm = getattr(resisting, f"{band}{key}_kNm")
            yield worst_of(
                combinations,
                sign * moments_kNm,
                partial(_where, strip, shares, reductions),
                resistance_kNm,
                T("{check}: enter its resistance.", check=title),
                key=f"strip-{band.replace('_', '-')}{key}",
                subject=subject,
                title=title,
                clause=clause("6.0.9"),
                unit="kN·m",
            )


def cross_strip_checks(design: BentDesign, bent: Bent, seats: dict[str, Cap], analysis: Analysis) -> Iterator[Check]:
    """The bands of the strip along a bent (6.0.9), and a check for each pile that may not be pinned (6.0.4)."""
    assert design.beam and analysis.of_uniform
    supports = _supports(design, seats)
    of_uniform_kNm = analysis.of_uniform.at("moment_kNm", *analysis.places)
    of_points_kNm = analysis.moments - of_uniform_kNm
    strip = Strip("B", supports, design.beam.start_b_m + analysis.places_m, of_uniform_kNm, of_points_kNm)
    yield from band_checks(
        strip, design.beam, analysis.combinations, lambda what: T("Cross strip: {what}", what=what), ""
    )
    spans_m = [end_m - start_m for (start_m, _), (end_m, _) in pairwise(supports)]
    yield from _joint_checks(bent, max(spans_m, default=design.beam.length_m))


def _supports(design: BentDesign, seats: dict[str, Cap]) -> list[tuple[float, float]]:
    """In order along B: the centre of each cap's piles, and the cap's length, both in m."""
    under = {cap: [pile.b_m for pile in design.piles if seats.get(pile.name) is cap] for cap in design.caps}
    return sorted((fmean(places_m), cap.length_mm / 1000) for cap, places_m in under.items() if places_m)


def _joint_checks(bent: Bent, longest_span_m: float) -> Iterator[Check]:
    """A pinned pile leaves the bent undecided unless the strip is stiff enough, even in its longest span (6.0.4)."""
    for pile in bent.piles:
        if pile.head != Head.PINNED:
            continue
        ratio = code.STIFFNESS_RATIO.of(
            Eb=bent.beam.EI_vertical_kNm2,
            Ib=1,  # the strip's stiffness is given whole
            l0=longest_span_m,
            EpIp=pile.EI_kNm2,
            Lm=pile.bending_length_m,
        )
        if code.piles_must_be_fixed(ratio):
            lack = T(
                "Pile {name} must be taken as fixed: the strip is only {ratio} times as stiff.",
                name=pile.id,
                ratio=figure(ratio, 2),
            )
            title = T("Pile {name}: {what}", name=pile.id, what=T("Head joint"))
            yield Check("strip-joint", pile.id, title, clause("6.0.4"), "", Verdict.NO_DATA, missing=(lack,))
