"""A made-up general cargo berth, as rows of the design's tables.

Its bents are 7 m apart. Each has a steel pile under the front crane rail, concrete pipe piles behind it (two raked
pairs among them) and a square pile at the back. The figures are plausible, and belong to no real wharf.
"""

from dataclasses import asdict
from typing import Any

from design.calculators.sheet_piles import anchored_wall
from design.piles import PileKind
from survey.grid import Grid

GRID = Grid(3_305_820.0, 512_460.0, 62.5)
BENTS_IN_A_SEGMENT = 9
TYPE = "HL1"
DOLPHIN = "XLD"
Rows = list[dict[str, Any]]

# Kind, size, B, rake and plan direction.
_ROW = (
    (PileKind.STEEL_PIPE, 1000, 2.0, 0.0, None),
    (PileKind.CONCRETE_PIPE, 800, 6.5, 0.25, 285),
    (PileKind.CONCRETE_PIPE, 800, 7.7, 0.25, 105),
    (PileKind.CONCRETE_PIPE, 800, 12.5, 0.0, None),
    (PileKind.CONCRETE_PIPE, 800, 17.3, 0.2, 285),
    (PileKind.CONCRETE_PIPE, 800, 18.5, 0.2, 105),
    (PileKind.CONCRETE_SQUARE, 600, 23.0, 0.0, None),
)


def _rows(keys: str, *lines: tuple[Any, ...], **shared: Any) -> Rows:
    return [dict(zip(keys.split(), line, strict=True)) | shared for line in lines]


