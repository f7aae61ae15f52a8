"""One survey, respelled at random in all the ways that intake knows, gives the same rows."""

from datetime import date, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qc.piles.offsets.reader import read_survey
from tests.support import files
from wharfsite.errors import BadInput
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report

HEADINGS = {
    "pile": ["桩号", "桩 号", "Pile No.", "PILE", "桩位编号"],
    "x": ["X", "x(m)", "北坐标", "Northing", "X坐标（m）"],
    "y": ["Y", "y(m)", "东坐标", "Easting", "Y坐标（m）"],
    "h": ["H", "高程(m)", "实测桩顶\n标高", "Level"],
    "rake": ["斜度", "实测斜度", "Rake"],
    "turn": ["扭角(d.mmss)", "Direction (DMS)"],
    "day": ["测量日期", "Date"],
}
WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def survey(chance):
    """The piles, and the truth about each: A, B, level, rake, direction in seconds, and date."""
    piles = files.schedule(*(f"{bent}-{n}" for bent in (3, 12) for n in range(1, chance.randint(2, 5))), rake=0.25)
    return piles, {
        name: (
            pile.a_m + chance.randint(-900, 900) / 1e4,
            pile.b_m + chance.randint(-900, 900) / 1e4,
            chance.randint(-500, 3500) / 1e3,
            chance.choice([None, 4, 5]),
            chance.choice([None, chance.randint(80 * 3600, 100 * 3600)]),
            date(2026, chance.randint(1, 12), chance.randint(1, 28)),
        )
        for name, pile in piles.items()
    }


class Speller:
    def __init__(self, chance, container):
        self.pick, self.chance = chance.choice, chance
        self.typed = container in ("xlsx", "xls", "ods")
        self.times = container == "xlsx"
        self.comma = container == ";" and self.pick([True, False])
        self.place = self.pick(["national", "zone", "swapped", "construction", "mm"])

    def text(self, text):
        return self.pick([text, text, text.translate(WIDE), f" {text} "])

    def number(self, value):
        value, plain = round(value, 4), f"{value:.4f}"
        if self.comma:
            return plain.replace(".", ",")
        return self.pick([*[value] * 3 * self.typed, self.text(plain), f"{value:,.4f}", plain.replace("-", "−")])

    def name(self, name):
        month, day = map(int, name.split("-"))
        dates = [f"{month}月{day}日", *[date(2026, month, day)] * self.typed]
        return self.pick([self.text(name), name + "#", name.replace("-", " – "), name.replace("-", "—"), *dates])

    def blank(self):
        return self.pick([None, "/", "—"])

    def rake(self, n):
        return (
            self.pick([self.text(f"{n}:1"), f"1:{n}", time(n, 1) if self.times else f"{n}:01"]) if n else self.blank()
        )

    def turn(self, seconds):
        if seconds is None:
            return self.blank()
        d, m, s = seconds // 3600, seconds // 60 % 60, seconds % 60
        spelled = [f"{d}°{m}′{s}″", f"{d} {m} {s}", f"{d}-{m:02}-{s:02}", f"{d}.{m:02}{s:02}".rstrip("0").rstrip(".")]
        return self.pick([*spelled, *[timedelta(seconds=seconds)] * self.times, *[float(spelled[3])] * self.typed])

    def day(self, day):
        return self.pick(
            [
                *[day] * self.typed,
                day.isoformat(),
                f"{day.year}年{day.month}月{day.day}日",
                f"{day:%Y%m%d}",
                f"{day:%d %b %Y}",
            ]
        )

    def point(self, a, b):
        x, y = 3_300_000 + a, 500_000 + b
        return {
            "national": (x, y),
            "zone": (x, y + 40e6),
            "swapped": (y, x),
            "construction": (a, b),
            "mm": (x * 1e3, y * 1e3),
        }[self.place]


