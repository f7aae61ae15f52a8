"""A network's inputs, as release 0.1.0 hashed them. Never edit a form, or add a field to one."""

from wharfsite.freezing import Form

ROLE = Form(name="Role", members={"fixed": "FIXED", "unknown": "UNKNOWN", "datum": "DATUM"})
POINT = Form(("name", "x", "y", "z", "plane", "height"), parts={"plane": ROLE, "height": ROLE}, name="Point")
KIND = Form(
    name="Kind",
    members={
        "direction": "DIRECTION",
        "angle": "ANGLE",
        "azimuth": "AZIMUTH",
        "distance": "DISTANCE",
        "slope-distance": "SLOPE",
        "zenith-angle": "ZENITH",
        "height-difference": "LEVEL",
        "trigonometric-height": "TRIG",
        "baseline-x": "DX",
        "baseline-y": "DY",
        "baseline-z": "DZ",
        "coordinate-x": "X",
        "coordinate-y": "Y",
        "coordinate-z": "Z",
    },
)
OBSERVATION = Form(
    (
        "kind",
        "at",
        "to",
        "value",
        "sigma",
        "series",
        "back",
        "instrument_height_m",
        "target_height_m",
        "length_km",
        "setups",
        "group",
        "covariances",
        "place",
    ),
    parts={"kind": KIND},
    name="Observation",
)
PRECISION = Form(
    (
        "direction_sec",
        "zenith_sec",
        "distance_mm",
        "distance_ppm",
        "centring_mm",
        "level_mm_per_root_km",
        "level_mm_per_setup",
        "by_setups",
    ),
    name="Precision",
)
EARTH = Form(("refraction", "height_m", "to_grid"), name="Earth")
REDUCTION = Form(name="Reduction", members={"none": "NONE", "plane": "PLANE", "heights": "HEIGHTS"})
NETWORK = Form(
    ("points", "observations", "precision", "earth", "reduction", "mean_distances", "a_priori", "cautious", "axes"),
    parts={
        "points": POINT,
        "observations": OBSERVATION,
        "precision": PRECISION,
        "earth": EARTH,
        "reduction": REDUCTION,
    },
    name="Network",
)
CONDITIONS = Form(("precision", "earth", "datum_m"), parts={"precision": PRECISION, "earth": EARTH}, name="Conditions")
METHOD = Form(
    name="Method",
    members={
        "triangulation": "TRIANGULATION",
        "edm-traverse": "EDM_TRAVERSE",
        "taped-traverse": "TAPED_TRAVERSE",
        "spatial": "SPATIAL",
        "levelling": "LEVELLING",
        "trigonometric": "TRIGONOMETRIC",
    },
)
STANDARD = Form(("method", "grade", "weakest_mm"), parts={"method": METHOD}, name="Standard")
INPUTS = Form(
    ("network", "conditions", "standard", "excluded", "notes", "earlier"),
    parts={"network": NETWORK, "conditions": CONDITIONS, "standard": STANDARD, "excluded": OBSERVATION},
    name="Inputs",
)
