"""The deck slab under patches of load, in the transient combination (JTJ 291-98 4.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from design.codes.jtj291 import clause, slabs
from design.codes.jtj291.actions import PERMANENT, TRANSIENT
from design.construction.standing import Patch, Span, span_length
from design.mechanics.frame import Array
from design.mechanics.plate import moment_fields
from design.recheck.judging import against
from wharfsite.results import Check, Step
from wharfsite.text import T, Text, figure


class Spanning(StrEnum):
    """Which way a slab carries its load."""

    ALONG_A = "a"
    ALONG_B = "b"
    BOTH = "both"


SPANNINGS = {
    Spanning.ALONG_A: T("Along A, between the cross beams"),
    Spanning.ALONG_B: T("Along B, between the deck supports"),
    Spanning.BOTH: T("Both ways"),
}
_WHAT = {"sagging_kNm": T("sagging"), "hogging_kNm": T("hogging"), "shear_kN": T("shear")}

# The factor m on the moment of a simply supported slab (4.1.8 and 4.1.9).
_SIMPLY_SUPPORTED = {"sagging_kNm": 1.0, "hogging_kNm": 0.0}
# The rib's height and the span's place are not known, so the greatest factors of 4.1.8 are taken.
_ONE_WAY_BUILT_IN = {"sagging_kNm": slabs.THICK_SLAB.end_span, "hogging_kNm": -slabs.THICK_SLAB.inner_support}
_TWO_WAY_BUILT_IN = {"sagging_kNm": slabs.TWO_WAY_SPAN_FACTOR, "hogging_kNm": -slabs.TWO_WAY_SUPPORT_FACTOR}


@dataclass(frozen=True)
class Slab:
    """Its resistances are per metre of width."""

    name: str
    from_b_m: float
    to_b_m: float
    spanning: Spanning
    thickness_m: float
    h0_m: float
    weight_kPa: float
    surfacing_m: float = 0.0
    built_in: bool = False
    sagging_kNm: float | None = None
    hogging_kNm: float | None = None
    shear_kN: float | None = None
    ft_MPa: float | None = None


class _Effect(NamedTuple):
    """Per metre: that of the slab's weight, and each patch's total over its width. `factor` is from 4.1.8 or 4.1.9."""

    key: str
    permanent: float
    parts: list[tuple[float, float]]
    factor: float
    clause: str


def _spread(own: Span, limits: Span, surfacing_m: float) -> Span:
    """A patch's extent under the surfacing, which spreads it at 45°, as far as the slab's limits."""
    start, end = own
    least, most = limits
    return max(start - surfacing_m, least), min(end + surfacing_m, most)


class _OneWay:
    """A slab that spans one way, with its patches as arrays. Patches have `a` along the span. Lengths are in m."""

    def __init__(self, slab: Slab, patches: list[Patch], span: Span, panel: Span) -> None:
        span_start, _ = span
        self.slab = slab
        self.length = span_length(span)
        self.panel_start, self.panel_end = panel
        self.panel_width = span_length(panel)
        self.loads_kN = np.array([patch.kN for patch in patches])

        # Along the span, from its start.
        along = np.array([_spread(patch.a, span, slab.surfacing_m) for patch in patches])
        self.starts, self.ends = along.T - span_start
        self.centres = (self.starts + self.ends) / 2

        # Across it: the loaded width b1, and the distance y from its middle to the panel's nearer edge.
        near, far = np.array([_spread(patch.b, panel, slab.surfacing_m) for patch in patches]).T
        self.b1 = far - near
        self.middles = (near + far) / 2
        self.y = np.minimum(self.middles - self.panel_start, self.panel_end - self.middles)

    def _worst_line(self, totals: Array, widths: Array) -> list[tuple[float, float]]:
        """The total and the width of each patch that acts on the worst line, at the worst section.

        `totals` is [patch, section]. Each acts evenly over its effective width, which is kept within the panel.
        """
        # A patch that is as wide as the span is not spread.
        widths = np.where(self.b1 >= self.length, self.b1, np.maximum(widths, self.b1))
        widths = np.minimum(widths, self.panel_width)

        # The sum is greatest just where one of the widths begins, so only those lines are tried.
        starts = np.clip(self.middles - widths / 2, self.panel_start, self.panel_end - widths)
        covering = (starts <= starts[:, None] + 1e-9) & (starts[:, None] < starts + widths - 1e-9)  # [line, patch]
        per_metre = covering @ (totals / widths[:, None])
        line, section = np.unravel_index(per_metre.argmax(), per_metre.shape)
        acting = covering[line]
        return list(zip(totals[acting, section].tolist(), widths[acting].tolist(), strict=True))

    def cantilever(self, free_side: int) -> Iterator[_Effect]:
        """Hogging (4.1.11) and shear (4.1.7) at the root. `free_side` is 1 for the span's end, and −1 for its start."""
        weight_kPa = self.slab.weight_kPa
        x = self.centres if free_side > 0 else self.length - self.centres  # from the root
        is_near_edge = self.y < self.b1 / 2 + x
        at_joint = slabs.CANTILEVER_WIDTH_AT_JOINT.over(b1=self.b1, x=x)
        moment_widths = np.where(is_near_edge, at_joint, slabs.CANTILEVER_WIDTH.over(b1=self.b1, x=x))
        parts = self._worst_line((self.loads_kN * x)[:, None], moment_widths)
        yield _Effect("hogging_kNm", weight_kPa * self.length**2 / 2, parts, 1.0, "4.1.11")

        shear_widths = slabs.EDGE_SHEAR_WIDTH.over(b1=self.b1, h0=self.slab.h0_m, x=x, B=self.panel_width)
        parts = self._worst_line(self.loads_kN[:, None], shear_widths)
        yield _Effect("shear_kN", weight_kPa * self.length, parts, 1.0, "4.1.7")

    def _moment_widths(self) -> Array:
        """Each patch's effective width for bending (4.1.6)."""
        factor = slabs.WIDTH_FACTOR.of(λ=slabs.WIDTH_OVER_SPAN.of(B=self.panel_width, l0=self.length))
        x = np.minimum(self.centres, self.length - self.centres)  # from the nearer support
        central = slabs.CENTRAL_WIDTH.over(
            K=factor, l0=self.length, x=x, b1=self.b1, h=self.slab.thickness_m, B=self.panel_width
        )
        is_near_edge = self.y < central / 2
        return np.where(is_near_edge, slabs.EDGE_WIDTH.over(bc=central, y=self.y), central)

    def _simple_moments_kNm(self) -> Array:
        """[patch, section] on a simple span, at even steps and under each patch's centre."""
        sections = np.concatenate([np.linspace(0, self.length, 101), self.centres])
        loaded_lengths = (self.ends - self.starts)[:, None]
        past_start = sections - self.starts[:, None]
        covered = np.clip(past_start, 0, loaded_lengths)
        of_load = covered / loaded_lengths * (past_start - covered / 2)
        of_reaction = (1 - self.centres / self.length)[:, None] * sections
        return self.loads_kN[:, None] * (of_reaction - of_load)

    def between_supports(self) -> Iterator[_Effect]:
        """Sagging and hogging as shares of a simple span's moment (4.1.8), and the shear at each end (4.1.7)."""
        slab = self.slab
        own_kNm = slab.weight_kPa * self.length**2 / 8
        parts = self._worst_line(self._simple_moments_kNm(), self._moment_widths())
        factors = _ONE_WAY_BUILT_IN if slab.built_in else _SIMPLY_SUPPORTED
        for key, factor in factors.items():
            yield _Effect(key, own_kNm, parts, factor, "4.1.6, 4.1.8")

        for x in (self.centres, self.length - self.centres):  # from each support in turn
            reach = slabs.SHEAR_REACH.over(h0=slab.h0_m, x=x)
            is_near_edge = self.y - self.b1 / 2 < reach
            widths = self.b1 + np.where(is_near_edge, reach, 2 * reach)
            reactions_kN = self.loads_kN * (1 - x / self.length)
            parts = self._worst_line(reactions_kN[:, None], widths)
            yield _Effect("shear_kN", slab.weight_kPa * self.length / 2, parts, 1.0, "4.1.7")


