"""The vehicles and cranes of chapters 6 and 7 and Appendices B to D, and what they press on the ground."""

import math
from dataclasses import dataclass
from itertools import accumulate, product

from design.codes.temporary_works import KN_PER_TONNE
from wharfsite.text import T

_TRACK_PIECES = 8
_HALF_WHEEL_TRACK_M = 0.9
_TYRE_LENGTH_M = 0.2
_SINGLE_TYRE_WIDTH_M = 0.3
_TWIN_TYRE_WIDTH_M = 0.6


@dataclass(frozen=True)
class Footprint:
    """A loaded rectangle. x runs forward from the plant's centre, and y to its right."""

    x_m: float
    y_m: float
    length_m: float
    width_m: float
    kN: float


@dataclass(frozen=True)
class Vehicle:
    """Axles from the front. The first `steered` have single tyres."""

    laden_kN: tuple[float, ...]
    empty_kN: tuple[float, ...] | None
    gaps_m: tuple[float, ...]
    steered: int = 1

    def wheels(self, empty: bool = False) -> list[Footprint]:
        """Left and then right, for each axle from the front. With no figures for it empty, it is taken as laden."""
        axles_kN = self.laden_kN
        if empty and self.empty_kN:
            axles_kN = self.empty_kN
        front_m = sum(self.gaps_m) / 2
        behind_front_m = accumulate(self.gaps_m, initial=0.0)
        wheels = []
        for index, (axle_kN, back_m) in enumerate(zip(axles_kN, behind_front_m, strict=True)):
            width_m = _SINGLE_TYRE_WIDTH_M if index < self.steered else _TWIN_TYRE_WIDTH_M
            for side in (-1, 1):
                wheels.append(
                    Footprint(front_m - back_m, side * _HALF_WHEEL_TRACK_M, _TYRE_LENGTH_M, width_m, axle_kN / 2)
                )
        return wheels


VEHICLES = {
    "mixer-8": (T("Mixer, {size} m³", size=8), Vehicle((70, 140, 140), (35, 55, 55), (3.8, 1.4))),
    "mixer-10": (T("Mixer, {size} m³", size=10), Vehicle((90, 180, 180), (40, 75, 75), (4.0, 1.4))),
    "mixer-12": (T("Mixer, {size} m³", size=12), Vehicle((80, 80, 170, 170), (35, 35, 65, 65), (1.8, 3.8, 1.4), 2)),
    "lorry-30": (T("Lorry, {size} t", size=30), Vehicle((60, 120, 120), (20, 50, 50), (4.0, 1.4))),
    "lorry-40": (T("Lorry, {size} t", size=40), Vehicle((80, 160, 160), (35, 50, 50), (4.0, 1.4))),
    "lorry-50": (T("Lorry, {size} t", size=50), Vehicle((80, 80, 170, 170), (25, 25, 55, 55), (1.8, 4.0, 1.4), 2)),
    "trailer-55": (T("Trailer, {size} t", size=55), Vehicle((30, 120, 120, 140, 140), None, (3.0, 1.4, 7.0, 1.4))),
}


@dataclass(frozen=True)
class Crawler:
    """A crawler crane. Its gauge lies between the tracks' centres."""

    rated_t: float
    mass_t: float
    track_length_m: float
    track_width_m: float
    gauge_m: float
    pressure_kPa: float = 0.0  # as printed, which for some is more than their mass explains

    @property
    def weight_kN(self) -> float:
        """Its weight, or what the printed ground pressure implies if that is more."""
        return max(KN_PER_TONNE * self.mass_t, 2 * self.pressure_kPa * self.track_length_m * self.track_width_m)

    def tracks(self, total_kN: float, right_share: float = 0.5, forward: int = 0) -> list[Footprint]:
        """The left track and then the right. `forward` is 1 for a lift over the front, and −1 over the rear.

        In a lift over one end the pressure is triangular (commentary on 7.2.1), and is given in steps.
        """
        count = _TRACK_PIECES if forward else 1
        pieces = []
        for side, share in ((-1, 1 - right_share), (1, right_share)):
            for piece in range(count):
                middle = (piece + 0.5) / count - 0.5  # as a share of the track's length, from its centre
                footprint = Footprint(
                    x_m=middle * self.track_length_m,
                    y_m=side * self.gauge_m / 2,
                    length_m=self.track_length_m / count,
                    width_m=self.track_width_m,
                    kN=total_kN * share * (1 + 2 * forward * middle) / count,
                )
                pieces.append(footprint)
        return pieces


CRAWLERS = {
    f"crawler-{one.rated_t}": (T("Crawler crane, {size} t", size=one.rated_t), one)
    for one in (
        Crawler(55, 49.2, 5, 0.76, 3.84, 65),
        Crawler(85, 75.5, 5.44, 0.8, 4.3, 86),
        Crawler(100, 86, 5.44, 0.8, 4.25, 97),
        Crawler(180, 158, 7.25, 1, 6, 120),
        Crawler(300, 242, 8.53, 1.2, 7, 142),
        Crawler(400, 340, 9.7, 1.2, 7.5, 167),
        Crawler(500, 370, 9.8, 1.35, 8, 139),
        Crawler(800, 540, 11, 1.5, 8.6, 160),
        Crawler(1000, 630, 11, 1.5, 9.2, 200),
    )
}


