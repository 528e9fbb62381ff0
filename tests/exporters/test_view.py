from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pytest
from numpy.typing import NDArray

from gearwright import Check, Gear, GearError
from gearwright.exporters.view import json_text, plain, rows
from gearwright.results import Length, Limits, PerFlank


@dataclass(frozen=True)
class Result:
    size: Length
    angle: float
    count: int
    limits: Limits | None
    missing: Length | None
    endless: float
    form: PerFlank[Length]
    ratio: PerFlank[float]
    ranges: PerFlank[Limits | None] | None
    mixed: tuple[tuple[int, Length], ...]
    either: Length | PerFlank[Length]


RESULT = Result(
    size=np.float64(25.4),
    angle=25.4,
    count=np.int64(3),
    limits=(25.4, 50.8),
    missing=None,
    endless=math.inf,
    form=PerFlank(25.4, 7.62),
    ratio=PerFlank(1.5, 1.25),
    ranges=PerFlank((0, 25.4), None),
    mixed=((1, 25.4), (2, 50.8)),
    either=PerFlank(25.4, 50.8),
)


def test_lengths_and_only_lengths_are_converted():
    assert json.loads(json_text(RESULT, "in")) == {
        "units": "in",
        "size": 1,
        "angle": 25.4,
        "count": 3,
        "limits": [1, 2],
        "missing": None,
        "endless": None,
        "form": {"drive": 1, "coast": 0.3},
        "ratio": {"drive": 1.5, "coast": 1.25},
        "ranges": {"drive": [0, 1], "coast": None},
        "mixed": [[1, 1], [2, 2]],
        "either": {"drive": 1, "coast": 2},
    }


def test_arrays_and_mappings_of_lengths():
    lengths = Annotated[NDArray[np.float64], "length"]
    assert plain(np.array([[25.4], [50.8]]), "in", lengths) == [[1], [2]]
    assert plain({"a": 25.4}, "in", dict[str, Length]) == {"a": 1}


def test_a_check_knows_whether_it_holds_lengths():
    assert plain(Check.at_least("tip", 25.4, 50.8, "Thin.", is_length=True), "in") == {
        "name": "tip",
        "passed": False,
        "value": 1,
        "limit": 2,
        "message": "Thin.",
        "cure": None,
    }
    assert plain(Check.at_least("ratio", 1.5, 1, ""), "in")["value"] == 1.5


def test_a_gear_is_its_keys():
    gear = Gear(teeth=20, diametral_pitch=10, face_width=12.7, pressure_angle=(25, 20))
    assert plain(gear, "in") == {
        "teeth": 20,
        "diametral_pitch": 10,
        "face_width": 0.5,
        "pressure_angle": [25, 20],
    }


def test_rows_show_units_on_lengths():
    table = dict(rows(plain(RESULT, "mm"), "mm"))
    assert table["limits"] == "[25.4000 mm, 50.8000 mm]"
    assert table["form, coast"] == "7.6200 mm"
    assert (table["angle"], table["missing"]) == ("25.4", "-")


def test_an_unknown_object_is_not_guessed_at():
    with pytest.raises(TypeError, match="complex"):
        plain(1j)


def test_unknown_units_are_refused():
    with pytest.raises(GearError, match="units must be one of"):
        json_text(PerFlank(1, 2), "cm")
