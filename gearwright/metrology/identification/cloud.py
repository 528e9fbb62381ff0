"""Identify a gear from unordered points on its teeth."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import hypot, pi, sqrt

import numpy as np
from numpy.typing import ArrayLike

from gearwright import validate
from gearwright.errors import GearError
from gearwright.geometry.dimensions import MAX_LENGTH, MAX_TEETH
from gearwright.geometry.piece import Reals
from gearwright.metrology.identification import counting, layout
from gearwright.metrology.identification.axis import Frame, likely_axes, z_axis
from gearwright.metrology.identification.candidates import ranked
from gearwright.metrology.identification.drawings import weight_of
from gearwright.metrology.identification.evidence import Evidence
from gearwright.metrology.identification.flanks import (
    ON_FLANKS,
    ROUGHEST,
    fitted_flanks,
    mean_twist,
)
from gearwright.metrology.identification.helicoid import Cloud, module_of
from gearwright.metrology.identification.refine import Fit
from gearwright.metrology.identification.repetition import likely_counts
from gearwright.metrology.identification.result import Axis, FlankFit, Identification, hand_of
from gearwright.results import Check, PerFlank

MAX_FITTED = 20_000
"""A larger cloud is sampled at random, the same way on every run."""
_ALL_ROUND = 0.6  # share of the teeth that must be seen, for an axis that was found to be trusted


@dataclass(frozen=True, eq=False)
class _Found:
    """Flanks about one axis. `fitted` is `cloud`, or a herringbone's lower half."""

    frame: Frame
    cloud: Cloud
    fitted: Cloud
    readings: list[list[Fit]]
    notes: list[str]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in _checks(self.readings[0], self.fitted))


def identify(
    points: ArrayLike,
    teeth: int | None = None,
    *,
    internal: bool | None = None,
    probe_diameter: float | None = None,
    face_width: float | None = None,
    assume: Mapping[str, float] | None = None,
) -> Identification:
    """Base diameters, lead and likely drawings, from rows of x, y, z in millimetres.

    Clocking and order are free, and so is the axis if the teeth were scanned all round; otherwise
    it must be Z. Without `teeth` they are counted. With `probe_diameter` the points are ball
    centres. If `internal` is not given, the body or the tips and roots decide it. The candidates
    keep the one keyword of `equivalent` that is in `assume`. Raises GearError if no flank is found.
    """
    if teeth is not None:
        teeth = validate.whole("teeth", teeth, 1, MAX_TEETH)
    if probe_diameter is not None:
        validate.number("probe_diameter", probe_diameter, 0, MAX_LENGTH, "mm")
    random = np.random.default_rng(0)
    rows, total = _sampled(points, random)
    found = _located(rows, teeth, random)
    cloud, lower, readings, notes = found.cloud, found.fitted, found.readings, found.notes
    ball, other_teeth = (probe_diameter or 0) / 2, []
    if teeth is None:
        readings, other_teeth, remark = _counted(readings, lower, bool(internal), ball)
        notes = [remark]
    ring = _kind(internal, _looks_internal(readings[0], lower, ball), notes)
    weighed = [(_evidence(each, lower, ring, ball, face_width), each) for each in readings]
    evidence, fits = max(weighed, key=lambda reading: weight_of(reading[0]))
    others = [other.twist for other, _ in weighed if other is not evidence]
    if lower is not cloud:
        height = float(np.ptp(layout.beside(fits[0], cloud).height))
        evidence = replace(evidence, herringbone=True, height_measured=height)
        notes.append("A herringbone gear: the results are those of its lower half.")
    if axis := _axis(found.frame):
        notes.append(
            "The gear's axis is not the Z axis, and was found from the teeth. Drive and coast "
            "flank are named as seen from where its direction points."
        )
    candidates, ranking, remarks = ranked(replace(evidence, given=assume))
    drive, coast = _named(fits, ring)
    twist = evidence.twist
    return Identification(
        teeth=evidence.teeth,
        internal=ring,
        base_diameter=PerFlank(*evidence.base_diameters),
        base_diameter_uncertainty=PerFlank(
            *(2 * fit.radius_uncertainty if fit else None for fit in (drive, coast))
        ),
        lead=2 * pi / twist if twist else None,
        lead_uncertainty=2 * pi * evidence.twist_uncertainty / twist**2 if twist else None,
        hand=hand_of(twist),
        other_leads=tuple(2 * pi / other for other in others if other),
        tip_diameter=evidence.tip_diameter,
        root_diameter=evidence.root_diameter,
        points=total,
        points_sampled=len(cloud),
        flanks=PerFlank(*(_described(fit, twist) if fit else None for fit in (drive, coast))),
        candidates=candidates,
        ranking=ranking,
        checks=_checks(fits, lower),
        notes=(*notes, *_notes(fits, twist, bool(others)), *remarks),
        other_teeth=tuple(other_teeth),
        axis=axis,
    )


