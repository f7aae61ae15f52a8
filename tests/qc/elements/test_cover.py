"""Cover: +5 by JTJ 291-98 table 10.1.3, and −5 by JTS 257-2008 D.3, which gives piles +12."""

import json

import pytest

from qc.acceptance.lots.services import decide, submit
from qc.acceptance.lots.signatures import review_signed
from qc.acceptance.roll_up import roll_up
from qc.actions.findings import close
from qc.elements.register.services import accept
from qc.models import Finding, Lot, Measurement
from qc.tolerances.rulebook import Rulebook, Subject, required_items
from tests.support.site import pdf_text
from wharfsite.cli import main
from wharfsite.errors import BadFields, WrongState
from wharfsite.projects.trail import recording


def verdicts(kind, *measured_mm):
    return [Rulebook().judge("cover", Subject(kind), "", 50, value).verdict for value in measured_mm]


@pytest.mark.parametrize("kind", ["beam", "truss", "slab", "pi-slab", "box-slab"])
def test_a_member_on_each_limit_and_just_past_it(kind):
    assert verdicts(kind, 10, 44, 45, 55, 56) == ["over", "over", "within", "within", "over"]


def test_a_pile_is_judged_but_only_a_sample_is_read():
    assert verdicts("precast-pile", 44, 45, 62, 63) == ["over", "within", "within", "over"]
    assert "cover" not in required_items(Rulebook(), "precast-pile", "precasting")
    assert "cover" in required_items(Rulebook(), "beam", "precasting")


def test_centimetres_would_shrink_a_shortfall_to_a_pass():
    with pytest.raises(BadFields, match="too small"):
        Rulebook().judge("cover", Subject("beam"), "", 5, 1)


def test_the_command_fails_thin_cover_and_names_both_codes(tmp_path, capsys):
    path = tmp_path / "cover.csv"
    path.write_text("member,kind,item,design_mm,measured_mm\nL1,beam,cover,50,10\n")
    assert main(["check-members", str(path), "--json"]) == 0
    (line,) = json.loads(capsys.readouterr().out)["readings"]
    assert (line["verdict"], line["lower_mm"], line["upper_mm"]) == ("over", -5, 5)
    assert line["clause"] == "JTJ 291-98 10.1.3; JTS 257-2008 D.3"


def test_a_small_shortfall_is_remarked_on_until_the_project_confirms_a_limit_of_nought(team):
    thin = team.measure(team.beam(), "cover", 57, design=60.0)
    assert thin.verdict == "within" and "Thin cover" in team.browser(team.viewer).get(team.url("measurements")).text
    team.browser(team.supervisor).post(team.url("rules"), {"copy": "thin-cover"})
    later = [team.measure("L1", "cover", value, design=60.0) for value in (59, 60, 66)]
    assert [one.verdict for one in later] == ["over", "within", "over"] and later[0].rules.number == 1
    thin.refresh_from_db()
    assert (thin.verdict, thin.lower, thin.rules) == ("within", -5, None)


def as_the_first_release_judged(team, measured_mm):
    team.made_beam()
    cover = Measurement.objects.filter(item="cover")
    cover.update(design=50, measured=measured_mm, deviation=measured_mm - 50, lower=None, share=0)
    return cover.get(), team.enter("lots", name="YZ", work="precasting")


def test_an_earlier_pass_on_the_limit_stands(team):
    cover, lot = as_the_first_release_judged(team, 45)
    accept(team.supervisor, cover.element)
    submit(team.engineer, lot, True)


def test_an_earlier_pass_past_the_limit_is_signed_no_more_until_it_is_settled(team):
    cover, lot = as_the_first_release_judged(team, 44)
    with pytest.raises(WrongState, match="more than 5 mm short"):
        accept(team.supervisor, cover.element)
    with pytest.raises(WrongState, match="L1: The cover was judged with no lower limit"):
        submit(team.engineer, lot, True)
    assert team.measure("L1", "cover", 44, design=50.0, spot=cover.spot).verdict == "over"
    close(team.supervisor, Finding.objects.get(), "repair", "XB-1")
    accept(team.supervisor, cover.element)
    submit(team.engineer, lot, True)


def test_a_signature_on_an_earlier_pass_stands_but_the_shortfall_is_shown_with_it(team, monkeypatch):
    cover, lot = as_the_first_release_judged(team, 10)
    with monkeypatch.context() as first_release:
        first_release.setattr("qc.acceptance.lots.services.doubts_of", lambda lot: [])
        submit(team.engineer, lot, True)
        decide(team.supervisor, lot, True, True)
    with recording(team.project) as trail:
        review_signed(trail)
    api = team.api(team.viewer)
    assert Lot.objects.get().state == "accepted" and Measurement.objects.get(pk=cover.pk).verdict == "within"
    assert "Against this lot" in pdf_text(api("get", f"print/?record=lot&id={lot.pk}"))
    assert not any(stage.done for stage in roll_up(team.project) if str(stage.name) == "Precasting")
    task = api("get", "quality/")["queue"][0]
    assert task["urgent"] and "too thin" in task["title"]
    listed = team.browser(team.viewer).get(task["address"]).text
    assert listed.count('class="state over">Cover too thin') == 1 and "state within" not in listed
