"""The calculators' pages, API and command."""

import json
import re

import pytest

from design.calculators.catalogue import CALCULATORS
from design.models import Calculation
from qc.calculations.calculators.catalogue import QUESTIONS
from qc.pages.calculator_forms import flattened
from wharfsite.cli import main


def test_every_example_gives_the_same_working_in_its_page_and_by_the_api(team):
    api, client = team.api(team.viewer), team.browser(team.viewer, "zh-hans")
    for one in api("get", "calculators/")["results"][len(QUESTIONS) :]:
        address = f"/projects/{team.project.pk}/calculators/{one['name']}/"
        form = client.get(address).context["form"]
        page = client.post(address, {name: form[name].value() or "" for name in form.fields})
        data = api("post", f"calculators/{one['name']}/", one["example"], format="json")
        assert data["results"] and data["outcome"] == (
            "cannot-tell" if data["missing"] else data["outcome"] and "adequate"
        ), one["name"]
        for step in data["working"]:
            assert step["numbers"] in page.text and step["formula"] in page.text, one["name"]
        assert not re.findall("[A-Za-z][a-z]{4,}", re.sub("<[^>]*>|Wharfsite|English|Test quay|viewer", "", page.text))
    assert not Calculation.objects.exists()


def test_a_page_shows_a_fault_at_its_field_and_keeps_what_was_typed(team):
    typed = flattened(CALCULATORS["hinged-slabs"].example) | {"loads.1.slab": "9", "save": "", "name": "板"}
    page = team.browser(team.engineer).post(f"/projects/{team.project.pk}/calculators/hinged-slabs/", typed)
    assert "9 is outside the range 1 to 6." in page.context["form"].errors["loads.1.slab"][0]
    assert 'value="板"' in page.text and not Calculation.objects.exists()


def test_a_calculation_is_saved_once_and_never_replaced(team):
    client, address = team.browser(team.engineer), f"/projects/{team.project.pk}/calculators/pile-clamp/"
    typed = flattened(CALCULATORS["pile-clamp"].example) | {"load_kN": "26", "save": "", "name": "夹桩 7"}
    assert team.browser(team.viewer).post(address, typed).status_code == 403
    pages = [client.post(address, typed, follow=True) for _ in range(2)]
    assert "exists already" in client.post(address, typed | {"load_kN": "20"}).text
    (kept,) = team.api(team.viewer)("get", "calculations/")["results"]
    assert (kept["result"]["outcome"], kept["result"]["results"]["design_load_kN"]) == ("not-adequate", 52)
    assert client.get(pages[1].context["again"]).context["form"]["load_kN"].value() == "26"
    assert team.api(team.viewer)("get", f"calculations/{kept['id']}/file/").startswith(b"%PDF")


def test_the_api_saves_and_refuses_by_field(team):
    api, body = team.api(team.designer), {"name": "L1", "calculator": "lifting", "input": {"weight_kN": 10}}
    assert api("post", "calculations/", body, 201, format="json")["result"]["results"] == {"load_kN": 13}
    assert "weight_kN" in api("post", "calculators/lifting/", {"weight_kN": -1}, 400, format="json")
    api("post", "calculators/lifting/", [1], 400, format="json")
    api("post", "calculators/nothing/", {}, 404, format="json")


@pytest.mark.parametrize(("content", "message"), [('{"weight_kN": 0}', "weight_kN: 0 is outside"), ("{", "in.json")])
def test_the_command_refuses_bad_input(tmp_path, capsys, content, message):
    (tmp_path / "in.json").write_text(content)
    assert main(["calc", "lifting", str(tmp_path / "in.json")]) == 2
    assert message in capsys.readouterr().err


def test_the_command_lists_examples_and_writes_a_sheet(tmp_path, capsys):
    assert main(["calc", "--list", "--json"]) == 0
    examples = {one["name"]: one["example"] for one in json.loads(capsys.readouterr().out)}
    (tmp_path / "in.json").write_text(json.dumps(examples["lifting"]))
    assert main(["calc", "lifting", str(tmp_path / "in.json"), "--pdf", str(tmp_path / "out.pdf")]) == 0
    assert "Gd = 1.3·G = 1.3 × 135" in capsys.readouterr().out
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")