def _sampled(points: ArrayLike, random: np.random.Generator) -> tuple[Reals, int]:
    try:
        rows = np.asarray(points, dtype=float)
    except (TypeError, ValueError) as error:
        raise GearError("points must be rows of three numbers: x, y and z.") from error
    if rows.ndim != 2 or rows.shape[1] != 3 or len(rows) < 10:
        raise GearError(f"At least 10 points of x, y and z are needed, got shape {rows.shape}.")
    if not (np.abs(rows) <= MAX_LENGTH).all():
        raise GearError(f"Every coordinate must be a finite number within {MAX_LENGTH:g} mm.")
    return rows[random.choice(len(rows), min(len(rows), MAX_FITTED), replace=False)], len(rows)


def _located(points: Reals, teeth: int | None, random: np.random.Generator) -> _Found:
    """The flanks about the first axis that passes the checks; failing that, the best attempt."""
    failed: list[_Found] = []
    errors: list[GearError] = []
    for frame in _frames(points):
        try:
            found = _about(frame, points, teeth, random)
        except GearError as error:
            errors.insert(0 if isinstance(error, counting.WrongCount) else len(errors), error)
            continue
        fit = found.readings[0][0]
        seen = len(np.unique(fit.flank.tooth(fit.used))) / fit.flank.teeth
        if _axis(frame) and seen < _ALL_ROUND:
            continue
        if found.passed:
            return found
        failed.append(found)
    if failed:
        return max(failed, key=lambda each: layout.share_on_flanks(each.readings[0], each.fitted))
    raise errors[0]


def _frames(points: Reals) -> Iterator[Frame]:
    """The Z axis comes first, unless the points lie to one side of it and do not repeat."""
    given = z_axis(points)
    cloud = given.cloud(points[:2000])
    repeats = max((share for _, share in likely_counts(cloud, 1)), default=0)
    plausible = repeats > 0.15 or abs(np.exp(1j * cloud.angle).mean()) < 0.05
    if plausible:
        yield given
    yield from likely_axes(points)
    if not plausible:
        yield given


def _about(frame: Frame, points: Reals, teeth: int | None, random: np.random.Generator) -> _Found:
    cloud = frame.cloud(points)
    if teeth is not None:
        return _Found(frame, cloud, *fitted_flanks(cloud, teeth, random))
    waiting, tried, failed = list(counting.first_counts(cloud)), set(), []
    while waiting and len(tried) < 6:
        if (count := waiting.pop(0)) in tried:
            continue
        tried.add(count)
        try:
            found = _Found(frame, cloud, *fitted_flanks(cloud, count, random))
        except GearError as error:
            waiting[:0] = [error.better] if isinstance(error, counting.WrongCount) else []
            continue
        if found.passed:
            return found
        failed.append(found)
    if failed:
        return max(failed, key=lambda each: layout.share_on_flanks(each.readings[0], each.fitted))
    raise GearError(
        "No involute teeth were found to count. Unless they were scanned all round, the gear's "
        "axis must be the Z axis. Check that, or count the teeth and give --teeth."
    )


