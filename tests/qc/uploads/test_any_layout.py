"""One made-up site, laid out in random combinations of what sites do. Each gives the right rows or a question."""

import cmath
import math
import os
import random

from tests.support import files
from tests.support.site_forms import members, schedule, survey

_ = None
ROUNDS = int(os.environ.get("WHARFSITE_TEST_ROUNDS", 60))
WRITERS = (files.xlsx, files.ods, files.page, files.docx, files.excel_xml, lambda rows, merges: files.text(rows))
# The truth about the site, for when it is asked: A points east, 上游 is +A, 岸侧 is +B, and 仰 puts the toe toward −B.
TRUTH = ("later", "national", "clockwise", "leave-out", "set-aside")
# Bent, number, A, B, rake, twist to the right; 仰 is number 2 and 俯 number 3.
DESIGN = [
    (bent, n, 7.0 * bent, b, rake, 18 * (3 - 2 * bent))
    for bent in (1, 2)
    for n, b, rake in ((1, 2.0, 0), (2, 6.4, 4), (3, 9.6, 4))
]


def column(heading, cells, group=None):
    return group, heading, cells


def laid_out(columns, chance, title):
    """The columns as a form: in any container, with or without a title, a serial column, ditto marks and signatures."""
    count = len(columns[0][2])
    if chance.random() < 0.5:
        columns = [column("序号", list(range(1, count + 1))), *columns]
    if chance.random() < 0.4:
        columns = [*columns, column("备注", [chance.choice([_, "正常", "3 号船"]) for _row in range(count)])]
    body = [list(cells) for cells in zip(*(cells for _group, _heading, cells in columns), strict=True)]
    if chance.random() < 0.3:
        repeated = zip(body[1:], body, strict=False)
        body[1:] = [
            ["〃" if cell == above and cell is not None else cell for cell, above in zip(*pair, strict=True)]
            for pair in repeated
        ]
    width = len(columns)
    above = chance.choice(
        [[], [[title]], [[title], ["工程名称", "示例码头", "施工单位", "某局"][:width]], [["工程名称：示例码头"]]]
    )
    merges = []
    if any(group for group, _heading, _cells in columns) and chance.random() < 0.7:
        upper, lower, top = [], [], len(above)
        for index, (group, heading, _cells) in enumerate(columns):
            starts = group and (not index or columns[index - 1][0] != group)
            upper.append(group if starts else _ if group else heading)
            lower.append(heading if group else _)
            if starts:
                size = next((n for n, other in enumerate(columns[index:]) if other[0] != group), width - index)
                merges += [(top, index, top, index + size - 1)] if size > 1 else []
            elif not group:
                merges.append((top, index, top + 1, index))
        header = [upper, lower]
    else:
        header = [
            [heading if group in (None, "桩位编号") else f"{group}{heading}" for group, heading, _cells in columns]
        ]
    below = chance.choice([[], [["测量：", "复核："]], [["注：本表为示例。"]]])
    rows = [[*row, *[_] * (width - len(row))] for row in (*above, *header, *body, *below)]
    return chance.choice(WRITERS)(rows, merges), rows


def names(chance, styles):
    style = chance.choice(styles)
    if style == "split":
        return [
            column("排", [pile[0] for pile in DESIGN], "桩位编号"),
            column("号", [pile[1] for pile in DESIGN], "桩位编号"),
        ]
    written = [style.removeprefix("code ").format(*pile) for pile in DESIGN]
    if style.startswith("code"):
        return [column("点名", [f"Pt{n + 11}" for n in range(len(DESIGN))]), column("编码", written)]
    return [column(chance.choice(["桩号", "桩位编号"]), written)]


def coordinates(places, chance, group):
    if chance.random() < 0.5:
        return [
            column("A", [round(a, 4) for a, _b in places], group),
            column("B", [round(b, 4) for _a, b in places], group),
        ]
    x, y = [round(3_300_000 - b, 4) for _a, b in places], [round(500_000 + a, 4) for a, _b in places]
    return [column("X", x, group), column("Y", y, group)]


