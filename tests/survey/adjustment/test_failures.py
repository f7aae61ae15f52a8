import pytest

from survey.adjustment import solver
from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import Kind, Observation, Point, Reduction
from survey.adjustment.statistics import adjust
from tests.support.networks import SHORE, assert_at, braced, direction, distance, heights, level, plane
from tests.support.shared import shared
from tests.support.site_forms import command

MORE = SHORE | {"P": 500 + 500j, "Q": 600 + 400j, "R": 640 + 560j}


def refusal(network):
    with pytest.raises(Unadjustable) as caught:
        adjust(network)
    return str(caught.value)


def test_disconnected_points_are_named():
    assert "rest of the network: P, Q." in refusal(plane(MORE, "AB", [*braced(), distance(MORE, "P", "Q")]))
    assert "rest of the network: X, Y." in refusal(heights({"A": 0}, [level("A", "B", 1), level("X", "Y", 1)]))


@pytest.mark.parametrize("placed", [True, False])
@pytest.mark.parametrize(
    ("sights", "names"),
    [
        ([(distance, "A", "P")], "P"),
        ([(direction, "A", "P")], "P"),
        ([(distance, *side) for side in ("DP", "DQ", "PQ")], "P, Q"),
    ],
)
def test_undetermined_points_are_named_and_no_others(sights, names, placed):
    observations = [*braced(), *(make(MORE, at, to) for make, at, to in sights)]
    assert f"determine these points: {names}." in refusal(plane(MORE, "AB", observations, placed))


def test_a_resection_on_the_danger_circle_is_refused():
    places = {"A": 100 + 0j, "B": 100j, "C": -100 + 0j, "P": 60 - 80j}
    assert "points: P." in refusal(plane(places, "ABC", [direction(places, "P", to) for to in "ABC"], placed=True))


def test_a_missing_datum_says_how_the_network_can_move():
    assert "can rotate together" in refusal(plane(SHORE, "A", braced(), placed=True))
    directions = [one for one in braced() if one.kind == Kind.DIRECTION]
    assert "rotate, change scale" in refusal(plane(SHORE, "A", directions, placed=True))
    assert "can shift in height" in refusal(heights({}, [level("A", "B", 1), level("B", "C", 1)]))


def test_coincident_points_are_named():
    network = plane(SHORE, "AB", braced(), placed=True)
    network.points["C"] = Point("C", 0.0, 0.0, plane=network.points["A"].plane)
    assert "coincide" in (said := refusal(network)) and "A" in said and "C" in said


def test_a_mirror_position_is_never_guessed():
    observations = [distance(SHORE, at, "C") for at in "AB"]
    assert "two mirror positions of C" in refusal(plane(SHORE, "AB", observations))
    assert_at(adjust(plane(SHORE, "AB", observations, placed=True)), {name: SHORE[name] for name in "ABC"})


def test_an_unconverged_result_is_not_given(monkeypatch):
    network = plane(SHORE, "AB", braced(), placed=True)
    network.points["E"] = Point("E", 190.0, 150.0)
    assert_at(adjust(network), SHORE)
    monkeypatch.setattr(solver, "MOST_ITERATIONS", 2)
    assert "did not converge" in (said := refusal(network)) and "E" in said


def test_distances_that_cannot_meet_give_no_result():
    network = plane(SHORE, "AB", [Observation(Kind.DISTANCE, at, "E", 100.0) for at in "AB"], placed=True)
    assert "E" in refusal(network)


def test_other_refusals():
    assert "no observations" in refusal(heights({"A": 0}, []))
    assert "nothing to adjust" in refusal(heights({"A": 0, "B": 1}, [level("A", "B", 1)]))
    assert "no value: Height difference B → C" in refusal(
        heights({"A": 0}, [level("A", "B", 1), level("B", "C", None)])
    )
    assert "set-ups: Height difference A → B" in refusal(heights({"A": 0}, [level("A", "B", 1, None)]))


@pytest.mark.parametrize("reduction", [Reduction.PLANE, Reduction.HEIGHTS])
def test_every_observation_is_used_or_listed_with_a_reason(reduction):
    sights = [(Kind.SLOPE, "C", 316.0), (Kind.ZENITH, "C", 88.0), (Kind.ZENITH, "C", 88.0), (Kind.SLOPE, "D", 530.0)]
    booked = [*braced(), *(Observation(kind, "A", to, value) for kind, to, value in sights), level("A", "E", 1)]
    network = plane(SHORE, "AB", booked, reduction=reduction)
    network.points["A"] = network.points["A"]._replace(z=0.0, height=network.points["A"].plane)
    made = adjust(network)
    used = {index for found in made.residuals for index in found.sources}
    assert used and made.unused and sorted([*used, *made.unused]) == list(range(len(booked)))


def test_a_geometry_that_cannot_even_be_diagnosed_is_refused(tmp_path):
    """A point that is declared outside the network, ahead of its axes, leaves no matrix that can be factorised."""
    sound = shared("reference/networks/Wolf_DistanceDirectionAngle_free.gkf").read_bytes()
    stray = b"<point id='7' x='184868.20' y='725139.70' adj='XY' />"
    (tmp_path / "stray.gkf").write_bytes(sound.replace(b"<network ", stray + b"<network ", 1))
    status, printed, cause = command("adjust", tmp_path / "stray.gkf", "--json")
    assert status and printed is None and cause
