"""The deck slab under patches of load, in the transient combination (JTJ 291-98 4.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from design.codes.jtj291 import clause, slabs
from design.codes.jtj291.actions import PERMANENT, TRANSIENT
from design.mechanics.frame import Array
from design.mechanics.plate import moment_fields
from design.recheck.judging import against
from design.stages.standing import Patch, Span
from wharfsite.results import Check, Step
from wharfsite.text import T, Text, figure


class Spanning(StrEnum):
    ALONG_A = "a"
    ALONG_B = "b"
    BOTH = "both"


SPANNINGS = {
    Spanning.ALONG_A: T("Along A, between the cross beams"),
    Spanning.ALONG_B: T("Along B, between the deck supports"),
    Spanning.BOTH: T("Both ways"),
}
_WHAT = {"sagging_kNm": T("sagging"), "hogging_kNm": T("hogging"), "shear_kN": T("shear")}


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
    return max(own[0] - surfacing_m, limits[0]), min(own[1] + surfacing_m, limits[1])


def _worst_line(totals: Array, widths: Array, middles: Array, panel: Span) -> tuple[int, list[tuple[float, float]]]:
    """`totals` is [patch, section]. Each acts evenly over its width, and the worst line and section are taken."""
    starts = np.clip(middles - widths / 2, panel[0], panel[1] - widths)
    covering = (starts <= starts[:, None] + 1e-9) & (starts[:, None] < starts + widths - 1e-9)
    line, section = np.unravel_index((covering @ (totals / widths[:, None])).argmax(), (len(starts), totals.shape[1]))
    return int(section), list(
        zip(totals[covering[line], section].tolist(), widths[covering[line]].tolist(), strict=True)
    )


def _one_way(slab: Slab, patches: list[Patch], span: Span, panel: Span, overhang: int) -> Iterator[_Effect]:
    """Patches have `a` along the span. `overhang` is the side, if any, on which the span's end is free."""
    length = span[1] - span[0]
    room = panel[1] - panel[0]
    loads = np.array([patch.kN for patch in patches])
    first, last = np.array([_spread(patch.a, span, slab.surfacing_m) for patch in patches]).T - span[0]
    near, far = np.array([_spread(patch.b, panel, slab.surfacing_m) for patch in patches]).T
    centre = (first + last) / 2
    b1 = far - near
    middles = (near + far) / 2
    weight = slab.weight_kPa
    y = np.minimum(middles - panel[0], panel[1] - middles)

    def line(totals: Array, widths: Array) -> tuple[int, list[tuple[float, float]]]:
        return _worst_line(totals, np.minimum(np.where(b1 >= length, b1, np.maximum(widths, b1)), room), middles, panel)

    if overhang:
        x = centre if overhang > 0 else length - centre
        widths = np.where(
            y < b1 / 2 + x, slabs.CANTILEVER_WIDTH_AT_JOINT.over(b1=b1, x=x), slabs.CANTILEVER_WIDTH.over(b1=b1, x=x)
        )
        yield _Effect("hogging_kNm", weight * length**2 / 2, line((loads * x)[:, None], widths)[1], 1.0, "4.1.11")
        widths = slabs.EDGE_SHEAR_WIDTH.over(b1=b1, h0=slab.h0_m, x=x, B=room)
        yield _Effect("shear_kN", weight * length, line(loads[:, None], widths)[1], 1.0, "4.1.7")
        return
    width_factor = slabs.WIDTH_FACTOR.of(λ=slabs.WIDTH_OVER_SPAN.of(B=room, l0=length))
    x = np.minimum(centre, length - centre)
    # The panel's width limits this only in `line`, after the rule for a free edge.
    central = slabs.CENTRAL_WIDTH.over(K=width_factor, l0=length, x=x, b1=b1, h=slab.thickness_m, B=np.inf)
    sections = np.concatenate([np.linspace(0, length, 101), centre])
    covered = np.clip(sections - first[:, None], 0, (last - first)[:, None])
    passed = covered / (last - first)[:, None] * (sections - first[:, None] - covered / 2)
    moments = loads[:, None] * ((1 - centre / length)[:, None] * sections - passed)
    parts = line(moments, np.where(y < central / 2, slabs.EDGE_WIDTH.over(bc=central, y=y), central))[1]
    # The rib's height and the span's place are not known, so the greatest factors of 4.1.8 are taken.
    sagging = slabs.THICK_SLAB.end_span if slab.built_in else 1.0
    hogging = -slabs.THICK_SLAB.inner_support if slab.built_in else 0.0
    yield _Effect("sagging_kNm", weight * length**2 / 8, parts, sagging, "4.1.6, 4.1.8")
    yield _Effect("hogging_kNm", weight * length**2 / 8, parts, hogging, "4.1.6, 4.1.8")
    for x in (centre, length - centre):
        reach = slabs.SHEAR_REACH.over(h0=slab.h0_m, x=x)
        parts = line((loads * (1 - x / length))[:, None], b1 + np.where(y - b1 / 2 < reach, reach, 2 * reach))[1]
        yield _Effect("shear_kN", weight * length / 2, parts, 1.0, "4.1.7")


