"""The sizes and angles that could explain the evidence, each weighed by how usual it is."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import acos, asin, atan, cos, degrees, hypot, pi, radians, sin, sqrt, tan

from gearwright.metrology.identification.drawing import Drawing, proportions
from gearwright.metrology.identification.equivalents import equivalent
from gearwright.metrology.identification.evidence import Evidence
from gearwright.metrology.identification.standards import (
    PRESSURE_ANGLES,
    SIZES,
    agreement,
    module_of_size,
    ordinary_slope,
    round_angles,
)

USUAL_ROLL = 4.5  # modules of roll length on a usual flank
_ODD_ANGLE = 0.001  # weight for each degree of a pressure angle that is no round number
_ODD_MODULE = 0.1  # weight for each unit of the logarithm of a module that is in no series
_ODD_HELIX = 0.004  # weight for each degree
_ASYMMETRIC = 0.1
_TRANSVERSE = 0.15  # weight of a size in the transverse section, against the normal one
_AXIAL_KEYS = {"module": "axial_module", "circular_pitch": "axial_pitch"}
_WORM = 8  # starts, below which a steep helix may have an axial size


def weight_of(evidence: Evidence) -> float:
    """How well any usual drawing explains the evidence."""
    return sum(weight for weight, _ in weighed_drawings(evidence))


def weighed_drawings(evidence: Evidence) -> list[tuple[float, Drawing]]:
    """The drawings that agree with what the user has given, likeliest first."""
    if evidence.is_guess:
        drawings = list(_guesses(evidence))
    else:
        drawings = [*_standard_sizes(evidence), *_odd_sizes(evidence), *_given_sizes(evidence)]
    weighed = [
        (each.weight * proportions(evidence, each), each)
        for each in drawings
        if each.agrees(evidence)
    ]
    return sorted((pair for pair in weighed if pair[0] > 0), key=lambda pair: -pair[0])


def fits(evidence: Evidence, drawing: Drawing) -> bool:
    return not evidence.is_guess and drawing.misfit <= 2 * hypot(*_widths(evidence, drawing.module))


def _widths(evidence: Evidence, module: float) -> tuple[float, float]:
    """Relative errors of the base pitch: of the measurement, and of an ordinary gear."""
    ordinary = ordinary_slope(module, module * evidence.teeth) / (USUAL_ROLL * module)
    return max(evidence.relative_uncertainty, 1e-6), ordinary


def _helices(evidence: Evidence, module: float) -> list[tuple[float, float]]:
    """Helix angles that give the measured lead with this module, and their weights."""
    if not evidence.twist:
        return [(0.0, 1.0 if evidence.twist is None else 100.0)]
    sine = evidence.twist * evidence.teeth * module / 2
    if abs(sine) > 0.9998:
        return []
    per_twist = degrees(evidence.teeth * module / 2 / cos(asin(sine)))
    return [_rounded_helix(evidence, degrees(asin(sine)), per_twist, module)]


def _rounded_helix(
    evidence: Evidence, helix: float, per_twist: float, module: float
) -> tuple[float, float]:
    uncertainty = max(evidence.twist_uncertainty * per_twist, 1e-5)
    ordinary = degrees(0.012 / (evidence.height_measured or 10 * module))
    half = round(2 * helix) / 2
    usual = 0.04 if half % 5 == 0 else 0.012 if half.is_integer() else 0.002
    rounded = usual * agreement([helix - half], uncertainty, ordinary) if half else 0.0
    rarity = 1 if abs(helix) < 36 or evidence.teeth < _WORM else 0.2
    return half if rounded > _ODD_HELIX else round(helix, 6), rarity * (rounded + _ODD_HELIX)


def _standard_sizes(evidence: Evidence) -> Iterator[Drawing]:
    for key, value, usual in SIZES:
        module = module_of_size(key, value)
        for helix, weight in _helices(evidence, module):
            yield from _with_angles(evidence, (key, value), module, helix, usual * weight)
        if evidence.twist is None:
            yield from _unseen_helices(evidence, (key, value), module, usual)
        elif evidence.twist:
            yield from _transverse(evidence, (f"transverse_{key}", value), _TRANSVERSE * usual)
            if evidence.teeth < _WORM and key in _AXIAL_KEYS:
                yield from _axial(evidence, (_AXIAL_KEYS[key], value), usual)


def _with_angles(
    evidence: Evidence, size: tuple[str, float], module: float, helix: float, weight: float
) -> Iterator[Drawing]:
    """The drawings of this normal module and helix angle."""
    bases = evidence.base_modules(evidence.twist or 0)
    for angles, fit, misfit, standard in _angles(evidence, bases, module):
        yield Drawing(size, module, angles, helix, weight * fit, standard, misfit)


def _transverse(evidence: Evidence, size: tuple[str, float], usual: float) -> Iterator[Drawing]:
    """With d = z m_t, the lead gives tan β = π d / p_z. The pressure angle is in either section."""
    transverse = module_of_size(*size)
    radius = evidence.teeth * transverse / 2
    beta = atan((evidence.twist or 0) * radius)
    if not radians(3) < abs(beta) < radians(50):  # under 3° the sections hardly differ
        return
    per_twist = degrees(radius * cos(beta) ** 2)
    helix, weight = _rounded_helix(evidence, degrees(beta), per_twist, transverse)
    cos_beta = cos(radians(helix))
    module = transverse * cos_beta
    yield from _with_angles(evidence, size, module, helix, usual * weight / 2)
    for stated, fit, misfit, standard in _angles(evidence, evidence.base_modules(0), transverse):
        if standard:
            angles = tuple(degrees(atan(tan(radians(angle)) * cos_beta)) for angle in stated)
            yield Drawing(size, module, angles, helix, usual * weight * fit, True, misfit, stated)


def _axial(evidence: Evidence, size: tuple[str, float], usual: float) -> Iterator[Drawing]:
    """A worm's lead is π z m_x. Its reference circle is free, and taken m_x under the tips."""
    axial, twist = module_of_size(*size), evidence.twist or 0
    offset = abs(twist) * evidence.teeth * axial / 2 - 1
    diameter = evidence.tip_diameter - 2 * axial if evidence.tip_diameter else None
    diameter = round(diameter or evidence.flank_diameter or 0, 2)
    if abs(offset) > 0.005 or diameter < 2 * evidence.teeth * axial:
        return
    beta = atan(diameter / (evidence.teeth * axial))
    per_degree = pi / 180 / tan(beta)  # of the helix angle, in the logarithm of the lead
    weight = (
        usual
        * per_degree
        * agreement([offset], evidence.twist_uncertainty / abs(twist) + 1e-6, 1e-3)
    )
    helix = round(degrees(beta), 6) * (1 if twist > 0 else -1)
    yield from _with_angles(evidence, size, axial * sin(beta), helix, weight)