def direction_of(pile):
    return {2: 270, 3: 90}[pile[1]] + pile[5] if pile[4] else None


def schedule_columns(chance):
    columns = names(chance, ["{}-{}", "split"])
    columns += chance.choice(
        [
            [column("桩型", ["PHC管桩"] * 6), column("桩径(mm)", [800] * 6)],
            [column("桩型", ["PHC管桩"] * 6), column("桩径", ["Φ800×110"] * 6)],
            [column("桩规格", ["Φ800×110 PHC(B)"] * 6)],
        ]
    )
    columns += coordinates([pile[2:4] for pile in DESIGN], chance, chance.choice([None, "设计坐标"]))
    if chance.random() < 0.3:
        columns += [column("桩顶标高(m)", [2.4, 2.9, *[2.4] * 4]), column("变更后桩顶标高(m)", [_, 2.4, *[_] * 4])]
    else:
        columns.append(column("桩顶高程", [2.4] * 6))
    leans = [{2: "仰", 3: "俯"}.get(pile[1]) for pile in DESIGN]
    sides = [("右" if pile[5] > 0 else "左") if pile[4] else _ for pile in DESIGN]
    rakes = ["4:1" if pile[4] else "直桩" for pile in DESIGN]
    return columns + chance.choice(
        [
            [column("斜度", rakes), column("平面扭角(°)", list(map(direction_of, DESIGN)))],
            [
                column("斜度", rakes),
                column("仰俯", leans),
                column("扭角(°)", [side and 18 for side in sides]),
                column("扭向", sides),
            ],
            [
                column("斜度", [f"{lean or ''}{rake}" for lean, rake in zip(leans, rakes, strict=True)]),
                column("扭角", [side and f"{side}18°" for side in sides]),
            ],
        ]
    )


def test_any_schedule():
    chance = random.Random(1)
    expected = {f"{p[0]}-{p[1]}": (800, p[2], p[3], 2.4, 0.25 if p[4] else 0, direction_of(p)) for p in DESIGN}
    for _round in range(ROUNDS):
        content, rows = laid_out(schedule_columns(chance), chance, "桩位表")
        read = schedule(content, "-B", *TRUTH)
        found = {
            name: (p.size_mm, p.a_m, p.b_m, p.cutoff_level_m, p.rake, p.direction_deg)
            for name, p in (read.found or {}).items()
        }
        assert found == expected, (rows, read.asked)


def survey_columns(chance, piles, offsets):
    """Points are taken 0.8 m above cut-off level, where a 4:1 pile's axis is 0.2 m from its place there."""
    if chance.random() < 0.4:
        unit, scale = chance.choice([("mm", 1), ("cm", 10)])
        along, across = ([offset[axis] / scale for offset in offsets] for axis in (0, 1))
        if chance.random() < 0.5:
            along = [f"{'上游' if value > 0 else '下游'}{abs(value):g}" for value in along]
            across = [f"{abs(value):g} {'岸侧' if value > 0 else '海侧'}" for value in across]
        group = f"桩顶偏位({unit})"
        return [
            *names(chance, ["{}-{}", "{}排{}号", "split"]),
            column("纵向", along, group),
            column("横向", across, group),
        ]
    places = []
    for pile, (along, across) in zip(piles.values(), offsets, strict=True):
        above = cmath.rect(0.8 * pile.rake, math.radians(pile.direction_deg or 0))
        places.append((pile.a_m + along / 1000 - above.real, pile.b_m + across / 1000 - above.imag))
    columns = names(chance, ["{}-{}", "{}排{}号", "split", "Z{}-{}", "code {}-{}"])
    groups = [
        coordinates(places, chance, "实测坐标"),
        [column(chance.choice(["实测高程", "测点标高(m)", "H"]), [3.2] * 6)],
    ]
    if chance.random() < 0.5:
        groups.append(coordinates([(pile.a_m, pile.b_m) for pile in piles.values()], chance, "设计坐标"))
    if chance.random() < 0.4:
        groups.append(
            [column(name, [offset[axis] for offset in offsets], "偏位(mm)") for axis, name in enumerate(("ΔA", "ΔB"))]
        )
    if chance.random() < 0.3:
        groups.append([column("设计桩顶标高", [2.4] * 6)])
    chance.shuffle(groups)
    return columns + [one for group in groups for one in group]