def piles(bents: int) -> Rows:
    """The pile schedule: seven piles to a bent, named as "4-7" for the seventh of bent 4."""
    return [
        {
            "name": f"{bent}-{number}",
            "segment": str((bent - 1) // BENTS_IN_A_SEGMENT + 1),
            "bent": str(bent),
            "kind": kind,
            "size_mm": size,
            "a_m": 7.0 * bent - 5.5,
            "b_m": b_m,
            "cutoff_level_m": 2.2,
            "rake": rake,
            "direction_deg": direction,
            "toe_level_m": -44.0,
            "mudline_m": round(-13.0 + 0.35 * b_m, 1),
        }
        for bent in range(1, bents + 1)
        for number, (kind, size, b_m, rake, direction) in enumerate(_ROW, start=1)
    ]


def design_tables(bents: int) -> dict[str, Rows]:
    """The least design that can be rechecked, by table: one bent type, with its loads and caps."""
    deck = (2.0, 7.1, 12.5, 17.9, 23.0)
    return {
        "grid": [asdict(GRID)],
        "wharf": _rows("waters safety_class m_kN_m4 eta", ("sheltered", 2, 4000, 2.0)),
        "pile-sections": _rows(
            "name kind size_mm wall_mm E_MPa ultimate_kN compression_kN uplift_kN moment_kNm surround_mm shaft_kNm",
            ("GZ1000", PileKind.STEEL_PIPE, 1000, 18, 206_000, 8000, 5300, 1600, 2400, 300, 3200),
            ("PHC800", PileKind.CONCRETE_PIPE, 800, 130, 38_000, 7000, 4650, 1200, 780, None, 900),
            ("FZ600", PileKind.CONCRETE_SQUARE, 600, None, 34_500, 4500, 3000, 800, 420, None, 520),
        ),
        "bent-types": _rows(
            "name start_b_m length_m axis_level_m width_mm height_mm E_MPa sagging_kNm hogging_kNm "
            "shear_kN torsion_kNm",
            (TYPE, 0, 25, 4.3, 1000, 1800, 32_500, 3400, 3600, 3300, 750),
        ),
        "deck-supports": _rows("b_m", *((b_m,) for b_m in deck), bent_type=TYPE, twist_kNm_per_rad=1_000_000),
        "loads": _rows(
            "name kind b_m to_b_m down_kN_per_m down_kN along_kN moment_kNm exclusive",
            ("G1", "permanent", 0, 25, 85, None, None, None, None),
            *((f"G{n}", "permanent", b_m, None, None, 430, None, None, None) for n, b_m in enumerate(deck, start=2)),
            ("Q1", "general-cargo", 3, 25, 140, None, None, None, None),
            ("Q2", "crane", 2.0, None, None, 1050, None, None, None),
            ("Q3", "crane", 12.5, None, None, 750, None, None, None),
            ("Q4", "mooring", 0.5, None, None, -60, -210, -290, "船"),
            ("Q5", "berthing", 0, None, None, None, 380, -620, "船"),
            bent_type=TYPE,
        ),
        "caps": _rows(
            "name b_m length_mm width_mm height_mm h0_mm As_b_mm2 As_a_mm2 compression_kN tension_kN moment_kNm",
            ("ZM1", 2.0, 2200, 2200, 1400, 1300, 4900, 4900, None, None, None),
            ("ZM2", 7.1, 3200, 2000, 1300, 1100, 3900, 5400, 40_000, 3500, 1900),
            ("ZM3", 12.5, 2000, 2000, 1300, 1200, 4400, 4400, None, None, None),
            ("ZM4", 17.9, 3200, 2000, 1300, 1100, 3900, 5400, 40_000, 3500, 1900),
            ("ZM5", 23.0, 1600, 1600, 1300, 1200, 3000, 3000, None, None, None),
            bent_type=TYPE,
            embedment_mm=100,
            fy_MPa=360,
            fc_MPa=19.1,
            long_width_mm=600,
        ),
        "bents": _rows("name", *((str(bent),) for bent in range(1, bents + 1)), bent_type=TYPE),
        "piles": piles(bents),
    }


def whole_design(bents: int) -> dict[str, Rows]:
    """With keyed joints, shared forces, a fender member, a crane beam, a slab, a sheet-pile wall and a dolphin."""
    tables = design_tables(bents)
    ship = {"bent_type": TYPE, "exclusive": "船", "shared": True}
    tables["loads"] = [load for load in tables["loads"] if not load["exclusive"]]
    tables["loads"] += _rows(
        "name kind b_m level_m down_kN along_kN along_a_kN water_level",
        ("Q4", "mooring", 0.5, 5.7, -60, -550, None, None),
        ("Q5", "berthing", 0, 3.0, None, 800, 120, "design-high"),
        ("Q6", "berthing", 0, 1.6, None, 600, 90, "design-low"),
        **ship,
    )
    tables["loads"] += _rows(
        "name kind b_m level_m off_line_m down_kN along_kN along_a_kN",
        ("G", "permanent", 14, None, None, 3200, None, None),
        ("Q", "mooring", 14, 5.8, 0.5, -150, -600, 450),
        bent_type=DOLPHIN,
    )
    tables["bent-types"] += _rows(
        "name structure start_b_m length_m axis_level_m width_mm height_mm E_MPa",
        (DOLPHIN, "dolphin", 10, 8, 3.2, 8000, 2000, 32_500),
    )
    tables["frame-members"] = _rows(
        "name from_b_m from_level_m to_b_m to_level_m width_mm depth_mm E_MPa weight_kN_per_m compression_kN "
        "tension_kN in_plane_kNm out_of_plane_kNm torsion_kNm shear_kN",
        ("KC1", 0.5, 4.3, 0.5, 1.0, 1000, 1000, 32_500, 25, 15_000, 4000, 3600, 2800, 900, 1800),
        bent_type=TYPE,
    )
    names = sorted({pile["segment"] for pile in tables["piles"]}, key=int)
    tables["segments"] = _rows("name", *zip(names, strict=True), keyed=True, joint_kN=900)
    tables["long-beams"] = _rows(
        "name b_m bearing overhang_m width_mm height_mm E_MPa sagging_kNm hogging_kNm shear_kN deflection_mm",
        ("GL1", 2.0, "caps", 1.5, 600, 1600, 32_500, 2900, 2200, 1900, 8),
    )
    tables["long-loads"] = _rows(
        "name kind down_kN_per_m down_kN at_m",
        ("G", "permanent", 60, None, None),
        ("Q", "general-cargo", 50, None, None),
        *((f"P{n}", "crane", None, 290, at_m) for n, at_m in enumerate((0, 0.8, 1.9, 2.7), start=1)),
        beam="GL1",
    )
    tables["slabs"] = _rows(
        "name from_b_m to_b_m spanning built_in thickness_m h0_m surfacing_m weight_kPa sagging_kNm "
        "hogging_kNm shear_kN",
        ("MB", 0, 25, "a", True, 0.55, 0.49, 0.1, 16, 480, 420, 400),
    )
    wall: dict[str, Any] = dict(
        anchored_wall.example,
        name="BZQ",
        confirmed=True,
        dredged_m=-6,
        toe_m=-14,
        moment_kNm=720,
        tie_kN=600,
        anchor_kN=600,
    )
    tables["soil-layers"] = [
        layer | {"wall": "BZQ", "name": name} for name, layer in zip(("填砂", "黏土"), wall.pop("layers"), strict=True)
    ]
    tables["walls"] = [wall]
    tables["bents"].append({"name": DOLPHIN, "bent_type": DOLPHIN})
    tables["piles"] += [
        {"name": f"{DOLPHIN}-{n}", "bent": DOLPHIN, "kind": PileKind.STEEL_PIPE, "size_mm": 1000, "rake": 0.2}
        | {"a_m": 7.0 * bents + 15 + a_m, "b_m": 14 + b_m, "direction_deg": direction}
        | {"cutoff_level_m": 2.6, "toe_level_m": -44.0, "mudline_m": -9.0}
        for n, (a_m, b_m, direction) in enumerate(
            ((2.6, 2.6, 25), (0, 2.6, 90), (-2.6, 2.6, 155), (-2.6, -2.6, 205), (0, -2.6, 270), (2.6, -2.6, 335)),
            start=1,
        )
    ]
    return tables