def respell(chance, truth):
    pick, container = chance.choice, chance.choice(["xlsx", "xls", "ods", "html", ",", ";", "\t"])
    spell = Speller(chance, container)
    headings = {key: pick(names) for key, names in HEADINGS.items()}
    if spell.place == "mm":
        headings |= {"x": pick(["X", "X(mm)"]), "y": "Y"}
        headings["y"] += headings["x"][1:]
    groups = [["pile"], ["x", "y"], ["h"], ["rake"], ["turn"], ["day"], ["serial"], ["gap"]]
    beside_design = pick([True, False])
    groups += [["x0", "y0"]] * beside_design
    chance.shuffle(groups)
    keys = [key for group in groups for key in group]
    headings |= {"serial": "序号", "gap": None, "x0": headings["x"], "y0": headings["y"]}

    rows, merges = [["沉桩记录"], ["工程名称：示例", None, "施工单位：某局"], []][: chance.randint(0, 3)], []

    def header():
        top = len(rows)
        if not beside_design:
            rows.append([headings[key] for key in keys])
            return
        upper = {"x": "实测坐标", "x0": "设计坐标", "y": None, "y0": None}
        rows.append([upper.get(key, headings[key]) for key in keys])
        rows.append([headings[key] if key in upper else None for key in keys])
        for index, key in enumerate(keys):
            if key not in ("y", "y0", "gap"):
                merges.append((top, index, top, index + 1) if key in upper else (top, index, top + 1, index))

    header()
    for serial, (name, (a, b, level, rake, turn, day)) in enumerate(truth.items(), start=1):
        if chance.random() < 0.2:
            rows.extend([[f"第 {serial} 页"], []])
            header()
        cells = {"pile": spell.name(name), "h": spell.number(level), "rake": spell.rake(rake), "turn": spell.turn(turn)}
        cells |= {"day": spell.day(day), "serial": serial, "gap": None}
        cells |= zip(
            ("x", "y", "x0", "y0"),
            map(spell.number, (*spell.point(a, b), *spell.point(round(a), round(b)))),
            strict=True,
        )
        rows.append([cells[key] for key in keys])
    rows.extend([["合计", len(truth)], [], ["测量：", None, "监理："]][: chance.randint(0, 3)])

    writers = {"xlsx": files.xlsx, "xls": files.xls, "ods": files.ods, "html": files.page}
    if container in writers:
        return writers[container](rows, merges), rows
    return files.text(
        rows, container, pick(["\n", "\r\n", "\r"]), pick(["utf-8", "utf-8-sig", "gb18030", "utf-16"])
    ), rows


@settings(max_examples=400)
@given(st.randoms(use_true_random=True))
def test_any_respelling_gives_the_same_readings(chance):
    piles, truth = survey(chance)
    (content, rows), report = respell(chance, truth), Report()
    found = read_survey(read_sheets(content, report), piles, files.SITE, report)
    assert not report.blocked, (files.faults(report), rows)
    assert [reading.pile for _, reading in found] == list(truth)
    for _, reading in found:
        a, b, level, rake, turn, day = truth[reading.pile]
        assert reading.point(files.SITE.grid) == pytest.approx((a, b), abs=1e-6)
        assert (reading.level_m, reading.rake, reading.measured_on) == (level, rake and 1 / rake, day)
        assert reading.direction_deg == (turn and pytest.approx(turn / 3600))
    assert report.rows["data"] + report.rows["heading"] + len(report.skipped) == sum(map(bool, rows))


@settings(max_examples=400)
@given(st.randoms(use_true_random=True))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(chance):
    piles, truth = survey(chance)
    content = respell(chance, truth)[0]

    def damage(data):
        data = bytearray(data)
        for _ in range(chance.randint(1, 5)):
            start = chance.randrange(len(data))
            data[start : start + chance.randint(0, 3)] = chance.choice(
                [b"", b'"', b"9", b"-", b",", b"\n", b"<", b"e9", chance.randbytes(2)]
            )
        return bytes(data)

    if content.startswith(b"PK") and chance.random() < 0.8:
        part = "content.xml" if b"content.xml" in content else "xl/worksheets/sheet1.xml"
        content = files.rezipped(content, part, lambda xml: damage(xml.encode()).decode(errors="replace") + " ")
    else:
        content = damage(content)
    report = Report()
    try:
        found = read_survey(read_sheets(content, report), piles, files.SITE, report)
    except BadInput as refusal:
        assert str(refusal)
    else:
        assert found or files.faults(report)