def test_any_survey():
    chance = random.Random(2)
    piles = schedule(laid_out(schedule_columns(chance), chance, "桩位表")[0], "-B", *TRUTH).found
    for _round in range(ROUNDS):
        offsets = [(chance.choice([-1, 1]) * chance.randint(5, 170), -chance.randint(5, 170)) for _pile in piles]
        expected = {
            name: (*offset, "within" if max(map(abs, offset)) <= (150 if pile.rake else 100) else "over")
            for (name, pile), offset in zip(piles.items(), offsets, strict=True)
        }
        columns = survey_columns(chance, piles, offsets)
        if chance.random() < 0.4:
            columns.append(column("评定", ["合格" if line[2] == "within" else "不合格" for line in expected.values()]))
        if chance.random() < 0.3:
            waiting = next(
                index for index, one in enumerate(columns) if one[1] in ("X", "A", "纵向") and one[0] != "设计坐标"
            )
            for index, (group, heading, cells) in enumerate(columns):
                if group in ("实测坐标", "偏位(mm)") or heading in (
                    "纵向",
                    "横向",
                    "实测高程",
                    "测点标高(m)",
                    "H",
                    "评定",
                ):
                    cells[-1] = "未施打" if index == waiting else _
            del expected["2-3"]
        content, rows = laid_out(columns, chance, "沉桩偏位记录")
        read = survey(content, piles, "+A", "+B", *TRUTH)
        assert read.found == expected, (rows, read.asked)


def test_any_element_readings():
    chance = random.Random(3)
    sizes = {"length": ("长度", 6000), "width": ("宽度", 2000)}
    for _round in range(ROUNDS):
        deviations = {
            (name, key): [chance.randint(-14, 14) or 1 for _n in range(2)] for name in ("XB1", "XB2") for key in sizes
        }
        unit, scale = chance.choice([("mm", 1), ("cm", 10), ("m", 1000)])

        def sized(key, deviation=0, scale=scale):
            return round((sizes[key][1] + deviation) / scale, 4)

        if chance.random() < 0.5:
            points = list(deviations)
            columns = [column("构件编号", [name for name, _key in points]), column("构件类型", ["箱形板"] * 4)]
            columns.append(column("检查项目", [sizes[key][0] for _name, key in points]))
            if chance.random() < 0.5:
                columns += [column(n + 1, [deviations[point][n] for point in points], "实测偏差(mm)") for n in range(2)]
            else:
                columns += [column("单位", [unit] * 4), column("设计值", [sized(key) for _name, key in points])]
                columns += [
                    column(n + 1, [sized(point[1], deviations[point][n]) for point in points], "实测值")
                    for n in range(2)
                ]
            if chance.random() < 0.5:
                columns.append(column("允许偏差(mm)", ["±10"] * 4))
        else:
            columns = [column("构件编号", ["XB1", "XB2"]), column("构件类型", ["箱型板"] * 2)]
            for key, (label, _size) in sizes.items():
                columns.append(column("设计", [sized(key)] * 2, f"{label}({unit})"))
                columns += [
                    column(
                        f"实测{n + 1}",
                        [sized(key, deviations[name, key][n]) for name in ("XB1", "XB2")],
                        f"{label}({unit})",
                    )
                    for n in range(2)
                ]
        content, rows = laid_out(columns, chance, "构件检查记录")
        read = members(content, *TRUTH)
        expected = [
            (*point, one, "within" if abs(one) <= 10 else "over") for point, own in deviations.items() for one in own
        ]
        assert read.found == expected, (rows, read.asked)