def _two_way(slab: Slab, patches: list[Patch], along: Span, across: Span) -> Iterator[_Effect]:
    la = along[1] - along[0]
    lb = across[1] - across[0]

    def local(patch: Patch) -> tuple[Span, Span, float]:
        (a0, a1) = _spread(patch.a, along, slab.surfacing_m)
        (b0, b1) = _spread(patch.b, across, slab.surfacing_m)
        return (a0 - along[0], a1 - along[0]), (b0 - across[0], b1 - across[0]), patch.kN

    sagging = slabs.TWO_WAY_SPAN_FACTOR if slab.built_in else 1.0
    hogging = -slabs.TWO_WAY_SUPPORT_FACTOR if slab.built_in else 0.0
    own = moment_fields(la, lb, [((0, la), (0, lb), slab.weight_kPa * la * lb)])
    for weight, loaded in zip(own, moment_fields(la, lb, list(map(local, patches))), strict=True):
        for key, factor in (("sagging_kNm", sagging), ("hogging_kNm", hogging)):
            yield _Effect(key, float(weight.max()), [(float(loaded.max()), 1.0)], factor, "4.1.9")


def _effects(
    slab: Slab, patches: Sequence[Patch], bents_m: Sequence[float], supports_m: Sequence[float]
) -> Iterator[_Effect]:
    along_a = slab.spanning == Spanning.ALONG_A
    edges = [slab.from_b_m, slab.to_b_m] if along_a else sorted({slab.from_b_m, slab.to_b_m, *supports_m})
    for along, across in product(pairwise(bents_m), pairwise(edges)):
        if not (own := [part for patch in patches if (part := patch.within(along, across))]):
            continue
        overhang = 0 if along_a else (across[0] >= max(supports_m)) - (across[1] <= min(supports_m))
        ratio = (along[1] - along[0]) / (across[1] - across[0])
        both = slab.spanning == Spanning.BOTH and not overhang
        if along_a or (both and ratio < 1):
            effects = _one_way(slab, own, along, across, 0)
        else:
            effects = _one_way(slab, [patch.turned for patch in own], across, along, overhang)
        if both and 0.5 < ratio < 2:
            yield from _two_way(slab, own, along, across)
            effects = (effect for effect in effects if effect.key == "shear_kN")
        yield from effects


def _punching(slab: Slab, patch: Patch, factor: float) -> Check:
    """4.1.10 at its least: the perimeter of a load that touches a support, with the ξ of one that does not."""
    sides = patch.a[1] - patch.a[0] + patch.b[1] - patch.b[0]
    title = T("Slab {name}: {what}", name=slab.name, what=T("punching"))
    xi = slabs.PUNCHING_FACTOR
    gamma_d = slabs.PUNCHING_STRUCTURE_FACTOR
    numbers = f"{xi} × {slab.ft_MPa} × (2 × {figure(sides, 3)} + 3 × {slab.h0_m}) × {slab.h0_m} × 1000/{gamma_d}"
    held = slab.ft_MPa and xi * slab.ft_MPa * (2 * sides + 3 * slab.h0_m) * slab.h0_m * 1000 / gamma_d
    working = (Step(title, "Flu = ξ·ft·um·h0/γd", numbers, held, "kN", clause("4.1.10")),) if held else ()
    lack = T("{check}: enter its resistance.", check=title)
    named = {"key": "slab-punching", "subject": slab.name, "title": title, "clause": clause("4.1.10")}
    return against(factor * patch.kN, held, lack, unit="kN", working=working, **named)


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
        named = {"key": f"slab-{effect.key.split('_')[0]}", "subject": slab.name, "title": title, "clause": step.clause}
        lack = T("{check}: enter its resistance.", check=title)
        yield against(value, getattr(slab, effect.key), lack, unit=unit, working=(step,), **named)
    if slab.spanning == Spanning.BOTH:
        yield from (_punching(slab, patch, variable) for patch in patches)