def _axis(frame: Frame) -> Axis | None:
    if not frame.origin[:2].any() and frame.vectors[2, 2] == 1:
        return None
    return Axis(tuple(frame.origin.tolist()), tuple(frame.vectors[2].tolist()))


def _counted(
    readings: list[list[Fit]], cloud: Cloud, ring: bool, ball: float
) -> tuple[list[list[Fit]], list[int], str]:
    """The readings under the count with the likeliest drawing, the other counts, and a note."""
    options = counting.possible_counts(readings[0])
    if len(options) > 1:
        options.sort(key=lambda fits: -weight_of(_evidence(fits, cloud, ring, ball, None)))
    teeth, *others = (fits[0].flank.teeth for fits in options)
    if teeth != readings[0][0].flank.teeth:
        readings = options[:1]
    seen = len(np.unique(options[0][0].flank.tooth(options[0][0].used)))
    if others:
        note = (
            f"The tooth count is unsure: the points lie on only {seen} of the teeth. {teeth} has "
            f"the likeliest drawing, but {', '.join(map(str, others[:5]))} would fit too. "
            "Count the teeth, and give --teeth."
        )
    elif seen < teeth:
        note = (
            f"The count of {teeth} follows from the spacing of only {seen} of the teeth, and is "
            "unsure if the axis is. Count them to be certain."
        )
    else:
        note = f"Teeth or starts counted: {teeth}."
    return readings, others[:5], note


def _looks_internal(fits: Sequence[Fit], cloud: Cloud, ball: float) -> bool | None:
    """By the body, or else by fillets and by the root being farther from the pitch line than the tip.

    A tip chamfer passes for a fillet, and wear moves the pitch line, so a ring needs both signs.
    """
    seen = layout.body_outside(fits, cloud)
    if seen is not None or None in layout.land_radii(fits, cloud):
        return seen
    outer, inner = (weight_of(_evidence(fits, cloud, ring, ball, None)) for ring in (False, True))
    fillets = layout.fillets_outside(fits, cloud)
    if fillets is None:
        return False if outer > 20 * inner else None
    agreed = inner > 3 * outer if fillets else 3 * outer > inner
    return fillets if agreed else None


def _kind(stated: bool | None, seen: bool | None, notes: list[str]) -> bool:
    if stated is not None:
        if seen is not None and seen != validate.flag("internal", stated):
            kind = "an internal" if seen else "an external"
            notes.append(f"The points off the flanks look like those of {kind} gear. Check that.")
        return validate.flag("internal", stated)
    if seen is None:
        notes.append(
            "These points cannot tell a tooth from a ring's tooth space, and the gear is taken "
            "as external. If it is a ring, say so with --internal."
        )
    elif seen:
        notes.append("The points off the flanks show that this is an internal gear.")
    return bool(seen)


def _named(fits: Sequence[Fit], ring: bool) -> tuple[Fit | None, Fit | None]:
    """The drive flank, which faces counter-clockwise, and the coast flank."""
    sides = {fit.flank.side: fit for fit in fits}
    return (sides.get(1), sides.get(-1)) if ring else (sides.get(-1), sides.get(1))


