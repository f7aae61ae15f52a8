"""549 readings on and just past the limits of JTJ 291-98 tables 10.1.3, 12.0.7 and 13.0.12."""

import json

from qc.models import Measurement
from tests.support.shared import shared, shared_json
from wharfsite.cli import main


def test_the_command_gives_the_expected_values(capsys):
    assert main(["check-members", str(shared("reference/members/readings.csv")), "--json"]) == 0
    found, expected = json.loads(capsys.readouterr().out)["readings"], shared_json("reference/members/expected.json")
    assert [{key: line[key] for key in wanted} for line, wanted in zip(found, expected, strict=True)] == expected


def test_an_upload_gives_them_too_and_refuses_to_install_what_is_not_accepted(team):
    lines = shared("reference/members/readings.csv").read_text().splitlines()
    assert (
        "has not been accepted at the factory"
        in team.send(team.browser(team.engineer), "\n".join(lines), "measurements").text
    )
    team.upload(team.engineer, "measurements", "\n".join(line for line in lines if "installed" not in line))
    expected = {line["member"]: list(line.values()) for line in shared_json("reference/members/expected.json")}
    found = Measurement.objects.values_list("element__name", "deviation", "upper", "verdict")
    assert len(found) > 300 and all(list(row) == expected[row[0]] for row in found)
