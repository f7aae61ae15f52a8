"""A project's own limits beside the codes', how much of a limit a reading takes, and which readings are believed."""

import pytest
from pytest import approx

from qc.tolerances.items import ITEMS, kinds_in
from qc.tolerances.judge import Band, Rule, judge
from qc.tolerances.rulebook import Rulebook, Subject, band_text, looks_like_metres
from wharfsite.errors import BadFields

DECK = Subject("deck")


def verdicts(book, item, subject, *deviations, condition=""):
    return [book.judge(item, subject, condition, 5000, 5000 + one).verdict for one in deviations]


@pytest.mark.parametrize(
    ("own", "lower", "upper"),
    [
        ({"limit": 10}, -10, 10),
        ({"limit": 20}, -15, 15),
        ({"lower": -5}, -5, 15),
        ({"upper": 5}, -15, 5),
        ({"lower": -30, "upper": 0}, -15, 0),
        ({"limit": 1, "when": {"kind": ["beam"]}}, -15, 15),
        ({"limit": 1, "item": "deck-flatness"}, -15, 15),
    ],
)
def test_a_projects_rule_narrows_the_codes_and_never_widens_it(own, lower, upper):
    """Table 13.0.12 allows a deck's level ±15 mm."""
    book = Rulebook((Rule(**{"item": "deck-level", "clause": ""} | own),))
    found = verdicts(book, "deck-level", DECK, lower - 1, lower, upper, upper + 1)
    assert found == ["over", "within", "within", "over"]


def test_a_project_may_add_an_item_for_one_kind_and_condition():
    book = Rulebook((Rule("Kerb line", "", {"kind": ["deck"], "condition": ["seaport"]}, limit=8),))
    assert book.key_of("kerb LINE") == "Kerb line"
    assert verdicts(book, "Kerb line", DECK, 8, 9) == ["within", "over"]
    assert "Kerb line" in book.offered(DECK)
    assert "Kerb line" not in book.items("beam")


def test_a_limit_that_a_pile_brings_is_the_one_applied():
    pile = Subject("pile", bands={"offset": Band(-100, 100, "")})
    assert verdicts(Rulebook(), "offset", pile, 100, 101) == ["within", "over"]


def test_no_reading_and_no_limit_are_no_pass():
    assert (judge(None, Band(-1, 1, "")), judge(0, None)) == ("unmeasured", "no-limit")


@pytest.mark.parametrize(
    ("limits", "value", "share"),
    [
        ((-15, 10), 5, 0.5),
        ((-15, 10), -30, -2),
        ((-15, 10), 0, 0),
        ((None, 5), -40, 0),
        ((10, 20), 15, 0),
        ((10, 20), 7.5, -1.5),
        ((0.5, 1.5), 1.25, 0.5),
        ((45, None), 60, -0.75),
        ((45, None), 0.5, -90),
        ((45, None), 0, -99),
        ((-500, 0), 1, 99),
        ((0, 5), -1, -99),
        ((0, 5), 1, 0.2),
    ],
)
def test_the_share_of_a_tolerance(limits, value, share):
    assert Band(*limits, "").share(value) == approx(share)


@pytest.mark.parametrize(
    ("item", "design", "measured", "doubted"),
    [
        ("deck-level", 49, 52, True),
        ("deck-level", -49, -52, True),
        ("deck-level", 0.5, 3, True),
        ("deck-level", 50, 52, False),
        ("deck-level", 0, 3, False),
        ("cover", 40, 42, False),
        ("deck-level", 100, 100.49, True),
        ("deck-level", 100, 99.99, True),
        ("deck-level", 100, 100.51, False),
        ("deck-level", 100, 100.4, False),
        ("deck-level", 100.25, 100.25, False),
        ("lean-across", 0, 0.25, False),
    ],
)
def test_what_looks_like_metres(item, design, measured, doubted):
    assert looks_like_metres(ITEMS[item], design, measured) == doubted