def _given_sizes(evidence: Evidence) -> Iterator[Drawing]:
    """The drawings that follow from the user's one assumption, however unusual they are."""
    if not evidence.given:
        return
    lead = 2 * pi / evidence.twist if evidence.twist else None
    bases = [base for base in evidence.base_diameters if base]
    ((key, value),) = evidence.given.items()
    if key == "pressure_angle" and value in PRESSURE_ANGLES and _apart(bases) < 1e-3:
        return  # among the odd sizes
    for base in {sum(bases) / len(bases), *(bases if _apart(bases) > 1e-3 else ())}:
        flank = equivalent(evidence.teeth, base, lead, **evidence.given)
        module = round(flank.module, 6)
        size = (key, value) if key == "diametral_pitch" else ("module", module)
        helix = value if key == "helix_angle" else round(flank.helix_angle, 6)
        weight = _ODD_MODULE * (_ODD_HELIX if lead else _helices(evidence, module)[0][1]) / 100
        for drawing in _with_angles(evidence, size, module, helix, weight):
            if key == "pressure_angle":
                angles = tuple(value if abs(a - value) < 1e-3 else a for a in drawing.angles)
                drawing = replace(drawing, angles=angles)
            yield replace(drawing, standard=False)


def _guesses(evidence: Evidence) -> Iterator[Drawing]:
    """The sizes that put the tips near d_a = d + 2 m. Nothing shows the pressure angle."""
    given = evidence.given or {}
    sizes = [(key, given[key], 1.0) for key in ("module", "diametral_pitch") if key in given]
    for key, value, usual in sizes or SIZES:
        module = module_of_size(key, value)
        helices = _helices(evidence, module)
        for helix, _ in [(given["helix_angle"], 1)] if "helix_angle" in given else helices:
            angles = (given.get("pressure_angle", 20),)
            yield Drawing((key, value), module, angles, helix, usual / module, True)


