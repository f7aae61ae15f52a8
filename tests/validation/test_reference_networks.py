"""The 52 published networks, against GNU Gama 2.33 and the books that they come from."""

import pytest

from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import ANGULAR, Role
from survey.adjustment.statistics import adjust
from tests.support.networks import adjusted, read
from tests.support.shared import ROOT, shared, shared_json

NAMES = sorted(path.stem for path in (ROOT.parent / "shared/reference/networks").glob("*.gkf"))
# Their distances fit more than one position, so their approximate coordinates are part of the problem.
AMBIGUOUS = ("Benning82_Distance_fix", "Ghilani14_5_Distance_fix", "Wolf_3D_Distance_fix")


def network(name):
    return read(shared(f"reference/networks/{name}.gkf").read_bytes())


def test_all_are_there():
    shared("reference/networks")
    assert len(NAMES) == 52


@pytest.mark.parametrize("name", NAMES)
def test_the_command_matches(name, capsys):
    expected = shared_json(f"reference/networks/{name}.expected.json")
    found = adjusted(capsys, shared(f"reference/networks/{name}.gkf"))
    points = expected["published_points" if name.startswith("BlankenbachWillert3D") else "points"]
    assert found["degrees_of_freedom"] == expected["degrees_of_freedom"]
    assert found["points"].keys() == points.keys()
    for point, figures in points.items():
        for key, value in figures.items():
            within = 1e-4 if key in "xyz" else 0.01 * value + 0.01
            assert found["points"][point][key] == pytest.approx(value, abs=within, rel=0), (point, key)


@pytest.mark.parametrize("name", [name for name in NAMES if not name.startswith("BlankenbachWillert3D")])
def test_approximate_coordinates_are_not_needed(name):
    given = network(name)
    expected = {point.name: point[1:4] for point in adjust(given).points}
    for key, point in given.points.items():
        point = point._replace(x=None, y=None) if point.plane == Role.UNKNOWN else point
        given.points[key] = point._replace(z=None) if point.height == Role.UNKNOWN else point
    if name in AMBIGUOUS:
        with pytest.raises(Unadjustable, match="pproximate coordinates"):
            adjust(given)
        return
    for point in adjust(given).points:
        assert point[1:4] == pytest.approx(expected[point.name], abs=1e-5)


def test_a_planted_blunder_is_ranked_first():
    """In turn on every well-checked observation of the larger networks. Sections in series must tie."""
    tried = ties = 0
    for name in NAMES:
        given = network(name)
        sound = adjust(given)
        if sound.degrees_of_freedom < 8 or sound.suspects or len(sound.residuals) > 80:
            continue
        for checked in (found for found in sound.residuals if found.redundancy > 0.5):
            (index,), booked = checked.sources, list(given.observations)
            size = 10 * checked.detectable / (3600 if booked[index].kind in ANGULAR else 1000)
            given.observations[index] = booked[index]._replace(value=booked[index].value + size)
            ranked = adjust(given).suspects
            first = [found.sources for found in ranked if found.w > ranked[0].w - 1e-6]
            assert (index,) in first, (name, index)
            ties += len(first) > 1
            given.observations, tried = booked, tried + 1
    assert tried > 100 and ties < tried / 10
