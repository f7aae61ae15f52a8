"""Networks made from true positions by plain trigonometry, and ways to read and adjust a file."""

import cmath
import json
import math
import random
from itertools import permutations

import numpy as np

from survey.adjustment.network import Kind, Network, Observation, Point, Role
from survey.formats.reading import read_network
from tests.support.files import as_bytes, faults
from wharfsite.cli import main
from wharfsite.intake.report import Report

# Positions are north + i·east.
SHORE = {"A": 0j, "B": 400j, "C": 310 + 60j, "D": 280 + 450j, "E": 150 + 190j, "F": -170 + 230j}


def azimuth(places, start, end):
    return math.degrees(cmath.phase(places[end] - places[start])) % 360


def direction(places, at, to, zero=17.0, **more):
    return Observation(Kind.DIRECTION, at, to, (azimuth(places, at, to) - zero) % 360, **more)


def angle(places, back, at, to, error_sec=0.0, **more):
    turn = azimuth(places, at, to) - azimuth(places, at, back) + error_sec / 3600
    return Observation(Kind.ANGLE, at, to, turn % 360, back=back, **more)


def distance(places, at, to, error_m=0.0, **more):
    return Observation(Kind.DISTANCE, at, to, abs(places[to] - places[at]) + error_m, **more)


def level(at, to, rise_m, km=1.0, **more):
    return Observation(Kind.LEVEL, at, to, rise_m, length_km=km, **more)


def plane(places, known, observations, placed=False, **more):
    """With `placed`, the unknown points have their true positions as approximate ones."""
    points = {
        name: Point(name, place.real, place.imag, plane=Role.FIXED if name in known else None)
        for name, place in places.items()
        if placed or name in known
    }
    return Network(points, list(observations), **more)


def heights(known, observations, **more):
    return Network({name: Point(name, z=z, height=Role.FIXED) for name, z in known.items()}, list(observations), **more)


def braced(places=SHORE, seed=None):
    """Every direction, to 2″, and every distance, to 3 mm. With no seed they are exact."""
    chance = random.Random(seed)
    for at, to in permutations(places, 2):
        for one, unit in ((direction(places, at, to, sigma=2.0), 3600), (distance(places, at, to, sigma=3.0), 1000)):
            yield one if seed is None else one._replace(value=one.value + chance.gauss(0, one.sigma) / unit)


def by_name(adjustment):
    return {point.name: point for point in adjustment.points}


def assert_at(adjustment, places, within_m=1e-6):
    found = {point.name: complex(point.x, point.y) for point in adjustment.points}
    assert found.keys() == places.keys()
    assert max(abs(found[name] - place) for name, place in places.items()) < within_m


def attempt(content, answers=None):
    report = Report(answers or {})
    return read_network(as_bytes(content), report).network, report


def read(content, answers=None):
    network, report = attempt(content, answers)
    assert not report.blocked, faults(report)
    return network


def adjusted(capsys, path, *options):
    assert main(["adjust", str(path), "--json", *options]) == 0, capsys.readouterr().err
    return json.loads(capsys.readouterr().out)


def on_surface(head, level_m, lean, size_m, turn, down_m, square=False):
    """A point on a pile's side as (x, y, level): `turn` radians round it, and `down_m` along its axis."""
    axis = np.array([lean.real, lean.imag, -1]) / math.hypot(1, abs(lean))
    first = np.cross(axis, (-lean.imag, lean.real, 0) if lean else (0, 1, 0))
    first /= np.linalg.norm(first)
    reach = size_m / 2 / (max(abs(math.cos(turn)), abs(math.sin(turn))) if square else 1)
    across = first * math.cos(turn) + np.cross(axis, first) * math.sin(turn)
    return tuple((np.array([head.real, head.imag, level_m]) + down_m * axis + reach * across).tolist())