def _evidence(
    fits: Sequence[Fit], cloud: Cloud, ring: bool, ball: float, face_width: float | None
) -> Evidence:
    drive, coast = _named(fits, ring)
    twist, uncertainty = mean_twist(fits)
    used, sign = fits[0].used, -1 if ring else 1
    radius, height = float(np.quantile(used.radius, [0.02, 0.98]).mean()), np.median(used.height)
    tooth = None
    if drive and coast:
        radius = max(radius, *(fit.flank.base_radius for fit in fits))
        between = drive.flank.angle_at(radius, height) - coast.flank.angle_at(radius, height)
        # Ball centres lie on the same helicoid, turned by the ball's radius in the base tangent.
        bases = [fit.flank.base_radius for fit in fits]
        turned = ball * sum(hypot(1 / base, twist or 0) for base in bases)
        tooth = float((between - turned) % drive.flank.pitch)
    root, tip = layout.land_radii(fits, cloud)[::sign]
    bottom, top = layout.face_heights(fits[0])
    return Evidence(
        teeth=fits[0].flank.teeth,
        internal=ring,
        base_diameters=(
            2 * drive.flank.base_radius if drive else None,
            2 * coast.flank.base_radius if coast else None,
        ),
        relative_uncertainty=sqrt(
            np.mean([(max(fit.radius_uncertainty, fit.doubt) / fit.flank.base_radius) ** 2 for fit in fits])
        ),
        twist=twist,
        twist_uncertainty=uncertainty,
        flank_diameter=2 * radius,
        tooth_angle=tooth,
        tip_diameter=tip and 2 * (tip - sign * ball),
        root_diameter=root and 2 * (root - sign * ball),
        face_width=face_width,
        height_measured=None if twist is None else top - bottom,
    )


def _described(fit: Fit, twist: float | None) -> FlankFit:
    return FlankFit(
        points=len(fit.used),
        teeth=len(np.unique(fit.flank.tooth(fit.used))),
        diameters=(2 * float(fit.used.radius.min()), 2 * float(fit.used.radius.max())),
        scatter=fit.scatter,
        lead=2 * pi / fit.flank.twist if twist and fit.twist_uncertainty else None,
        form=fit.form,
    )


def _checks(fits: Sequence[Fit], cloud: Cloud) -> tuple[Check, ...]:
    module = module_of(fits[0].used, fits[0].flank.teeth)
    advice = "Check that the gear's axis is the Z axis, and the tooth count."
    checks = (
        Check.at_most(
            "scatter",
            max(fit.scatter for fit in fits),
            ROUGHEST * module,
            f"The points must lie close to involutes. {advice}",
            is_length=True,
        ),
        Check.at_least(
            "share_on_flanks",
            layout.share_on_flanks(fits, cloud),
            ON_FLANKS,
            f"Most points at the flanks' diameters must lie on them. {advice} "
            "Many stray points fail this too.",
        ),
    )
    if len(np.unique(fits[0].flank.tooth(fits[0].used))) >= 3:
        return checks
    # About a wrong axis one tooth still fits some involute, and the others lie at other radii.
    message = f"Only one or two teeth fit, so most points must lie at them. {advice}"
    share = layout.share_near_teeth(fits, cloud)
    return (*checks, Check.at_least("share_near_teeth", share, ON_FLANKS, message))


def _notes(fits: Sequence[Fit], twist: float | None, aliased: bool) -> list[str]:
    seen = min(len(np.unique(fit.flank.tooth(fit.used))) for fit in fits)
    notes = {
        "The points lie in one section, so the lead is unknown. Measure at a second height.": (
            twist is None
        ),
        "Two sections cannot tell a spur gear from a herringbone measured at mirrored heights. "
        "If the teeth are not straight, measure at a third height.": (
            twist == 0 and len(layout.sections(fits[0])[0]) == 2
        ),
        "Only one flank was measured: the other, and the tooth thickness, are unknown.": (
            len(fits) == 1
        ),
        "With fewer than three teeth, runout passes for another base diameter, and the "
        "uncertainty does not include that.": seen < min(3, fits[0].flank.teeth),
        "The profile is bowed. The base diameter is that at the middle of the flank.": any(
            fit.crowned for fit in fits
        ),
        "The flanks are faceted, worn or otherwise no true involutes. The whole flank was "
        "fitted, and the uncertainty allows for its form.": any(fit.form for fit in fits),
        "Only about half of the flank or less is a true involute. The uncertainty allows for "
        "the rest being the unmodified part.": any(fit.partial for fit in fits),
        "Evenly spaced sections fit the other leads listed just as well; the one with the "
        "likeliest drawing is given. Points at a height in between settle it.": aliased,
    }
    return [note for note, holds in notes.items() if holds]
