"""A recheck's inputs, as release 0.1.0 hashed them. Never edit a form, or add a field to one.

The values under `unless` were the defaults then. They stay as they are, even if a default changes.
"""

from wharfsite.freezing import Form

SECTION = Form(
    ("name",),
    unless={
        "head": "fixed",
        "E_MPa": None,
        "wall_mm": None,
        "EI_kNm2": None,
        "GJ_kNm2": None,
        "on_rock": False,
        "ultimate_kN": None,
        "soil_factor": 130.0,
        "flexibility_m_per_kN": None,
        "bending_length_m": None,
        "compression_kN": None,
        "uplift_kN": None,
        "moment_kNm": None,
        "surround_mm": None,
        "shaft_kNm": None,
    },
)
PLACEMENT = Form(
    unless={
        "offset_a_mm": 0.0,
        "offset_b_mm": 0.0,
        "rake": None,
        "direction_deg": None,
        "provisional": False,
        "lean_unknown": False,
    }
)
PILE = Form(
    ("name", "kind", "size_mm", "a_m", "b_m", "cutoff_level_m"),
    unless={
        "rake": 0.0,
        "direction_deg": 0.0,
        "toe_level_m": None,
        "mudline_m": None,
        "bending_length_m": None,
        "section": None,
        "placement": None,
    },
    parts={"section": SECTION, "placement": PLACEMENT},
)
CROSS_BEAM = Form(
    ("start_b_m", "length_m", "axis_level_m", "width_mm", "height_mm", "E_MPa"),
    unless={
        "EA_kN": None,
        "EI_vertical_kNm2": None,
        "EI_lateral_kNm2": None,
        "GJ_kNm2": None,
        "sagging_kNm": None,
        "hogging_kNm": None,
        "shear_kN": None,
        "torsion_kNm": None,
        "no_caps": False,
        "structure": "beam",
        "middle_sagging_kNm": None,
        "middle_hogging_kNm": None,
        "service_sagging_kNm": None,
        "service_hogging_kNm": None,
        "sway_mm": None,
    },
)
DECK_SUPPORT = Form(("b_m", "twist_kNm_per_rad"))
LOAD = Form(
    ("name", "kind", "b_m"),
    unless={
        "action": "",
        "to_b_m": None,
        "down_kN_per_m": None,
        "down_kN": None,
        "along_kN": None,
        "moment_kNm": None,
        "travel_m": None,
        "either_way": False,
        "in_one_piece": False,
        "exclusive": "",
        "situation": "",
        "water_level": "",
        "shared": False,
        "level_m": None,
        "off_line_m": None,
        "along_a_kN": None,
    },
)
CAP = Form(
    ("name", "b_m", "length_mm", "width_mm", "height_mm"),
    unless={
        "embedment_mm": 0.0,
        "As_b_mm2": None,
        "As_a_mm2": None,
        "fy_MPa": None,
        "h0_mm": None,
        "fc_MPa": None,
        "cross_seat_mm": None,
        "cross_force_mm": None,
        "long_width_mm": None,
        "long_seat_mm": None,
        "long_force_mm": None,
        "base_ratio": 1.0,
        "core_ratio": 1.0,
        "mesh_ratio": 0.0,
        "uniform_bearing": False,
        "joint_level_m": None,
        "compression_kN": None,
        "tension_kN": None,
        "moment_kNm": None,
    },
)
FRAME_MEMBER = Form(
    ("name", "from_b_m", "from_level_m", "to_b_m", "to_level_m", "width_mm", "depth_mm", "E_MPa"),
    unless={
        "weight_kN_per_m": 0.0,
        "wall_mm": None,
        "on_pile": False,
        "braced": False,
        "compression_kN": None,
        "tension_kN": None,
        "in_plane_kNm": None,
        "out_of_plane_kNm": None,
        "torsion_kNm": None,
        "shear_kN": None,
    },
)
LONG_LOAD = Form(
    ("name", "kind"),
    unless={"action": "", "down_kN_per_m": None, "down_kN": None, "at_m": 0.0, "situation": "", "exclusive": ""},
)
LONG_BEAM = Form(
    ("name", "b_m", "bearing", "width_mm", "height_mm", "E_MPa"),
    unless={
        "loads": (),
        "overhang_m": 0.0,
        "flat_slab": False,
        "EI_kNm2": None,
        "sagging_kNm": None,
        "hogging_kNm": None,
        "shear_kN": None,
        "middle_sagging_kNm": None,
        "middle_hogging_kNm": None,
        "deflection_mm": None,
    },
    parts={"loads": LONG_LOAD},
)
SEAT = Form(("beam", "a_m", "flexibility_m_per_kN"), unless={"cap_m": 0.0})
NEIGHBOUR = Form(
    ("name", "a_m"),
    unless={"stiffness_kN_per_m": None, "seats": (), "built_seats": None},
    parts={"seats": SEAT, "built_seats": SEAT},
)
DECK_SEGMENT = Form(("name", "bents"), unless={"joint_a_m": None, "joint_kN": None}, parts={"bents": NEIGHBOUR})
CHANGE = Form(("cap", "key", "value"))
ADDED_PILE = Form(("name",), unless={"cap": None}, parts={"cap": CAP})
REMEDY = Form(unless={"changes": (), "added": ()}, parts={"changes": CHANGE, "added": ADDED_PILE})
BENT_DESIGN = Form(
    ("name", "a_m", "piles"),
    unless={
        "safety_class": 2,
        "m_kN_m4": None,
        "eta": None,
        "beam": None,
        "deck_supports": (),
        "loads": (),
        "caps": (),
        "members": (),
        "long_beams": (),
        "deck": (),
        "remedy": None,
    },
    parts={
        "piles": PILE,
        "beam": CROSS_BEAM,
        "deck_supports": DECK_SUPPORT,
        "loads": LOAD,
        "caps": CAP,
        "members": FRAME_MEMBER,
        "long_beams": LONG_BEAM,
        "deck": DECK_SEGMENT,
        "remedy": REMEDY,
    },
)
