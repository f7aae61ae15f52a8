"""The sheet, the remedy and the offset budget, as a project's members reach them."""

from design.models import Pile, Recheck
from qc.rechecks.sheet import recheck_sheet
from wharfsite.jobs.worker import run_pending


def test_a_failed_recheck_offers_a_remedy_and_prints_its_working(wharf):
    """Pile 1-4 is an 800 mm fixed pipe under a 2000 mm cap: 320 mm must be left around it."""
    wharf.read("1-4", 320, 0)
    run_pending()
    made, api = Recheck.objects.get(), wharf.api(wharf.viewer)
    widened = {"cap": "ZM3", "key": "width_mm", "designed": 2000, "needed": 2080}
    assert widened in api("get", f"rechecks/{made.pk}/remedy/")["remedy"]["changes"]
    client, address = wharf.browser(wharf.viewer), f"/projects/{wharf.project.pk}/rechecks/{made.pk}/"
    assert "2080" in client.get(address).text and client.get(f"{address}?type=pdf").content.startswith(b"%PDF")
    printed = " ".join(str(line) for section in recheck_sheet(made).sections for line in section.lines)
    for part in (
        "2000/2 − 320 − 400 = 280 mm",
        "provisional recheck",
        "earthquake",
        made.fingerprint,
        '"offset_a_mm": 320',
    ):
        assert part in printed


def test_an_undriven_pile_has_a_budget(wharf):
    budget = wharf.api(wharf.viewer)("get", f"piles/{Pile.objects.get(name='2-4').pk}/budget/")
    assert budget["limit_mm"] == 100 and len(budget["edge"]) == 16
    assert all(100 <= max(abs(one["offset_a_mm"]), abs(one["offset_b_mm"])) <= 280 for one in budget["edge"])