def _two_way(slab: Slab, patches: list[Patch], along: Span, across: Span) -> Iterator[_Effect]:
    """Sagging and hogging each way, as shares of the greatest moment in a simply supported plate (4.1.9)."""
    la = span_length(along)
    lb = span_length(across)

    def from_corner(extent: Span, side: Span) -> Span:
        start, end = _spread(extent, side, slab.surfacing_m)
        corner, _ = side
        return start - corner, end - corner

    loads = [(from_corner(patch.a, along), from_corner(patch.b, across), patch.kN) for patch in patches]
    under_weight = moment_fields(la, lb, [((0, la), (0, lb), slab.weight_kPa * la * lb)])
    under_patches = moment_fields(la, lb, loads)
    factors = _TWO_WAY_BUILT_IN if slab.built_in else _SIMPLY_SUPPORTED
    for weight, loaded in zip(under_weight, under_patches, strict=True):
        for key, factor in factors.items():
            yield _Effect(key, float(weight.max()), [(float(loaded.max()), 1.0)], factor, "4.1.9")


def _free_side(across: Span, supports_m: Sequence[float]) -> int:
    """1 for a panel beyond the last deck support, −1 for one before the first, and 0 for one between two."""
    start, end = across
    if start >= max(supports_m):
        return 1
    if end <= min(supports_m):
        return -1
    return 0