def _angles(
    evidence: Evidence, bases: list[float], module: float
) -> Iterator[tuple[tuple[float, ...], float, float, bool]]:
    """Pressure angles for each flank, their weight, their misfit, and whether they are standard."""
    if not (cos(radians(50)) < min(bases) / module and max(bases) / module < cos(radians(8))):
        return
    exact = [degrees(acos(base / module)) for base in bases]
    widths = _widths(evidence, module)
    for choice in product(*(round_angles(angle) for angle in exact)):
        angles, weights = zip(*choice, strict=True)
        offsets = [b / (module * cos(radians(a))) - 1 for b, a in zip(bases, angles, strict=True)]
        usual = weights[0] if len(set(angles)) == 1 else _ASYMMETRIC * weights[0] * weights[1]
        standard = all(angle in PRESSURE_ANGLES for angle in angles)
        yield angles, usual * agreement(offsets, *widths), max(map(abs, offsets)), standard
    free = [_ODD_ANGLE * degrees(1 / tan(radians(angle))) for angle in exact]
    if len(bases) == 2:
        yield tuple(round(a, 5) for a in exact), _ASYMMETRIC * free[0] * free[1], 0.0, False
    mean = degrees(acos(sum(bases) / len(bases) / module))
    yield (round(mean, 5),), free[0] * _alike(evidence, bases, module), _apart(bases), False


def _apart(bases: list[float]) -> float:
    return (max(bases) - min(bases)) / sum(bases)


def _alike(evidence: Evidence, bases: list[float], module: float) -> float:
    """The density of the flanks' difference, if they were meant to be the same."""
    if len(bases) == 1:
        return 1.0
    return agreement([sqrt(2) * _apart(bases)], *_widths(evidence, module)) / sqrt(2)


def _unseen_helices(
    evidence: Evidence, size: tuple[str, float], module: float, usual: float
) -> Iterator[Drawing]:
    """Helical gears of standard tools that have the one transverse section that was measured."""
    bases = evidence.base_modules(0)
    for angle, weight in PRESSURE_ANGLES.items():
        cosine = module * cos(radians(angle)) * len(bases) / sum(bases)  # of the base helix angle
        sine = sqrt(max(1 - cosine**2, 0)) / cos(radians(angle))
        if 0.08 < sine < 0.71:
            helix = asin(sine)
            density = 0.01 * degrees(1 / tan(helix)) * _alike(evidence, bases, module)
            whole, rounded = usual * weight * density, round(degrees(helix), 5)
            yield Drawing(size, module, (angle,), rounded, whole, True, _apart(bases))


def _odd_sizes(evidence: Evidence) -> Iterator[Drawing]:
    """A standard pressure angle with whatever module that takes."""
    bases = evidence.base_modules(evidence.twist or 0)
    for angle, usual in PRESSURE_ANGLES.items():
        module = round(sum(bases) / len(bases) / cos(radians(angle)), 6)
        if module < 0.01:
            continue
        alike = _ODD_MODULE * usual * _alike(evidence, bases, module)
        options: list[tuple[tuple[float, ...], float, float, float]]
        options = [((angle,), module, alike, _apart(bases))]
        if _apart(bases) > 1e-3:
            module = round(max(bases) / cos(radians(angle)), 6)
            angles = tuple(round(degrees(acos(base / module)), 4) for base in bases)
            other = _ODD_ANGLE * degrees(1 / tan(radians(max(angles))))
            options.append((angles, module, _ODD_MODULE * usual * _ASYMMETRIC * other, 0.0))
        for angles, module, fit, misfit in options:
            for helix, weight in _helices(evidence, module):
                yield Drawing(
                    ("module", module), module, angles, helix, fit * weight, False, misfit
                )
