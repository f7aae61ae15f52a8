"""Typing, importing and exporting the design."""

import pytest
from django.utils import translation

from design.models import Bent, Load, Pile
from qc.changes.design import REGISTER
from qc.demo import wharf as demo
from qc.demo.files import design_workbook
from tests.support.files import xlsx
from tests.support.site import TABLES, Team, opened, save_previewed
from wharfsite.errors import BadInput
from wharfsite.records.workbook import export
from wharfsite.uploads import services as uploads

HEAD = "桩号,分段,排架,桩型,桩径(mm),A(m),B(m),桩顶标高(m),斜度,平面扭角(°),桩尖标高(m)\n"


def contents(team):
    return {table.name: [table.values(record) for record in table.records(team.project)] for table in REGISTER.tables}


@pytest.mark.parametrize("language", ["en", "zh-hans"])
def test_an_export_imports_to_the_same_design(wharf, language):
    wharf.edit("piles", "1-2", name="=1+1", rake=1 / 3.5, direction_deg=107.483, siting="land", section="PHC800")
    wharf.edit("piles", "1-1", name="0601")
    wharf.edit("loads", "G1", name="Total", action="deck")
    wharf.edit("caps", "ZM1", uniform_bearing=True, mesh_ratio=0.012)
    wharf.edit("segments", "1", name="第一段", remark="北侧")
    wharf.edit("pile-sections", "FZ600", flexibility_m_per_kN=2.014e-6, EI_kNm2=373_000.0, head="pinned")
    with translation.override(language):
        workbook = export(REGISTER, wharf.project)
    other = Team("other-")
    other.upload(other.designer, "design", workbook)
    assert contents(other) == contents(wharf)
    assert uploads.preview(uploads.receive(wharf.designer, "design", "again", workbook, {})).plan.changes == 0


@pytest.mark.parametrize("language", ["en", "zh-hans"])
def test_the_template_can_be_filled_in(team, language):
    template = opened(team.browser(team.designer, language).get(team.url("upload-template", "design")).content)
    assert len(template.worksheets) == len(REGISTER.tables)
    assert template.worksheets[-1].column_dimensions["A"].number_format == "@", "so that 3-4 does not become a date"
    template.worksheets[-1].append(["3-4", None, None, "PHC", 800, 1.5, 2, 2.4])
    sheets = {sheet.title: list(sheet.values) for sheet in template}
    team.upload(team.designer, "design", xlsx([], **sheets))
    assert Pile.objects.get().name == "3-4"


def test_a_bare_schedule_is_enough_to_check_offsets(team):
    team.upload(team.designer, "design", "pile,type,size,A,B,cut-off level\nP1,square,600,10,20,2\n")
    team.edit("grid", origin_x_m=0.0, origin_y_m=0.0, azimuth_deg=0.0)
    team.edit("wharf", waters="sheltered")
    assert team.verdict("P1").verdict == "unmeasured"
    team.read("P1", 101)
    assert "put the pile in a bent" in team.browser(team.viewer).get(team.url("finding", team.finding("P1").pk)).text


def test_an_import_updates_what_it_names_and_keeps_the_rest(wharf):
    client = wharf.browser(wharf.designer)
    page = wharf.send(client, HEAD + "1－1#,1,1,钢管桩,1000,1.6,2,2.2,直桩,,-44\n", "design")
    assert "A (m): 1.5 → 1.6" in page.text and "20 on record are not in the file" in page.text
    save_previewed(client, page)
    pile = Pile.objects.order_by("id").first()
    assert (Pile.objects.count(), pile.a_m, pile.mudline_m) == (21, 1.6, -12.3)


def test_every_fault_of_a_schedule_comes_at_once_and_nothing_is_saved(team):
    rows = (
        "1-1,1,1,钢管桩,1000,1.5,2,2.4,直桩,,-42",
        "1-1,1,1,钢管桩,1000,1.5,3,2.4,直桩,,-42",
        "1-2,1,1,钢管桩,1000,1.5,4,2.4,4:1,,-42",
        "1-3,1,1,钢管桩,1000,1.5,5,2.4,,108,-42",
        "1-4,1,1,钢管桩,1000,1.5,6,2.4,直桩,,42",
        "1-5,2,1,钢管桩,1000,1.5,7,2.4,直桩,,-42",
        "1-6,1,1,钢管桩,1000,,8,2.4,直桩,,-42",
        "1-7,1,1,木桩,1000,1.5,9,2.4,直桩,,-42",
    )
    with pytest.raises(BadInput) as refusal:
        team.upload(team.designer, "design", HEAD + "\n".join(rows))
    assert [str(reason).split(":")[0].split()[-1] for reason in refusal.value.reasons] == [
        "A3",
        "J4",
        "I5",
        "K6",
        "B7",
        "F8",
        "D9",
    ]
    assert not Pile.objects.exists() and not Bent.objects.exists()


