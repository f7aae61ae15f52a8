"""Elements and their readings in a project, the findings on them, and the project's own rules."""

from datetime import timedelta

import pytest

from qc.actions.findings import close, endorse, figures_of
from qc.actions.measurements import withdraw
from qc.actions.tolerances import RULE_SETS, copy_rules
from qc.demo.files import workbook
from qc.elements.readings import recording
from qc.elements.register.services import accept
from qc.models import Element, Finding, Measurement, ProjectRule
from qc.project_rules.versions import in_force
from qc.tolerances.items import ITEMS
from qc.tolerances.rulebook import Rulebook, Subject
from tests.support.quality import DAY
from wharfsite.errors import BadFields, NotAllowed, WrongState


def test_from_casting_to_installation(team):
    beam, step = team.beam(), {"element": "L1", "step": "installed", "moved_on": DAY}
    with pytest.raises(WrongState, match="Missing: Length, Height, Width, Tilt of a side, Bow, Cover"):
        accept(team.supervisor, beam)
    for install in (lambda: team.enter("movements", **step), lambda: team.measure("L1", "installed-axis", 0)):
        with pytest.raises(BadFields, match="has not been accepted"):
            install()
    beam = team.made_beam("L2")
    team.measure("L2", "bow", 9)
    with pytest.raises(WrongState, match="open or ended in refusal: F1"):
        accept(team.supervisor, beam)
    close(team.supervisor, team.last_finding(), "repair", "XB-1")
    assert team.api(team.supervisor)("post", f"elements/{beam.pk}/accept/")["state"] == "accepted"
    assert team.enter("movements", **step | {"element": "L2", "step": "stored"}).element.state == "stored"
    team.measure("L2", "sling-angle", 44)
    with pytest.raises(BadFields, match="F2"):
        team.enter("movements", **step | {"element": "L2"})
    close(team.supervisor, team.last_finding(), "appraisal", "JD-1")
    team.measure("L2", "installed-axis", 11)
    team.measure("L2", "installed-tilt", 1)
    assert Element.objects.get(name="L2").state == "installed"


def test_the_form_asks_only_what_applies_and_shows_the_verdict_as_it_is_typed(team):
    client = team.browser(team.engineer)
    team.beam(), team.beam("B1", kind="slab")

    def where(element, item):
        return f"{team.url('new-measurement')}?element={element}&item={item}"

    def asked(*which):
        return [name for name in client.get(where(*which)).context["form"].fields if name in ("condition", "design")]

    assert (asked("L1", "length"), asked("L1", "bow"), asked("B1", "bow")) == (["design"], [], ["condition"])
    offered = {
        name: dict(client.get(where(name, "")).context["chooser"].fields["item"].choices) for name in ("L1", "B1")
    }
    assert offered["B1"].keys() - offered["L1"].keys() == {"diagonal-difference", "stack-height"}
    reading = {"design": 6400, "measured": 6411, "uncertainty": 2}
    typed = client.post(where("L1", "length"), reading | {"typing": 1}).text
    assert (
        "Over limit" in typed
        and "limit ±10" in typed
        and "Measure it again" in typed
        and not Measurement.objects.exists()
    )
    assert client.post(where("L1", "length"), reading)["Location"].endswith("item=height")
    client.post(where("L1", "length"), reading)
    assert Measurement.objects.get().verdict == "over"
    assert "is not among the Elements" in client.get(where("none", "")).text


def test_a_new_point_hides_nothing_and_measuring_a_spot_again_supersedes_it(team):
    team.beam()
    bad = team.measure("L1", "bow", 12)
    team.measure("L1", "bow", 2)
    finding = team.last_finding()
    with pytest.raises(WrongState, match="not within"):
        close(team.supervisor, finding, "reinspection")
    assert not team.measure("L1", "bow", 1, spot=bad.spot, measured_on=DAY).current
    again = team.measure("L1", "bow", 3, spot=bad.spot)
    assert list(Measurement.objects.filter(current=True).order_by("id").values_list("measured", flat=True)) == [2, 3]
    close(team.supervisor, finding, "reinspection")
    withdraw(team.supervisor, again, "wrong beam")
    assert Measurement.objects.get(pk=bad.pk).current and team.last_finding().reopens == finding


def test_a_withdrawn_reading_must_be_taken_again(team):
    bad = team.measure(team.beam(), "bow", 12)
    team.api(team.supervisor)("post", f"measurements/{bad.pk}/withdraw/", {"reason": "typo"})
    with pytest.raises(WrongState):
        close(team.supervisor, team.last_finding(), "reinspection")
    team.measure("L1", "bow", 2, spot=bad.spot)
    close(team.supervisor, team.last_finding(), "reinspection")


def test_the_same_value_later_is_another_point(team, monkeypatch):
    monkeypatch.setattr(recording, "_DOUBLE_TAP", timedelta(0))
    team.beam()
    assert [team.measure("L1", "bow", 2).spot for _ in range(2)] == ["#1", "#2"]


def test_a_growing_sheet_adds_only_its_new_rows(team):
    team.enter("elements", name="MC", kind="deck")
    rows = [{"element": "MC", "item": "平整度（2 m 直尺）", "measured": value} for value in (3, 3, 7, 3)]
    rows += [{"element": "MC", "item": "deck-flatness", "measured": value, "spot": "a"} for value in (9, 4)]
    for count in (2, 5, 6, 6):
        team.upload(team.engineer, "measurements", workbook(measurements=rows[:count]))
    assert list(Measurement.objects.order_by("id").values_list("measured", "current")) == [
        *((value, True) for value in (3, 3, 7, 3)),
        (9, False),
        (4, True),
    ]
    assert Finding.objects.count() == 2


