"""An inspection as QIF 3.0 results. QIF has no gear characteristics, so these are user-defined."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gearwright.errors import GearError
from gearwright.exporters.qif.document import Document, ids, listed, tag, words
from gearwright.metrology.inspection.grading import full_name
from gearwright.metrology.inspection.point_result import JudgedPoints
from gearwright.metrology.inspection.result import Inspection, Summary
from gearwright.results import Limits, Units

MAX_POINT_FEATURES = 20_000
MAX_RESULT_POINTS = 2_000_000


def qif_results_text(
    inspection: Inspection, name: str, units: Units = "mm", labels: Sequence[str] | None = None
) -> str:
    """The verdict, the deviations, and the points on the teeth, aligned and compensated.

    `labels` are the measurement's. Above `MAX_POINT_FEATURES` the points are one point set,
    with no labels and no limits of their own.
    """
    summary, points = inspection.summary, inspection.points
    if len(points.row) > MAX_RESULT_POINTS:
        raise GearError(
            f"There are {len(points.row)} points, and QIF results are limited to "
            f"{MAX_RESULT_POINTS}. Thin the scan, or leave QIF out."
        )
    document = Document(units)
    features: list[str] = []
    values = list(_summary(document, summary))
    sets = []
    if len(points.row) > MAX_POINT_FEATURES:
        sets.append(_point_set(document, points))
    else:
        for feature, value in _point_features(document, points, labels):
            features.append(feature)
            values.append(value)
    results = tag(
        "MeasurementResults",
        listed("MeasuredFeatures", features),
        listed("MeasuredPointSets", sets),
        tag("MeasuredCharacteristics", listed("CharacteristicMeasurements", values))
        if values
        else "",
        tag("InspectionStatus", tag("InspectionStatusEnum", _verdict(summary.passed))),
        id=document.new_id(),
    )
    title = f"{'Simulated inspection' if summary.simulated else 'Inspection'} of {name}."
    return document.text(
        "\n".join((title, *summary.notes)),
        tag("Results", listed("MeasurementResultsSet", [results])),
    )


def _verdict(passed: bool) -> str:
    return "PASS" if passed else "FAIL"


def _value(document: Document, kind: str, item: int, status: str, *content: str) -> str:
    return tag(
        f"{kind}CharacteristicMeasurement",
        tag("Status", tag("CharacteristicStatusEnum", status)),
        tag("CharacteristicItemId", item),
        *content,
        id=document.new_id(),
    )


def _summary(document: Document, summary: Summary) -> Iterator[str]:
    """Only what the inspection judged has a verdict: its checks give it."""
    verdicts = {check.name: check.passed for check in summary.checks}
    for check in summary.checks:
        kind = "UserDefinedAttribute"
        item = document.characteristic(kind, check.name, words("WhatToMeasure", check.message))
        yield _value(document, kind, item, _verdict(check.passed))
    for grade in summary.grades:
        name = f"{grade.name} {grade.flank or ''}".strip()
        what = f"{name.replace('_', ' ')}, {summary.standard}"
        if not grade.enough_points:
            what += ", from fewer points than the standard asks for"
        limits = (-grade.limit, grade.limit)
        passed = verdicts.get(full_name(grade))
        yield _length(document, name, what, limits, passed, Value=grade.value)
    if thickness := summary.thickness:
        model = thickness.actual - thickness.deviation
        yield _length(
            document,
            "thickness",
            "normal tooth thickness on the reference circle, mean of the teeth measured",
            (model + thickness.limits[0], model + thickness.limits[1]),
            verdicts.get("tooth_thickness"),
            Value=thickness.actual,
        )
    for zone in summary.zones:
        what = f"deviation along the normal; {zone.points_outside} of {zone.points} points outside"
        extremes = {"MaxValue": zone.max_deviation, "MinValue": zone.min_deviation}
        yield _length(document, f"deviation {zone.zone}", what, None, None, **extremes)


def _length(
    document: Document,
    name: str,
    what: str,
    limits: Limits | None,
    passed: bool | None,
    **values: float,
) -> str:
    tolerance = tag("NonTolerance", "MEASURED")
    status = "NOT_ANALYZED" if passed is None else _verdict(passed)
    if limits:
        lower, upper = limits
        tolerance = tag(
            "Tolerance",
            tag("MaxValue", document.lengths(upper)),
            tag("MinValue", document.lengths(lower)),
            tag("DefinedAsLimit", "true"),
        )
    kind = "UserDefinedLinear"
    item = document.characteristic(kind, name, tolerance, words("WhatToMeasure", what))
    numbers = (tag(key, document.lengths(value)) for key, value in values.items())
    return _value(document, kind, item, status, *numbers)


def _positions(points: JudgedPoints) -> list[list[float]]:
    positions: list[list[float]] = (
        points.foot + points.deviation[:, None] * points.normal
    ).tolist()
    return positions


def _point_features(
    document: Document, points: JudgedPoints, labels: Sequence[str] | None
) -> Iterator[tuple[str, str]]:
    """Each point's measured feature and deviation. Its nominal is its foot on the design."""
    for at, position in enumerate(_positions(points)):
        row = int(points.row[at])
        name = "" if labels is None else labels[row].strip()
        name = name or f"T{points.tooth[at]}_{points.zone[at].upper()}_{row + 1}"
        _, item = document.feature("Point", name, points.foot[at], points.normal[at].tolist())
        profile = document.profile(name, item, points.lower[at], points.upper[at])
        measured = document.new_id()
        location = tag("Location", document.lengths(*position))
        yield (
            tag("PointFeatureMeasurement", tag("FeatureItemId", item), location, id=measured),
            _value(
                document,
                "PointProfile",
                profile,
                _verdict(points.inside[at]),
                ids("FeatureMeasurementIds", measured),
                tag("Value", document.lengths(points.deviation[at])),
            ),
        )


def _point_set(document: Document, points: JudgedPoints) -> str:
    # A comment now and then keeps each text under the 10 MB that libxml2 reads by default.
    rows = (
        document.lengths(*position) + ("\n" if number % 100_000 else "\n<!-- -->")
        for number, position in enumerate(_positions(points), 1)
    )
    return tag(
        "MeasuredPointSet",
        tag("Points", "\n", "".join(rows)),
        tag("Compensated", "true"),
        id=document.new_id(),
        count=len(points.row),
    )
