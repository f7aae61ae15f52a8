"""A vehicle, crane or stack as loaded patches on the construction grid, in each way that it may stand."""

import math
from dataclasses import dataclass, replace

from design.calculators.declaring import Given, Rows, Value, length, needed, refuse, within
from design.calculators.temporary_works.plant import HOOK, IMPACT, OWN_MOMENT, RADIUS, SIDE_SHARE, TIPS
from design.codes.jtj291.actions import LOAD_KINDS
from design.codes.temporary_works import KN_PER_TONNE, plant
from design.codes.temporary_works.plant import Footprint
from wharfsite.text import T, Text, figure, verbatim

Span = tuple[float, float]
_HEADINGS = {"+A": (1, 0), "+B": (0, 1), "-A": (-1, 0), "-B": (0, -1)}  # a step forward, along A and B
_MODELS = {
    key: name for known in (plant.VEHICLES, plant.CRAWLERS, plant.TRUCK_CRANES) for key, (name, _) in known.items()
}
_KINDS = ("crane", "vehicle", "handling-plant", "general-cargo", "steel-cargo", "bulk-cargo")
_OWN = (
    Value("x_m", T("Forward of the centre"), "", "m", -50, 50),
    Value("y_m", T("To the right of it"), "", "m", -50, 50),
    length("length_m", T("Length"), "", 0.1, high=50),
    length("width_m", T("Width"), "", 0.1, high=50),
    Value("kN", T("Load"), "", "kN", 0.1, 1e5),
)
INPUTS = (
    Value("model", T("Plant; blank for your own patches"), choices={"stack": T("A stack")} | _MODELS, optional=True),
    Value("a_m", T("Its centre at A"), "", "m", -1e5, 1e5),
    Value("b_m", T("Its centre at B"), "", "m", -1e5, 1e5),
    Value("heading", T("It faces"), choices={key: verbatim(key) for key in _HEADINGS}, default="+A"),
    IMPACT,
    replace(HOOK, optional=True),
    SIDE_SHARE,
    replace(RADIUS, label=T("Radius of a truck crane's hook"), optional=True),
    OWN_MOMENT,
    length("pad_m", T("Side of its outrigger pads"), "", 0.1, high=5, optional=True),
    Value(
        "kind",
        T("Kind of a stack or of your own load"),
        choices={kind: LOAD_KINDS[kind] for kind in _KINDS},
        optional=True,
    ),
    Value("stack_kPa", T("Pressure of a stack"), "", "kPa", 0.1, 1000, optional=True),
    length("stack_length_m", T("Length of a stack"), "", 0.1, high=50, optional=True),
    length("stack_width_m", T("Width of a stack"), "", 0.1, high=50, optional=True),
)
PATCHES = Rows("patches", T("Your own patch"), _OWN, 0, 40)


def span_length(span: Span) -> float:
    """From its start to its end, in m."""
    start, end = span
    return end - start


def _overlap(one: Span, other: Span) -> Span:
    starts, ends = zip(one, other, strict=True)
    return max(starts), min(ends)


@dataclass(frozen=True)
class Patch:
    """A load that is spread evenly over a rectangle, with its extents along A and B in m."""

    a: Span
    b: Span
    kN: float

    def within(self, a: Span, b: Span) -> "Patch | None":
        """The part of it that lies in a rectangle."""
        a = _overlap(self.a, a)
        b = _overlap(self.b, b)
        if min(span_length(a), span_length(b)) < 1e-9:
            return None
        return Patch(a, b, self.kN * span_length(a) * span_length(b) / span_length(self.a) / span_length(self.b))

    @property
    def turned(self) -> "Patch":
        """The same patch with A and B exchanged."""
        return Patch(self.b, self.a, self.kN)


def _crawler(crane: plant.Crawler, given: Given) -> dict[Text, list[Footprint]]:
    total = crane.weight_kN + KN_PER_TONNE * given["hook_t"]
    share = given["side_share"]
    return {
        T("lifting over the front"): crane.tracks(total, forward=1),
        T("lifting over the rear"): crane.tracks(total, forward=-1),
        T("lifting to the right"): crane.tracks(total, share),
        T("lifting to the left"): crane.tracks(total, 1 - share),
    }


def _truck(crane: plant.TruckCrane, given: Given) -> dict[Text, list[Footprint]]:
    """Square to each side, and toward the slew that loads each outrigger most."""
    needed(given, "radius_m", "pad_m")
    total = KN_PER_TONNE * (crane.mass_t + given["hook_t"])
    pad = given["pad_m"]
    moment = KN_PER_TONNE * given["hook_t"] * given["radius_m"] + given["own_moment_kNm"]
    corner = math.degrees(math.atan2(crane.along_m, crane.across_m))
    stances = {}
    for slew in (0, corner, 90, 180 - corner, 180, 180 + corner, 270, 360 - corner):
        legs = crane.outriggers(total, moment, slew) or refuse("radius_m", TIPS)
        stances[T("slewed {angle}°", angle=figure(slew, 0))] = [
            Footprint(x * crane.along_m / 2, y * crane.across_m / 2, pad, pad, kN) for (x, y), kN in legs.items()
        ]
    return stances


def _footprints(given: Given) -> tuple[str, dict[Text, list[Footprint]]]:
    """The kind of load, and its footprints in each stance, in the plant's own axes."""
    model = given["model"]
    still = T("standing")
    if model and given["patches"]:
        refuse("model", T("Give either a model or your own figures."))
    if model in plant.VEHICLES:
        _, vehicle = plant.VEHICLES[model]
        return "vehicle", {still: vehicle.wheels()}
    if known := plant.CRAWLERS.get(model) or plant.TRUCK_CRANES.get(model):
        needed(given, "hook_t")
        _, crane = known
        within("hook_t", given["hook_t"], 0, crane.rated_t)
        if isinstance(crane, plant.Crawler):
            return "crane", _crawler(crane, given)
        return "crane", _truck(crane, given)
    if model is None:
        needed(given | {"model": given["patches"] or None}, "model", "kind")
        return given["kind"], {still: [Footprint(**row) for row in given["patches"]]}
    needed(given, "kind", "stack_kPa", "stack_length_m", "stack_width_m")
    long = given["stack_length_m"]
    wide = given["stack_width_m"]
    return given["kind"], {still: [Footprint(0, 0, long, wide, given["stack_kPa"] * long * wide)]}


def stances(given: Given) -> tuple[str, dict[Text, list[Patch]]]:
    """The kind of load, and its patches in each stance, with impact. +B lies to the right of +A."""
    kind, footprints = _footprints(given)
    along, across = _HEADINGS[given["heading"]]

    def placed(one: Footprint) -> Patch:
        a = given["a_m"] + along * one.x_m - across * one.y_m
        b = given["b_m"] + across * one.x_m + along * one.y_m
        if along:
            half_a = one.length_m / 2
            half_b = one.width_m / 2
        else:
            half_a = one.width_m / 2
            half_b = one.length_m / 2
        return Patch((a - half_a, a + half_a), (b - half_b, b + half_b), given["impact"] * one.kN)

    return kind, {label: [placed(one) for one in own if one.kN > 1e-9] for label, own in footprints.items()}