def test_what_readings_were_judged_by_cannot_change_under_them(wharf):
    beam = wharf.beam(bent="1", length_mm=None)
    wharf.measure("L1", "height", 1400)
    wharf.enter("elements", pk=beam.pk, length_mm=6000.0)
    with pytest.raises(BadFields, match="must withdraw"):
        wharf.enter("elements", pk=beam.pk, height_mm=1600.0)
    with pytest.raises(BadFields, match="differs from the register"):
        wharf.measure("L1", "height", 1600, height_mm=1600.0)
    wharf.edit("bents", "1", segment="7")
    assert Measurement.objects.get().segment.name == Element.objects.get().segment.name == "7"


def test_a_designers_calculation_covers_only_the_figures_that_it_saw(team):
    bad = team.measure(team.beam(), "bow", 20)
    finding = team.last_finding()
    with pytest.raises(WrongState, match="designer has not"):
        close(team.supervisor, finding, "recalculation")
    seen = figures_of(finding)
    team.api(team.designer)("post", f"findings/{finding.pk}/endorse/", {"calculation": "JS-1", "verdict": seen})
    team.measure("L1", "bow", 30, spot=bad.spot)
    with pytest.raises(WrongState, match="designer has not"):
        close(team.supervisor, finding, "recalculation")
    with pytest.raises(WrongState, match="has changed"):
        endorse(team.designer, finding, "JS-2", seen)
    team.browser(team.designer).post(
        team.url("endorse-finding", finding.pk), {"calculation": "JS-2", "verdict": figures_of(finding)}
    )
    team.browser(team.supervisor).post(
        team.url("finding", finding.pk), {"route": "recalculation", "verdict": figures_of(finding)}
    )
    (listed,) = team.api(team.viewer)("get", "findings/?element=L1")["results"]
    assert (listed["route"], listed["calculation"], listed["summary"]) == (
        "recalculation",
        "JS-2",
        "Bow: 30 mm, limit ≤ 8",
    )
    team.measure("L1", "length", 6420, team.supervisor)
    with pytest.raises(NotAllowed):
        close(team.supervisor, team.last_finding(), "repair", "X")


def test_a_copy_judges_as_the_code_does_and_survives_its_workbook(wharf):
    for name in RULE_SETS * 2:
        copy_rules(wharf.designer, name)
    version, book = in_force(wharf.project)
    for key, item in ITEMS.items():
        for kind, size in (
            (kind, size) for kind in item.kinds if kind != "pile" for size in (199, 200, 1500, 3001, 12_000)
        ):
            for condition in item.conditions or [""]:
                case = (key, Subject(kind, size, size, size), condition, size)
                assert book.band(*case) == Rulebook().band(*case), case
    exported = wharf.browser(wharf.designer, "zh-hans").get(wharf.url("rules"), {"export": "xlsx"}).content
    wharf.upload(wharf.designer, "standards", exported)
    assert in_force(wharf.project)[0] == version and ProjectRule.objects.count() > 120
    assert wharf.verdict("1-2").limit_mm == 150


def test_a_project_tightens_and_extends_but_cannot_loosen(team):
    team.beam()
    with pytest.raises(BadFields, match="only tighten"):
        team.enter("project-rules", name="R", item="长度", kind="beam", upper=11.0)
    team.enter("project-rules", name="R", item="长度", kind="beam", lower=-12.0, upper=6.0)
    one = team.measure("L1", "length", 6389)
    assert (one.lower, one.upper, one.verdict, one.clause) == (-10, 6, "over", "project")
    team.enter("project-rules", name="S", item="预埋件位置", lower=-20.0, upper=20.0)
    assert [team.measure("L1", "预埋件位置", value).verdict for value in (20, 21)] == ["within", "over"]
    pages = [team.browser(team.viewer).get(team.url("rules"), {"version": n}).text for n in (1, 2)]
    assert ["预埋件位置" in page for page in pages] == [False, True]
    for name in RULE_SETS:
        assert "mm</td>" in team.browser(team.viewer, "zh-hans").get(team.url("rules"), {"set": name}).text


def test_a_tighter_pile_limit_applies_to_later_readings_only(wharf):
    wharf.read("1-1", 90)
    wharf.enter("project-rules", name="R", item="offset", condition="vertical", upper=80.0)
    wharf.read("2-1", 90), wharf.read("2-2", 90)
    assert [wharf.verdict(name).verdict for name in ("1-1", "2-1", "2-2")] == ["within", "over", "within"]
    assert wharf.verdict("3-1").limit_mm == 80


def test_a_pile_near_its_limit_is_advised_and_keeps_its_verdict(wharf):
    for name, offset in (("1-1", 95), ("2-1", -96), ("3-1", 104)):
        wharf.read(name, 0, offset, uncertainty_mm=5.0)
    near = wharf.api(wharf.viewer)("get", "verdicts/?control=near")["results"]
    assert [(one["pile"], one["verdict"]) for one in near] == [("2-1", "within"), ("3-1", "over")]