def _panel_effects(
    slab: Slab, patches: list[Patch], along: Span, across: Span, supports_m: Sequence[float]
) -> Iterator[_Effect]:
    """Those in one panel, of the patches that lie within it."""
    along_a = _OneWay(slab, patches, along, across)
    if slab.spanning == Spanning.ALONG_A:
        yield from along_a.between_supports()
        return
    along_b = _OneWay(slab, [patch.turned for patch in patches], across, along)
    if free_side := _free_side(across, supports_m):
        yield from along_b.cantilever(free_side)
        return
    if slab.spanning == Spanning.ALONG_B:
        yield from along_b.between_supports()
        return

    # A long panel spans its shorter way. A squarer one bends as a plate, and keeps that way's shear.
    ratio = span_length(along) / span_length(across)
    shorter = along_a if ratio < 1 else along_b
    if 0.5 < ratio < 2:
        yield from _two_way(slab, patches, along, across)
        yield from (effect for effect in shorter.between_supports() if effect.key == "shear_kN")
    else:
        yield from shorter.between_supports()


def _effects(
    slab: Slab, patches: Sequence[Patch], bents_m: Sequence[float], supports_m: Sequence[float]
) -> Iterator[_Effect]:
    """Those in each loaded panel. Deck supports divide only a slab that rests on them."""
    edges = [slab.from_b_m, slab.to_b_m]
    if slab.spanning != Spanning.ALONG_A:
        edges = sorted({*edges, *supports_m})
    for along, across in product(pairwise(bents_m), pairwise(edges)):
        parts = [patch.within(along, across) for patch in patches]
        if own := [part for part in parts if part]:
            yield from _panel_effects(slab, own, along, across, supports_m)


def _punching(slab: Slab, patch: Patch, factor: float) -> Check:
    """4.1.10 at its least: the perimeter of a load that touches a support, with the ξ of one that does not."""
    from_b_m, to_b_m = patch.b
    sides_m = span_length(patch.a) + to_b_m - from_b_m
    title = T("Slab {name}: {what}", name=slab.name, what=T("punching"))
    xi = slabs.PUNCHING_FACTOR
    gamma_d = slabs.PUNCHING_STRUCTURE_FACTOR
    numbers = f"{xi} × {slab.ft_MPa} × (2 × {figure(sides_m, 3)} + 3 × {slab.h0_m}) × {slab.h0_m} × 1000/{gamma_d}"
    h0_mm = 1000 * slab.h0_m
    mean_side_mm = 1000 * sides_m / 2
    perimeter_mm = slabs.punching_perimeter(0, h0_mm).of(a=mean_side_mm, h0=h0_mm, d=0)
    held_kN = slab.ft_MPa and slabs.PUNCHING_RESISTANCE.of(ξ=xi, ft=slab.ft_MPa, um=perimeter_mm, h0=h0_mm)
    working: tuple[Step, ...] = ()
    if held_kN:
        working = (Step(title, "Flu = ξ·ft·um·h0/γd", numbers, held_kN, "kN", clause("4.1.10")),)
    lack = T("{check}: enter its resistance.", check=title)
    named = {"key": "slab-punching", "subject": slab.name, "title": title, "clause": clause("4.1.10")}
    return against(factor * patch.kN, held_kN, lack, unit="kN", working=working, **named)


def slab_checks(
    slab: Slab, kind: str, patches: Sequence[Patch], bents_m: Sequence[float], supports_m: Sequence[float]
) -> Iterator[Check]:
    """One for each effect in each loaded panel. Spans run between centres."""
    permanent = TRANSIENT.factor(PERMANENT)
    variable = TRANSIENT.factor(kind)
    for effect in _effects(slab, patches, bents_m, supports_m):
        title: Text = T("Slab {name}: {what}", name=slab.name, what=_WHAT[effect.key])
        unit = "kN/m" if effect.key == "shear_kN" else "kN·m/m"
        spread = sum(total / width for total, width in effect.parts)
        value = effect.factor * (permanent * effect.permanent + variable * spread)
        terms = " + ".join(f"{figure(total)}/{figure(width, 3)}" for total, width in effect.parts)
        numbers = f"{effect.factor} × ({permanent} × {figure(effect.permanent)} + {variable} × ({terms}))"
        step = Step(title, "Sd = m·(γG·SG + γQ·ΣSQ/bc)", numbers, value, unit, clause(effect.clause))
        name, _ = effect.key.split("_")
        named = {"key": f"slab-{name}", "subject": slab.name, "title": title, "clause": step.clause}
        lack = T("{check}: enter its resistance.", check=title)
        yield against(value, getattr(slab, effect.key), lack, unit=unit, working=(step,), **named)
    if slab.spanning == Spanning.BOTH:
        yield from (_punching(slab, patch, variable) for patch in patches)
