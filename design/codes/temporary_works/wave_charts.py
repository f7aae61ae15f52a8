"""Stand-ins for the lost charts of 11.2.1. All are unconfirmed.

α, β, γP and γM sample a third party's curve fits to the charts of JTS 145-2015. The crest is that of Fenton's
stream-function waves. Rows are H/d and columns d/L.
"""

from design.codes.lookup import across, between

_DEPTHS = (0.04, 0.06, 0.08, 0.10, 0.15, 0.20, 0.25, 0.30, 0.35)
_DRAG = {
    "α": {
        0.1: (None, None, None, 1.18, 1.09, 1.06, 1.04, 1.03, 1.02),
        0.2: (None, 1.62, 1.47, 1.35, 1.19, 1.12, 1.09, 1.05, 1.04),
        0.3: (2.15, 1.85, 1.64, 1.49, 1.30, 1.23, 1.16, 1.08, 1.08),
        0.4: (2.30, 2.04, 1.85, 1.71, 1.47, 1.30, 1.20, None, None),
        0.5: (2.43, 2.21, 2.03, 1.89, 1.61, 1.40, 1.27, None, None),
        0.6: (2.57, 2.39, 2.23, 2.10, 1.80, 1.54, None, None, None),
        0.7: (2.74, 2.61, 2.49, 2.36, 2.01, 1.71, None, None, None),
    },
    "β": {
        0.1: (None, None, None, 1.21, 1.12, 1.07, 1.03, 1.01, 1.01),
        0.2: (None, 1.91, 1.64, 1.46, 1.24, 1.13, 1.13, None, None),
        0.3: (2.59, 2.23, 1.94, 1.72, 1.37, 1.21, 1.13, 1.08, 1.06),
        0.4: (2.86, 2.55, 2.27, 2.03, 1.57, 1.30, 1.20, None, None),
        0.5: (3.14, 2.87, 2.59, 2.31, 1.75, 1.44, 1.32, None, None),
        0.6: (3.52, 3.25, 2.94, 2.62, 1.96, 1.63, None, None, None),
        0.7: (3.90, 3.68, 3.37, 3.01, 2.20, 1.80, None, None, None),
    },
}
_SHALLOWS = (0.04, 0.06, 0.08, 0.10, 0.125, 0.15, 0.175, 0.20)
_INERTIA = {
    "γP": (2.43, 1.87, 1.49, 1.25, 1.08, 1.01, 0.94, 0.82),
    "γM": (2.72, 2.10, 1.67, 1.38, 1.18, 1.08, 1.01, 0.91),
}
_CREST_DEPTHS = (0.04, 0.06, 0.08, 0.10, 0.15, 0.20, 0.30, 0.50)
_CREST = {
    0.1: (0.72, 0.63, 0.58, 0.56, 0.54, 0.53, 0.53, 0.54),
    0.2: (0.79, 0.71, 0.65, 0.61, 0.57, 0.56, 0.56, 0.59),
    0.3: (0.83, 0.76, 0.70, 0.66, 0.61, 0.59, 0.60, None),
    0.4: (0.85, 0.79, 0.74, 0.70, 0.64, 0.63, 0.65, None),
    0.5: (0.87, 0.82, 0.77, 0.73, 0.68, 0.67, None, None),
    0.6: (0.89, 0.84, 0.80, 0.76, None, None, None, None),
    0.7: (0.90, None, None, None, None, None, None, None),
}


def suggested(symbol: str, height_m: float, depth_m: float, length_m: float) -> float | None:
    """One of the four factors, or "η" for the crest in m. None for a wave that the tables do not cover.

    A wave lower than the first row takes that row.
    """
    if symbol in _INERTIA:
        by_depth = dict(zip(_SHALLOWS, _INERTIA[symbol], strict=True))
        return max(between(by_depth, depth_m / length_m), 1.0)
    depth_m = min(depth_m, length_m / 2)  # a deeper bed is not felt
    height_over_depth = height_m / depth_m
    depth_over_length = depth_m / length_m
    if height_over_depth > max(_CREST):
        return None
    if symbol in _DRAG:
        return across(_DRAG[symbol], _DEPTHS, height_over_depth, depth_over_length)
    crest_over_height = across(_CREST, _CREST_DEPTHS, height_over_depth, depth_over_length)
    if crest_over_height is None:
        return None
    return crest_over_height * height_m
