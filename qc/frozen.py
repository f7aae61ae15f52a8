"""What lots, findings and rechecks rest on, as release 0.1.0 wrote it. Never edit a form, or add a field to one."""

from design.recheck.frozen import BENT_DESIGN
from wharfsite.freezing import Form

# The rows that a lot rests on. Their `authors` are not hashed.
DRIVING_RECORD = Form(
    (
        "id",
        "project_id",
        "pile_id",
        "driven_on",
        "criterion_id",
        "length_m",
        "head_level_m",
        "scale_level_m",
        "toe_level_m",
        "final_set_mm",
        "total_blows",
        "mudline_m",
        "follower_m",
        "start_tide_m",
        "end_tide_m",
        "cast_on",
        "clamped_on",
        "casting_number",
        "barge",
        "hammer",
        "cushion",
        "software",
        "instrument",
        "crew",
        "set_out_by",
        "started",
        "ended",
        "remark",
        "stopping",
        "verdict",
        "found_toe_m",
        "flagged",
    )
)
PILE_TEST = Form(("id", "project_id", "pile_id", "kind", "tested_on", "passed", "soil", "report", "remark"))
PILE_EVENT = Form(("id", "project_id", "pile_id", "kind", "happened_on", "replacement_id", "remark"))
SHEET_RECORD = Form(
    (
        "id",
        "project_id",
        "element_id",
        "driven_on",
        "design_toe_m",
        "toe_level_m",
        "a_m",
        "b_m",
        "mudline_m",
        "wall_id",
        "dredged_m",
        "joint_mm",
        "cleaned_m",
        "grouted_on",
        "verdict",
        "disengaged",
        "remark",
    )
)

# A driving record's `stopping`.
CRITERION = Form(
    ("name", "governs", "control_set_mm", "most_high_m", "level_tolerance_m", "running_set_mm", "sudden_ratio")
)
STOPPING = Form(
    (
        "criterion",
        "design_toe_m",
        "toe_level_m",
        "mudline_m",
        "embedment_m",
        "set_mm",
        "blows",
        "verdict",
        "flags",
        "missing",
    ),
    parts={"criterion": CRITERION},
)

# A lot's sheet.
POINT = Form(("name", "item", "value", "limit", "verdict", "share", "author", "strict", "spot", "conceded"))
SHEET = Form(
    ("heading", "work", "points", "failures", "missing", "holds", "notes", "records", "authors"),
    parts={"points": POINT},
)

# A finding's `case`, and the wall that the `basis` of a sheet pile's case is a digest of.
CASE = Form(
    ("name", "summary", "verdict", "page", "record", "authors", "share_of_limit", "pile", "element", "recheck", "basis")
)
WALL = Form(
    (
        "tie_m",
        "dredged_m",
        "toe_m",
        "water_m",
        "residual_water_m",
        "surcharge_kPa",
        "pull_kN_per_m",
        "pull_m",
        "pull_factor",
        "earth_factor",
        "water_factor",
        "good_soil",
        "material",
        "method",
        "EI_kNm2",
        "anchor_mm",
        "spacing_m",
        "slope_deg",
        "uneven",
        "moment_kNm",
        "tie_kN",
        "anchor_kN",
        "confirmed",
        "layers",
    )
)
SOIL_LAYER = Form(
    (
        "top_m",
        "unit_kN_per_m3",
        "submerged_kN_per_m3",
        "friction_deg",
        "cohesion_kPa",
        "active_wall_deg",
        "passive_wall_deg",
        "m_kN_m4",
    )
)

# What a recheck is made from.
RECHECK_INPUTS = Form(("design", "readings"), parts={"design": BENT_DESIGN})
