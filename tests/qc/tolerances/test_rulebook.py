"""The limits that the reference readings do not reach, typed here from the codes."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qc.tolerances.items import ITEMS
from qc.tolerances.judge import Band, rule_set
from qc.tolerances.rulebook import SETS, Rulebook, Subject
from tests.support import files
from wharfsite.cli import main
from wharfsite.errors import BadFields


def judged(item, kind, measured, condition="", design=0.0, **sizes):
    return Rulebook().judge(item, Subject(kind, **sizes), condition, design, measured)


@pytest.mark.parametrize(
    ("item", "kind", "condition", "lower", "upper"),
    [
        ("lifting-point", "beam", "", -200, 200),
        ("dunnage", "precast-pile", "", -200, 200),
        ("sling-angle", "truss", "", 45, None),
        ("stack-height", "precast-pile", "", None, 3),
        ("stack-height", "slab", "composite", None, 5),
        ("stack-height", "slab", "hollow", None, 3),
        ("stack-height", "truss", "", None, 2),
        ("mortar-bed", "slab", "", 10, 20),
        ("joint-mortar", "cast-concrete", "", 10, 20),
        ("saw-cut-depth", "deck", "", None, 20),
        ("saw-cut-strength", "deck", "", 10, 15),
        ("fill-difference", "pile", "", -1000, 1000),
        ("over-dredge", "berth", "soft-soil", None, 800),
        ("over-dredge", "berth", "hard-soil", None, 500),
        ("concrete-grade", "cast-concrete", "river-port", 25, None),
        ("concrete-grade", "deck", "seaport", 30, None),
        ("concrete-grade", "beam", "reinforced", 30, None),
        ("concrete-grade", "slab", "prestressed", 30, None),
        ("concrete-grade", "slab", "strand", 50, None),
        ("concrete-grade", "precast-pile", "reinforced", 35, None),
        ("concrete-grade", "precast-pile", "prestressed", 40, None),
        ("concrete-grade", "precast-pile", "post-tensioned-pipe", 60, None),
        ("wall-offset", "sheet-pile", "on-land", -50, 50),
        ("wall-offset", "king-pile", "on-water", -100, 100),
        ("king-spacing", "king-pile", "", -20, 20),
        ("lean-across", "sheet-pile", "", -10, 10),
        ("lean-along", "sheet-pile", "", -15, 15),
        ("lean-along", "king-pile", "", -8, 8),
        ("wharf-length", "wharf", "", -100, 100),
        ("wharf-width", "wharf", "", -15, 15),
        ("face-line", "wharf", "", -50, 50),
        ("face-level", "wharf", "", -15, 15),
        ("bed-level", "wharf", "", -500, 0),
    ],
)
def test_on_each_limit_and_just_past_it(item, kind, condition, lower, upper):
    step = 10 ** -ITEMS[item].places
    for limit, past in ((lower, -step), (upper, step)):
        verdicts = [
            judged(item, kind, value, condition).verdict
            for value in ([5000 * past] if limit is None else (limit, limit + past))
        ]
        assert verdicts == (["within"] if limit is None else ["within", "over"])


def test_classes_turn_on_their_bounds():
    def upper(item, kind, design=0.0, **sizes):
        band = judged(item, kind, design, design=design, **sizes).band
        return band and band.upper

    assert [upper("height", "beam", height_mm=h) for h in (1500, 1501)] == [8, 10]
    assert [upper("bow", "beam", length_mm=length) for length in (10_000, 10_001)] == [8, 13]
    assert [upper("installed-tilt", "beam", height_mm=h) for h in (1000, 1001, 1500, 1600)] == [5, 10.01, 15, 15]
    assert [upper("installed-bearing", "slab", d) for d in (199, 200)] == [15, 20]
    assert [upper("installed-bearing", "beam", d) for d in (199, 200)] == [None, 20]
    assert [upper("diagonal-difference", "slab", length_mm=s, width_mm=9000) for s in (3000, 3001)] == [20, 30]
    assert judged("over-dredge", "berth", 600, "other-soil").verdict == "no-limit"


def test_a_deviation_is_rounded_half_to_even_before_it_is_compared():
    verdicts = [judged("deck-level", "deck", 5000 + d, design=5000).verdict for d in (15.49, 15.5, -15.5)]
    assert verdicts == ["within", "over", "over"] and judged("deck-flatness", "deck", 6.5).verdict == "within"


@pytest.mark.parametrize(
    ("reading", "cause"),
    [
        ({"item": "deck-level", "kind": "deck", "design": 5.6, "measured": 5.68}, "looks like metres"),
        ({"item": "installed-axis", "kind": "beam", "measured": 0.045}, "looks like metres"),
        ({"item": "deck-level", "kind": "deck", "design": None, "measured": 5}, "required"),
        ({"item": "length", "kind": "beam", "design": 640, "measured": 642, "length_mm": 6400}, "design size is 6400"),
        ({"item": "length", "kind": "slab", "measured": 12}, "one of: Roughened, Smooth"),
        ({"item": "length", "kind": "slab", "measured": 12, "condition": "hollow"}, "one of: Roughened, Smooth"),
        ({"item": "side-tilt", "kind": "beam", "measured": 3}, "not given: Height"),
        ({"item": "installed-bearing", "kind": "slab", "measured": 18}, "not given: Design value"),
        ({"item": "deck-level", "kind": "beam", "measured": 3}, "not measured on this kind"),
        ({"item": "stack-height", "kind": "truss", "design": 4, "measured": 5}, "reading itself"),
    ],
)
def test_what_could_pass_wrongly_is_refused(reading, cause):
    with pytest.raises(BadFields, match=cause):
        judged(**reading)


def test_every_rule_can_be_reached():
    for rule in (rule for name in SETS for rule in rule_set(name).rules):
        item = ITEMS[rule.item]
        assert set(rule.when["kind"]) <= set(item.kinds) and set(rule.when.get("condition", ())) <= set(item.conditions)


@given(st.sampled_from([(-15, 10), (None, 5), (45, None), (10, 20), (-500, 0)]), st.integers(-900, 900))
def test_a_share_is_past_one_just_when_the_value_is_over(limits, value):
    band = Band(*limits, "")
    assert (abs(band.share(value)) <= 1) == band.holds(value)


def test_nearness_to_a_limit():
    assert [Band(-10, 10, "").is_near(value, 2) for value in (8, 9, 11, 12, -9)] == [False, True, True, False, True]
    assert not Band(-10, 10, "").is_near(10, None)


def test_a_chinese_site_form_through_the_command(tmp_path, capsys):
    rows = [
        ("预制构件检查记录",),
        ("构件编号", "构件类型", "检查项目", "条件", "长度(m)", "设计值(mm)", "实测值(mm)"),
        ("B-1", "板", "长度", "凿毛", 6, None, 6016),
        ("B-1", "板", "钢筋保护层厚度", None, 6, 50, 45),
    ]
    (path := tmp_path / "r.xlsx").write_bytes(files.xlsx(rows))
    assert main(["check-members", str(path), "--json"]) == 0
    printed = capsys.readouterr()
    long, thin = json.loads(printed.out)["readings"]
    assert (long["deviation_mm"], long["verdict"], thin["deviation_mm"], thin["lower_mm"]) == (16, "over", -5, -5)
    assert "less than designed" in thin["remark"] and "G4" in printed.err
    path.write_bytes(files.xlsx([*rows, ("B-2", "板", "厚薄", None, 6, 0, 1)]))
    assert main(["check-members", str(path)]) == 2 and "C5: “厚薄” is not an item" in capsys.readouterr().err