@dataclass(frozen=True)
class TruckCrane:
    """A truck crane, with the distances between its outriggers."""

    rated_t: float
    mass_t: float
    across_m: float
    along_m: float

    def outriggers(self, total_kN: float, moment_kNm: float, slew_deg: float) -> dict[tuple[int, int], float] | None:
        """Each leg's load in kN under a rigid carrier, keyed by (forward, right) as ±1. None if the crane tips."""
        slew = math.radians(slew_deg)
        forward_kNm = moment_kNm * math.cos(slew) / 2
        right_kNm = moment_kNm * math.sin(slew) / 2
        legs_kN = {
            (x, y): total_kN / 4 + x * forward_kNm / self.along_m + y * right_kNm / self.across_m
            for x, y in product((1, -1), repeat=2)
        }
        # A leg cannot pull: if it lifts, three hold. Moving load from one diagonal to the other keeps equilibrium.
        light_x, light_y = min(legs_kN, key=lambda leg: legs_kN[leg])
        moved_kN = max(-legs_kN[light_x, light_y], 0.0) * light_x * light_y
        legs_kN = {(x, y): kN + moved_kN * x * y for (x, y), kN in legs_kN.items()}
        return legs_kN if min(legs_kN.values()) > -1e-9 else None


TRUCK_CRANES = {
    f"truck-{one.rated_t}": (T("Truck crane, {size} t", size=one.rated_t), one)
    for one in (TruckCrane(35, 38, 7.2, 5.75), TruckCrane(55, 44, 7.4, 6.13), TruckCrane(75, 46, 7.9, 8.45))
}

# Appendix C, in t: mass and the reactions at O, A, B and C, with tension positive.
DERRICKS = {70: (130, -336, 133, -143, -15), 120: (180, -540, 210, -200, -25)}
# Rated load and largest wheel load in t, gauge and the distance between one side's legs in m, and a leg's wheel gaps.
GANTRIES = {
    25: (25, 18, 21, 6.37, (1.5,)),
    50: (50, 21, 40, 8, (0.624,)),
    80: (80, 25, 38, 10.3, (0.6,)),
    120: (100, 28, 48, 11.76, (0.63, 1.17, 0.63)),
    180: (180, 35, 40, 12, (1, 1, 1, 1, 1)),
}
# Horizontal and vertical force in kN, and moment and torque in kN·m, at work and out of it.
TOWERS: dict[str, tuple[tuple[float | None, ...], ...]] = {
    "QTZ80": ((18.2, 511, 1335, 26.93), (73.9, 464.1, 1552, 0)),
    "TC6015A-10": ((31.05, 760.6, 3085, 385), (116.9, 680.3, 3830, 0)),
    "TC7035": ((38, 1207, 5899, 627.6), (152.3, 1128, 5574, 0)),
    "QTZ250": ((42, 1147, 3342, 919), (172, 950, 4295, 0)),
    "21CJ290": ((42, 1125, 4528, None), (148, 945, 4660, None)),
    "H25/14": ((43.66, 1094.9, 2344.81, None), (156.2, 994.9, 4646.85, None)),
}
GRAB = (5, 46, 120)  # the 5 t, 20 m grab crane: horizontal and vertical force in t, and moment in t·m

# Appendix D: mass in t, and for a rotary rig on tracks its torque in kN·m.
RIGS: dict[str, dict[str, tuple[float, float]]] = {
    "circulating": {
        "ZJD-1800/80": (14.5, 0),
        "ZJD-2300/120": (18, 0),
        "ZJD-2800/180C": (25, 0),
        "ZJD-3500/250C": (37, 0),
        "ZJD-4000/350C": (45, 0),
        "ZJD-5000/450": (92, 0),
        "KTY2500": (28, 0),
        "KTY3000A": (42, 0),
        "KTY4000": (46, 0),
        "KTY5000": (73, 0),
    },
    "percussion": {
        "CK2000": (9.5, 0),
        "CK2200": (9.8, 0),
        "CK2500": (13.5, 0),
        "CK3000": (13.5, 0),
        "CJF-15": (12, 0),
        "YCJF-20": (14, 0),
        "YCJF-25": (19, 0),
    },
    "rotary": {
        "ZR120": (39, 120),
        "ZR160": (49, 160),
        "ZR180": (50, 180),
        "ZR220": (73.5, 220),
        "ZR250": (78, 250),
        "ZR280": (72, 280),
        "ZR300": (90, 300),
        "ZR330": (105, 330),
        "ZR360": (100, 360),
        "ZR390": (135, 390),
        "ZR420": (160, 420),
        "SR150C": (45, 150),
        "SR200C": (60, 200),
        "SR220C": (70, 220),
        "SR250": (70, 250),
        "SR280R": (72, 280),
        "SR360": (95, 360),
        "SR420": (145, 420),
        "SR460": (198, 470),
    },
}
