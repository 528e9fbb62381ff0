"""The limits of ISO 1328-1 and DIN 3967, in millimetres."""

from bisect import bisect_left
from math import ceil, hypot, sqrt

DEVIATIONS = (
    *("profile_total", "profile_form", "profile_slope"),
    *("helix_total", "helix_form", "helix_slope"),
    *("single_pitch", "cumulative_pitch", "runout"),
)
OPTIONAL_IN_1995 = ("profile_form", "profile_slope", "helix_form", "helix_slope", "runout")

_DIN_DIAMETERS = (10, 50, 125, 280, 560, 1000)
_DIN_ALLOWANCES = {
    "b": (70, 95, 125, 170, 230, 310),
    "cd": (40, 54, 70, 95, 130, 175),
    "e": (22, 30, 40, 56, 75, 100),
    "f": (10, 14, 19, 26, 35, 48),
    "h": (0, 0, 0, 0, 0, 0),
}
_DIN_TOLERANCES = {
    25: (20, 30, 40, 50, 60, 80),
    26: (30, 50, 60, 80, 100, 130),
    27: (50, 80, 100, 130, 160, 200),
}


def class_limits(edition, grade, m, d, b):
    """`m` is the normal module, `d` the reference diameter and `b` the face width."""
    at_class_5 = _edition_2013(m, d, b) if edition == 2013 else _edition_1995(m, d, b)
    values = (_rounded(value * sqrt(2) ** (grade - 5)) / 1000 for value in at_class_5)
    return dict(zip(DEVIATIONS, values, strict=True))


def din_3967(series, letters, d):
    row = bisect_left(_DIN_DIAMETERS, d)
    upper = -_DIN_ALLOWANCES[letters][row]
    return (upper - _DIN_TOLERANCES[series][row]) / 1000, upper / 1000


def _edition_2013(m, d, b):
    profile = (0.55 * m + 5, 0.4 * m + 0.001 * d + 4)
    helix = (0.07 * sqrt(d) + 0.45 * sqrt(b) + 4, 0.05 * sqrt(d) + 0.35 * sqrt(b) + 4)
    single, cumulative = 0.001 * d + 0.4 * m + 5, 0.002 * d + 0.55 * sqrt(d) + 0.7 * m + 12
    return hypot(*profile), *profile, hypot(*helix), *helix, single, cumulative, 0.9 * cumulative


def _edition_1995(m, d, b):
    m = _step_mean(m, (0.5, 2, 3.5, 6, 10, 16))
    root_d = sqrt(_step_mean(d, (5, 20, 50, 125, 280, 560, 1000)))
    root_b = sqrt(_step_mean(b, (4, 10, 20, 40, 80, 160, 250, 400)))
    helix_part = 0.07 * root_d + 0.45 * root_b + 3
    return (
        3.2 * sqrt(m) + 0.22 * root_d + 0.7,
        2.5 * sqrt(m) + 0.17 * root_d + 0.5,
        2 * sqrt(m) + 0.14 * root_d + 0.5,
        0.1 * root_d + 0.63 * root_b + 4.2,
        helix_part,
        helix_part,
        0.3 * (m + 0.4 * root_d) + 4,
        0.3 * m + 1.25 * root_d + 7,
        0.24 * m + root_d + 5.6,
    )


def _step_mean(value, steps):
    upper = max(bisect_left(steps, value), 1)
    return sqrt(steps[upper - 1] * steps[upper])


def _rounded(micrometres):
    step = 1 if micrometres > 10 else 0.5 if micrometres >= 5 else 0.1
    return step * ceil(micrometres / step - 0.5)
