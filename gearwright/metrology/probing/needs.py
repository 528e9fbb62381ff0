"""What a plan has to hold for `inspect` to confirm a spec's limits, and where one falls short.

The ranges and point counts are asked of the evaluation itself, so the two cannot disagree.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from gearwright.errors import GearError
from gearwright.geometry.flank import Flank
from gearwright.geometry.gear import Gear
from gearwright.geometry.piece import Reals
from gearwright.metrology.inspection.traces import (
    PROFILE_POINTS,
    Range,
    evaluate_trace,
    helix_range,
    profile_range,
)
from gearwright.metrology.mesh import active_start
from gearwright.metrology.nominals import DEFAULT_DENSITY
from gearwright.metrology.probing.stations import Density, Stations, profile_rolls
from gearwright.metrology.specification import Spec
from gearwright.metrology.tolerances.limits import DEVIATIONS
from gearwright.metrology.tolerances.tolerance import DEFAULT_EDITION

SPARE = 16 / 15  # a few points may be lost, or fall just outside the range


@dataclass(frozen=True)
class Needs:
    """`roles` are the kinds of points that a stated limit is judged from; `lands` their zones.

    `start` holds the diameters at which drive and coast profile begin to count.
    """

    gear: Gear
    start: tuple[float, float]
    edition: int = DEFAULT_EDITION
    subject: str = "the spec's limits"
    roles: frozenset[str] = frozenset()
    lands: tuple[str, ...] = ()

    def default_density(self) -> Density:
        """Full traces where a limit needs them, and a quick check elsewhere."""
        density = Density.even(DEFAULT_DENSITY)
        if "profile" in self.roles:
            density = replace(density, profile=self._profile_count(ceil(SPARE * PROFILE_POINTS)))
        if "helix" in self.roles:
            needed = max(rule.needed for _, _, rule in self._rules("helix"))
            helix = max(ceil(SPARE * needed), DEFAULT_DENSITY)
            density = replace(density, helix=helix, to_apex=True)
        return density

    def given_density(self, count: int) -> Density:
        """From the standard's count on, points below the start of active profile are extra."""
        if count < PROFILE_POINTS:
            return Density.even(count)
        return Density(self._profile_count(count), count, count, to_apex=True)

    def topped_up(self, density: Density, reached: Stations) -> Density:
        """The density that makes up for points cut away by a chamfer, or out of reach."""
        counts = {}
        for kind in self.roles & {"profile", "helix"}:
            shares = [
                np.count_nonzero((at >= rule.counted[0]) & (at <= rule.counted[1])) / rule.needed
                for flank, face, rule in self._rules(kind)
                for at in self._traces(reached, flank, face, rule)
            ]
            if short := [share for share in shares if 0.75 < share < 1]:
                counts[kind] = ceil(getattr(density, kind) * SPARE / min(short))
        return replace(
            density,
            profile=counts.get("profile", density.profile),
            helix=counts.get("helix", density.helix),
        )

    def lacking(self, stations: Stations) -> list[str]:
        """What these stations do not give in full: "profile", "helix", "pitch", "tip" or "root"."""
        lacks = [
            kind
            for kind in ("profile", "helix")
            if kind in self.roles and not all(self._full(stations, *r) for r in self._rules(kind))
        ]
        if "pitch" in self.roles and (stations.role == "pitch").sum() < 2 * len(self._faces):
            lacks.append("pitch")
        return lacks + [zone for zone in self.lands if zone not in stations.zone]

    @property
    def _faces(self) -> list[tuple[float, float]]:
        width = self.gear.helix_width
        return [(0.0, width), (width, 2 * width)][: 1 + self.gear.herringbone]

    def _rules(self, kind: str) -> Iterator[tuple[Flank, tuple[float, float], Range]]:
        gear = self.gear
        for flank, start in zip(gear.flanks, self.start, strict=True):
            rule = profile_range(flank, start, gear.tip_diameter, self.edition)
            for face in self._faces:
                helix = kind == "helix"
                yield flank, face, helix_range(gear, face, rule, self.edition) if helix else rule

    def _profile_count(self, counted: int) -> int:
        """The points of a whole profile of which this many lie in the range that counts."""
        count = counted
        for flank, _, rule in self._rules("profile"):
            first, last = sorted(profile_rolls(flank, 2).tolist())
            share = (min(last, rule.counted[1]) - max(first, rule.counted[0])) / (last - first)
            if share < 1:
                count = max(count, ceil(counted / share) + 1)
        return count

    def _traces(
        self, stations: Stations, flank: Flank, face: tuple[float, float], rule: Range
    ) -> Iterator[Reals]:
        """Roll lengths or heights of each trace of the rule's kind on this face."""
        x, y, z = stations.points.T
        own = (stations.role == rule.kind) & (stations.zone == flank.name)
        own &= (z > face[0]) & (z <= face[1])
        along = z if rule.kind == "helix" else np.sqrt(np.abs(x * x + y * y - flank.base_radius**2))
        for section in np.unique(stations.section[own]):
            yield along[own & (stations.section == section)]

    def _full(
        self, stations: Stations, flank: Flank, face: tuple[float, float], rule: Range
    ) -> bool:
        at = self.gear.reference_diameter if rule.kind == "helix" else sum(face) / 2
        traces = (
            evaluate_trace(self.gear, flank, 1, at, rule, (along, 0 * along), "trace")
            for along in self._traces(stations, flank, face, rule)
        )
        return any(trace and trace.result.enough_points for trace in traces)


def no_needs(gear: Gear) -> Needs:
    return Needs(gear, (gear.drive.root_form_diameter, gear.coast.root_form_diameter))


def needs_of(spec: Spec) -> Needs:
    gear, tolerance = spec.gear, spec.tolerance
    limits = tolerance.resolve(gear)
    sources = {name: limits.source(name) for name in DEVIATIONS}
    stated = [name.partition("_")[0] for name, source in sources.items() if source != "assumed"]
    roles = {name if name in ("profile", "helix") else "pitch" for name in stated}
    if limits.form_diameter:
        roles.add("profile")
    return Needs(
        gear,
        _start(spec),
        tolerance.iso_edition or DEFAULT_EDITION,
        f"class {tolerance.iso_class}" if "class" in sources.values() else Needs.subject,
        frozenset(roles),
        tuple(zone for zone in ("tip", "root") if limits.source(f"{zone}_diameter") == "stated"),
    )


def _start(spec: Spec) -> tuple[float, float]:
    """The required form diameter, or else where the mate starts, as far as it is on the flank."""
    gear, form = spec.gear, spec.tolerance.form_diameter
    roots = drive, coast = no_needs(gear).start
    if form:
        drive, coast = (gear.sign * max(gear.sign * form, gear.sign * root) for root in roots)
    elif spec.mate is not None:
        with suppress(GearError):  # `gearwright mesh` says why
            starts = active_start(spec)
            if all(
                0 <= (start - root) / (flank.tip_form_diameter - root) < 0.95
                for flank, root, start in zip(gear.flanks, roots, starts, strict=True)
            ):
                drive, coast = starts
    return drive, coast
