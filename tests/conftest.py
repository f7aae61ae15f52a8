import pytest
from django.utils import translation
from hypothesis import HealthCheck, settings

from wharfsite.text import take_language_from

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")
    parser.addoption(
        "--servers", action="store_true", help="run what needs PostgreSQL and Redis, and what uses a database"
    )
    parser.addoption("--thorough", action="store_true", help="also run the long tests that are marked thorough")


def pytest_collection_modifyitems(config, items):
    """Tests that start no database of Django's would only be repeated with --servers."""

    def wanted(item):
        if item.get_closest_marker("thorough") and not config.getoption("--thorough"):
            return False
        if item.path.parent.name == "servers":
            return config.getoption("--servers")
        return not config.getoption("--servers") or not {"db", "transactional_db"}.isdisjoint(item.fixturenames)

    config.hook.pytest_deselected(items=[item for item in items if not wanted(item)])
    items[:] = filter(wanted, items)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Skipped: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def english():
    take_language_from(translation.get_language)
    with translation.override("en"):
        yield


@pytest.fixture
def team(db):
    """An empty project with one member in each role."""
    from tests.support.site import Team

    return Team()


@pytest.fixture
def wharf(team):
    """The team's project with three bents of the demonstration's design, and no readings."""
    team.enter_design()
    return team


@pytest.fixture
def first_order(monkeypatch):
    """Rechecks with no allowance for sway, to be compared with linear theory."""
    monkeypatch.setattr("design.recheck.sway._CURVATURE_FACTOR", 0.0)
