"""The plant of the load code for temporary works, typed here row by row as its tables print it."""

import pytest
from pytest import approx

from design.codes.temporary_works import plant


def column(catalogue, field):
    return [getattr(one, field) for _, one in catalogue.values()]


def test_table_7_2_1_of_crawler_cranes():
    assert column(plant.CRAWLERS, "rated_t") == [55, 85, 100, 180, 300, 400, 500, 800, 1000]
    assert column(plant.CRAWLERS, "mass_t") == [49.2, 75.5, 86, 158, 242, 340, 370, 540, 630]
    assert column(plant.CRAWLERS, "track_length_m") == [5, 5.44, 5.44, 7.25, 8.53, 9.7, 9.8, 11, 11]
    assert column(plant.CRAWLERS, "track_width_m") == [0.76, 0.8, 0.8, 1, 1.2, 1.2, 1.35, 1.5, 1.5]
    assert column(plant.CRAWLERS, "gauge_m") == [3.84, 4.3, 4.25, 6, 7, 7.5, 8, 8.6, 9.2]
    megapascals = [0.065, 0.086, 0.097, 0.12, 0.142, 0.167, 0.139, 0.16, 0.2]
    assert column(plant.CRAWLERS, "pressure_kPa") == approx([1000 * one for one in megapascals])


def test_table_7_2_2_of_truck_cranes():
    assert column(plant.TRUCK_CRANES, "rated_t") == [35, 55, 75]
    assert column(plant.TRUCK_CRANES, "mass_t") == [38, 44, 46]
    assert column(plant.TRUCK_CRANES, "across_m") == [7.2, 7.4, 7.9]
    assert column(plant.TRUCK_CRANES, "along_m") == [5.75, 6.13, 8.45]


@pytest.mark.parametrize(
    ("model", "front", "rear", "gaps_m"),
    [  # each axle as (laden, empty)
        ("mixer-8", [(70, 35)], 2 * [(140, 55)], [3.8, 1.4]),
        ("mixer-10", [(90, 40)], 2 * [(180, 75)], [4.0, 1.4]),
        ("mixer-12", 2 * [(80, 35)], 2 * [(170, 65)], [1.8, 3.8, 1.4]),
        ("lorry-30", [(60, 20)], 2 * [(120, 50)], [4.0, 1.4]),
        ("lorry-40", [(80, 35)], 2 * [(160, 50)], [4.0, 1.4]),
        ("lorry-50", 2 * [(80, 25)], 2 * [(170, 55)], [1.8, 4.0, 1.4]),
        ("trailer-55", [(30, 30)], 2 * [(120, 120)] + 2 * [(140, 140)], [3, 1.4, 7, 1.4]),  # no empty weight is printed
    ],
)
def test_appendix_b_of_vehicles(model, front, rear, gaps_m):
    """The track is 1.8 m. A front tyre bears on 0.3 × 0.2 m, and the others on 0.6 × 0.2 m."""
    vehicle = plant.VEHICLES[model][1]
    for wheels, state in ((vehicle.wheels(), 0), (vehicle.wheels(empty=True), 1)):
        expected = [
            (sum(gaps_m) / 2 - sum(gaps_m[:index]), y_m, 0.2, 0.3 if index < len(front) else 0.6, axle[state] / 2)
            for index, axle in enumerate(front + rear)
            for y_m in (-0.9, 0.9)
        ]
        assert [(one.x_m, one.y_m, one.length_m, one.width_m, one.kN) for one in wheels] == list(map(approx, expected))


def test_tables_c_0_1_and_c_0_4_of_derricks_and_the_grab():
    assert plant.DERRICKS == {70: (130, -336, 133, -143, -15), 120: (180, -540, 210, -200, -25)}
    horizontal_t, vertical_t, moment_tm = plant.GRAB
    assert (vertical_t, horizontal_t, moment_tm) == (46, 5, 120)


def test_table_c_0_2_of_gantries():
    rated_t, wheel_t, gauge_m, legs_m, wheel_gaps_m = zip(*plant.GANTRIES.values(), strict=True)
    assert list(plant.GANTRIES) == [25, 50, 80, 120, 180]
    assert rated_t == (25, 50, 80, 100, 180)
    assert gauge_m == (21, 40, 38, 48, 40)
    assert legs_m == (6.37, 8, 10.3, 11.76, 12)
    assert wheel_gaps_m == ((1.5,), (0.624,), (0.6,), (0.63, 1.17, 0.63), (1, 1, 1, 1, 1))
    assert wheel_t == (18, 21, 25, 28, 35)