@pytest.mark.parametrize(("taken", "refused"), [(3000, 2999), (12_000, 12_001)])
def test_a_design_value_must_be_between_half_and_twice_the_elements_size(taken, refused):
    beam = Subject("beam", length_mm=6000)
    assert Rulebook().judge("length", beam, "", taken, taken + 3).deviation == 3
    with pytest.raises(BadFields, match="design size"):
        Rulebook().judge("length", beam, "", refused, refused + 3)


def test_nearness_to_a_limit_that_has_no_twin_on_the_other_side():
    assert [Band(None, 5, "").is_near(value, 2) for value in (4, 6, -5)] == [True, True, False]


def test_each_size_class_starts_just_past_its_bound():
    """Table 10.1.3, for sizes that differ from the bound by less than the millimetre that they are drawn to."""

    def lower(item, kind, **sizes):
        return Rulebook().band(item, Subject(kind, **sizes), "", None).lower

    assert [lower("length", "beam", length_mm=size) for size in (10_000, 10_000.5)] == [-10, -15]
    assert [lower("height", "beam", height_mm=size) for size in (1500, 1500.5)] == [-8, -10]
    assert [lower("width", "truss", height_mm=size) for size in (1500, 1500.5)] == [-5, -10]
    assert [lower("bow", "truss", length_mm=size) for size in (10_000, 10_000.5)] == [-8, -13]
    assert [lower("installed-tilt", "beam", height_mm=size) for size in (1000, 1000.5)] == [-5, -10.005]
    diagonals = [lower("diagonal-difference", "slab", length_mm=9000, width_mm=size) for size in (3000, 3000.5)]
    assert diagonals == [-20, -30]


def test_each_item_that_a_lot_must_sample():
    """JTS 257 table 2.5.2.5 asks for the lean of one sheet pile in ten. The others are measured on every element."""
    partly = {key: item.sample for key, item in ITEMS.items() if item.sample != 1}
    assert {key: share for key, share in partly.items() if share} == {"lean-across": 0.1, "lean-along": 0.1}
    optional = {key for key, share in partly.items() if not share and not ITEMS[key].strict}
    working = {"installed-edge", "mortar-bed", "joint-mortar", "saw-cut-depth", "saw-cut-strength"}
    assert optional == {*working, "offset", "verticality"}


def test_the_rules_that_no_point_may_miss():
    """Those of JTJ 291-98 3.1.9, 10.2.2, 10.2.3, 10.2.8 and 14.0.3, which no lot has to sample."""
    rules = ("concrete-grade", "lifting-point", "sling-angle", "stack-height", "dunnage", "fill-difference")
    assert {key: item.sample for key, item in ITEMS.items() if item.strict} == dict.fromkeys(rules, 0)


def test_the_items_that_are_sizes_with_no_sign():
    made = {"side-tilt", "bow", "diagonal-difference", "installed-tilt"}
    deck = {"deck-flatness", "deck-step", "deck-joint-straightness"}
    piles = {"offset", "verticality", "lean-across", "lean-along"}
    assert {key for key, item in ITEMS.items() if item.unsigned} == made | deck | piles


def test_the_kinds_that_a_lot_covers():
    installed = ("beam", "slab", "pi-slab", "box-slab", "truss", "fender-member")
    assert kinds_in("installation") == installed
    assert kinds_in("precasting") == (*installed, "precast-pile")
    assert kinds_in("cast-concrete") == ("cast-concrete", "deck")
    assert kinds_in("completion") == ("crane-track", "wharf")


@pytest.mark.parametrize(
    ("item", "limits", "text"),
    [
        ("length", (-10, 10), "±10"),
        ("bow", (-8, 8), "≤ 8"),
        ("Kerb line", (-8, 8), "±8"),
        ("length", (-15, 10), "-15 … 10"),
        ("sling-angle", (45, None), "≥ 45"),
        ("stack-height", (None, 3), "≤ 3"),
        ("length", (None, None), "—"),
    ],
)
def test_a_limit_is_written_as_the_tables_write_it(item, limits, text):
    assert band_text(item, *limits) == text