def test_a_workbook_with_a_dangling_name_saves_no_sheet(team):
    tables = demo.design_tables(1)
    tables["caps"][0]["bent_type"] = "HL2"
    with pytest.raises(BadInput, match=r"Sheet “Caps”, Row 2, cell A2: “HL2” is not among the Bent types"):
        team.upload(team.designer, "design", design_workbook(tables))
    assert not any(contents(team).values())


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_each_form_saves_back_what_it_shows(team, table):
    (wharf := team).enter_whole_design(2)
    client, before = wharf.browser(wharf.designer, "zh-hans"), contents(wharf)
    record = table.records(wharf.project)[min(1, table.records(wharf.project).count() - 1)]
    address = wharf.url(f"edit-{table.name}-one", record.pk) if table.identity else wharf.url(f"edit-{table.name}")
    form = client.get(address).context["form"]
    with translation.override("zh-hans"):
        shown = {field.name: "" if field.value() is None else str(field.value()) for field in form}
    assert client.post(address, shown).status_code == 302
    assert contents(wharf) == before


def test_a_typed_pile_takes_a_rake_and_an_angle_as_drawings_write_them(wharf):
    typed = {
        "name": "4-1",
        "bent": "4",
        "segment": "2",
        "kind": "steel-pipe",
        "size_mm": 900,
        "a_m": 22.5,
        "b_m": 2,
        "cutoff_level_m": 2.2,
    }
    client, address = wharf.browser(wharf.designer), wharf.url("edit-piles-new")
    assert "direction_deg" in client.post(address, typed | {"rake": "４：１"}).context["form"].errors
    assert "name" in client.post(address, typed | {"name": "1－1"}).context["form"].errors
    client.post(address, typed | {"rake": "４：１", "direction_deg": "107°30′"})
    pile = Pile.objects.get(name="4-1")
    assert (pile.rake, pile.direction_deg, pile.bent.segment.name, wharf.verdict("4-1").limit_mm) == (
        0.25,
        107.5,
        "2",
        150,
    )


@pytest.mark.parametrize(
    ("table", "which", "values"),
    [
        ("loads", "G1", {"down_kN": 5.0}),
        ("loads", "G1", {"to_b_m": 0.0}),
        ("loads", "G1", {"to_b_m": None}),
        ("loads", "Q2", {"down_kN": None}),
        ("caps", "ZM1", {"h0_mm": 1401.0}),
        ("caps", "ZM1", {"cross_seat_mm": 1101.0}),
        ("pile-sections", "PHC800", {"wall_mm": 401.0}),
    ],
)
def test_values_that_contradict_one_another_are_refused(wharf, table, which, values):
    with pytest.raises(BadInput):
        wharf.edit(table, which, **values)


def test_one_bent_is_copied_to_many(wharf):
    data = {"bent": "3", "names": "4~5，X", "spacing_m": 7, "segment": "2"}
    wharf.browser(wharf.designer).post(wharf.url("copy-bent"), data)
    pile = Pile.objects.get(name="X-2")
    assert (pile.a_m, pile.rake, pile.bent.bent_type.name, pile.bent.segment.name) == (36.5, 0.25, "HL1", "2")
    assert Pile.objects.count() == 42
    wharf.api(wharf.designer)("post", "copy-bent/", {"bent": "3", "names": ["6", "5"], "spacing_m": 7}, expect=400)
    assert Pile.objects.count() == 42


def test_one_type_is_applied_to_many(wharf):
    api = wharf.api(wharf.designer)
    api("post", "bent-types/", {**demo.design_tables(1)["bent-types"][0], "name": "HL2"}, expect=201)
    wharf.browser(wharf.designer).post(wharf.url("apply-type"), {"bent_type": "HL2", "bents": ["1", "3"]})
    assert [bent["name"] for bent in api("get", "bents/?bent_type=HL2")["results"]] == ["1", "3"]


def test_a_record_that_others_rest_on_is_not_deleted(wharf):
    api, measured = wharf.api(wharf.designer), wharf.read("1-1").pile
    assert "Reading 1-1" in api("delete", f"piles/{measured.pk}/", expect=409)["detail"]
    api("delete", f"bents/{measured.bent_id}/", expect=409)
    api("delete", f"piles/{Pile.objects.get(name='1-2').pk}/", expect=204)
    wharf.browser(wharf.designer).post(wharf.url("edit-loads-one", Load.objects.get(name="Q2").pk), {"delete": ""})
    assert (Pile.objects.count(), Load.objects.filter(name="Q2").count()) == (20, 0)