def test_table_c_0_3_of_tower_cranes():
    """Each model at work, and then out of it."""
    horizontal, vertical, moment, torque = zip(*(state for one in plant.TOWERS.values() for state in one), strict=True)
    assert list(plant.TOWERS) == ["QTZ80", "TC6015A-10", "TC7035", "QTZ250", "21CJ290", "H25/14"]
    assert horizontal == (18.2, 73.9, 31.05, 116.9, 38, 152.3, 42, 172, 42, 148, 43.66, 156.2)
    assert vertical == (511, 464.1, 760.6, 680.3, 1207, 1128, 1147, 950, 1125, 945, 1094.9, 994.9)
    assert moment == (1335, 1552, 3085, 3830, 5899, 5574, 3342, 4295, 4528, 4660, 2344.81, 4646.85)
    assert torque == (26.93, 0, 385, 0, 627.6, 0, 919, 0, None, None, None, None)


@pytest.mark.parametrize(
    ("kind", "models", "masses_t", "torques_kNm"),
    [
        ("circulating", "ZJD-1800/80 ZJD-2300/120 ZJD-2800/180C", (14.5, 18, 25), None),
        ("circulating", "ZJD-3500/250C ZJD-4000/350C ZJD-5000/450", (37, 45, 92), None),
        ("circulating", "KTY2500 KTY3000A KTY4000 KTY5000", (28, 42, 46, 73), None),
        ("percussion", "CK2000 CK2200 CK2500 CK3000", (9.5, 9.8, 13.5, 13.5), None),
        ("percussion", "CJF-15 YCJF-20 YCJF-25", (12, 14, 19), None),
        ("rotary", "ZR120 ZR160 ZR180 ZR220 ZR250", (39, 49, 50, 73.5, 78), (120, 160, 180, 220, 250)),
        ("rotary", "ZR280 ZR300 ZR330", (72, 90, 105), (280, 300, 330)),
        ("rotary", "ZR360 ZR390 ZR420", (100, 135, 160), (360, 390, 420)),
        ("rotary", "SR150C SR200C SR220C SR250", (45, 60, 70, 70), (150, 200, 220, 250)),
        ("rotary", "SR280R SR360 SR420 SR460", (72, 95, 145, 198), (280, 360, 420, 470)),
    ],
)
def test_appendix_d_of_drilling_rigs(kind, models, masses_t, torques_kNm):
    """The ZR220 is printed twice, and the heavier is taken. Only a rig on tracks has its torque held."""
    masses, torques = zip(*(plant.RIGS[kind][model] for model in models.split()), strict=True)
    assert masses == masses_t
    assert torques == (torques_kNm or (0,) * len(masses_t))


def test_a_crawler_weighs_the_more_of_its_mass_and_its_printed_pressure():
    assert plant.Crawler(50, 60, 5, 0.8, 4).weight_kN == approx(600)
    assert plant.Crawler(50, 60, 5, 0.8, 4, 100).weight_kN == approx(800)


def test_a_crawlers_tracks_share_a_lift_over_the_side():
    crane = plant.Crawler(50, 60, 5, 0.8, 4)
    assert crane.tracks(1000) == [plant.Footprint(0, y_m, 5, 0.8, 500) for y_m in (-2, 2)]
    assert [(one.y_m, one.kN) for one in crane.tracks(1000, 0.75)] == [(-2, 250), (2, 750)]


@pytest.mark.parametrize("forward", [1, -1])
def test_the_pressure_under_a_lift_over_one_end_is_a_triangle(forward):
    """From nothing at one end to twice the mean of 125 kPa at the other (commentary on 7.2.1)."""
    pieces = plant.Crawler(50, 60, 5, 0.8, 4).tracks(1000, forward=forward)
    assert sum(one.kN for one in pieces) == approx(1000)
    assert sum(one.kN * one.x_m for one in pieces) == approx(forward * 1000 * 5 / 6, rel=0.02)
    for one in pieces:
        assert one.kN / (one.length_m * one.width_m) == approx(250 * (2.5 + forward * one.x_m) / 5)
