import pytest


@pytest.fixture
def quick(monkeypatch):
    """Who gets an answer is at stake here, and not the long sums or the typesetting in it."""
    monkeypatch.setattr("design.recheck.budget.DIRECTIONS", 1)
    monkeypatch.setattr("wharfsite.reporting.printing.typeset", lambda template, data: b"%PDF")
