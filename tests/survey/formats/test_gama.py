import cmath
import math

import pytest

from tests.support.files import faults
from tests.support.networks import SHORE, adjusted, attempt, read
from wharfsite.errors import BadInput


def gama(body, network="", defaults='direction-stdev="10" distance-stdev="3" azimuth-stdev="10" angle-stdev="10"'):
    inside = f"<points-observations {defaults}>\n{body}</points-observations>"
    return f"<gama-local><network {network}>\n{inside}</network></gama-local>"


def written(degrees, gons):
    minutes, seconds = divmod(round(degrees % 360 * 3600, 4), 60)
    return f"{degrees % 360 / 0.9:.8f}" if gons else f"{int(minutes // 60)}-{int(minutes % 60)}-{seconds:.4f}"


@pytest.mark.parametrize("gons", [True, False])
@pytest.mark.parametrize(("hand", "turn"), [("left-handed", 1), ("right-handed", -1)])
@pytest.mark.parametrize("axes", ["ne", "sw", "es", "wn", "en", "nw", "se", "ws"])
def test_every_convention_gives_the_points_on_the_files_own_axes(axes, hand, turn, gons, tmp_path, capsys):
    def on_axes(place):
        return [{"n": place.real, "s": -place.real, "e": place.imag, "w": -place.imag}[letter] for letter in axes]

    def toward(at, to):
        return turn * math.degrees(cmath.phase(SHORE[to] - SHORE[at]))

    lines = ['<point id="{}" x="{}" y="{}" fix="xy"/>'.format(name, *on_axes(SHORE[name])) for name in "AB"]
    lines += [f'<point id="{name}" adj="xy"/>' for name in "CDEF"]
    for at in "ABC":
        sights = (f'<direction to="{to}" val="{written(toward(at, to) - 9, gons)}"/>' for to in "ABCD" if to != at)
        lines.append(f'<obs from="{at}">{"".join(sights)}</obs>')
    lines.append(f'<obs><angle from="A" bs="B" fs="E" val="{written(toward("A", "E") - toward("A", "B"), gons)}"/>')
    lines.append(f'<azimuth from="B" to="F" val="{written(toward("B", "F"), gons)}"/>')
    lines += [f'<distance from="{a}" to="{b}" val="{abs(SHORE[a] - SHORE[b])}"/>' for a, b in ("AE", "BF")]
    (path := tmp_path / "n.xml").write_text(gama("\n".join(lines) + "</obs>", f'axes-xy="{axes}" angles="{hand}"'))
    for name, point in adjusted(capsys, path)["points"].items():
        assert [point["x"], point["y"]] == pytest.approx(on_axes(SHORE[name]), abs=1e-4)


POINTS = '<point id="A" x="0" y="0" z="0" fix="xyz"/><point id="B" adj="xyz"/>\n'


def test_standard_deviations_follow_the_unit_of_their_value():
    body = (
        '<obs from="A"><direction to="B" val="100"/><direction to="B" val="90-0-0"/><distance to="B" val="2000"/></obs>'
    )
    body += '<height-differences><dh from="A" to="B" val="1" dist="4"/></height-differences>'
    network = read(gama(POINTS + body, defaults='direction-stdev="10" distance-stdev="5 3 2"'))
    assert [one.sigma for one in network.observations] == pytest.approx([3.24, 10, 5 + 3 * 2**2, 10 * 2])


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ('<obs from="A"><distance to="b" val="5"/></obs>', "neither fixed nor adjusted: b"),
        ('<obs from="A"><distance to="B" val="5O"/></obs>', "Row 4: “5O” is not a number"),
        ('<obs from="A"><distance to="B" val="nan"/></obs>', "is not a number"),
        ('<obs from="A"><distance to="B" val="-5"/></obs>', "Row 4: A distance must be more than zero"),
        ('<obs from="A"><distance to="A" val="5"/></obs>', "observed from itself"),
        ('<obs from="A"><z-angle to="B" val="100"/></obs>', "Row 4: Zenith angle A → B has no standard deviation"),
        ('<obs from="A"><distanse to="B" val="5"/></obs>', "Row 4: The element <distanse> is not known"),
        ('<obs from="A"><distance to="B" val="5"/><cov-mat dim="2" band="0">1 1</cov-mat></obs>', "does not fit"),
        ('<point id="A" x="1" y="0" fix="xy"/>', "Row 4: Point A is given twice"),
    ],
)
def test_faults_are_named_at_their_line(body, fault):
    assert fault in faults(attempt(gama(POINTS + body))[1])


def test_broken_xml_and_entities_are_refused():
    for content in (gama(POINTS)[:-9], '<!DOCTYPE gama-local [<!ENTITY a "b">]>' + gama(POINTS + "&a;")):
        with pytest.raises(BadInput):
            read(content)
