"""A trace put in order of angle, and the figures that any rolling test takes from it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearwright.errors import GearError
from gearwright.metrology.double_flank.counts import refuse_counts
from gearwright.metrology.double_flank.drift import measured_drift
from gearwright.metrology.double_flank.trace import Samples
from gearwright.results import Check, Cure

ADVISED_POINTS_PER_TOOTH = 20  # Reiter and Eberle
MIN_POINTS = 8
MAX_TURNS = 100
_SPECTRUM_CELLS = 1 << 20
_UNSTEADY = 0.1  # of the total variation


@dataclass(frozen=True)
class Harmonic:
    """The first-order wave: mean + amplitude × cos(angle − peak)."""

    mean: float
    amplitude: float
    peak: float

    def at(self, angle: Samples) -> Samples:
        return self.mean + self.amplitude * np.cos(np.radians(angle - self.peak))


@dataclass(frozen=True, eq=False)
class Recording:
    """Readings at rising, unwrapped angles, the first of them from 0 to 360 degrees.

    `drift` is the change of the reading in one turn of the test, and has been taken out of
    `reading`; None if it could not be measured. `backwards` says that the angles fell.
    """

    angle: Samples
    reading: Samples
    teeth: int
    backwards: bool = False
    drift: float | None = None
    unsteadiness: float = 0.0

    @classmethod
    def ordered(
        cls, angle: Samples, reading: Samples, teeth: int, *, degrees_stated: bool = False
    ) -> Recording:
        """From samples as recorded: in either direction, with or without a wrap at each turn."""
        if len(angle) < MIN_POINTS:
            raise GearError(f"The trace has {len(angle)} points; at least {MIN_POINTS} are needed.")
        if max(np.abs(angle).max(), np.abs(reading).max()) > 1e9:
            raise GearError("The trace holds numbers beyond 1e9. Remove the faulty samples.")
        if np.ptp(angle) <= 360:
            angle = np.unwrap(angle, period=360)
        if not 0 < np.ptp(angle) <= 360 * MAX_TURNS:
            raise GearError(
                f"The angles span {np.ptp(angle):g} degrees; that must be more than 0 and at most "
                f"{MAX_TURNS} turns. Check that this column holds the work gear's angle. For an "
                "encoder's counts, give --counts-per-turn."
            )
        backwards = bool(angle[-1] < angle[0])
        onward = -angle if backwards else angle
        # An encoder's jitter is let through; a return run is another measurement.
        back = np.maximum.accumulate(onward) - onward > 90 / teeth
        if back.any():
            raise GearError(
                f"The angle turns back at point {back.argmax() + 1}. Give one run in one "
                "direction, in the order recorded, and check that the columns are not swapped. For "
                "an encoder's counts, give --counts-per-turn."
            )
        if not degrees_stated:
            refuse_counts(angle, reading, teeth)
        order = np.argsort(angle, kind="stable")
        raw = cls(angle[order] - 360 * (angle.min() // 360), reading[order], teeth, backwards)
        drift = measured_drift(raw.angle, raw.reading, 2 * raw.widest_gap)
        if drift is None:
            return raw
        return replace(raw._less(drift.per_turn), unsteadiness=drift.unsteadiness)

    def _less(self, slope: float) -> Recording:
        """Without a rise of `slope` in 360°. The reading that was taken first stays as it is."""
        drift = 0.0 - slope if self.backwards else slope
        return replace(self, reading=self.reading - drift * self._turns_run, drift=drift)

    @property
    def _turns_run(self) -> Samples:
        return np.asarray(np.abs(self.angle - self.angle[-1 if self.backwards else 0]) / 360)

    @property
    def as_recorded(self) -> Samples:
        """The readings with their drift."""
        return self.reading + (self.drift or 0.0) * self._turns_run

    @cached_property
    def _end_step(self) -> float:
        """By how much a single turn ends above its start, if more than its sampling explains."""
        if self.drift is not None or np.ptp(self.angle) < 360 - self.widest_gap:
            return 0.0
        start = np.interp(self.angle[-1] - 360, self.angle, self.reading)
        step = float(self.reading[-1] - start)
        return step if abs(step) > 1.5 * np.abs(np.diff(self.reading)).max() else 0.0

    def closed_as_drift(self) -> Recording | None:
        """A single turn that does not close, as it would be if drift were the cause."""
        return self._less(self._end_step) if self._end_step else None

    @property
    def pitch(self) -> float:
        return 360 / self.teeth

    @property
    def widest_gap(self) -> float:
        """The longest step that leaves nothing unrolled. Half of a worm's pitch is too much."""
        return min(self.pitch / 2, 20.0)

    @cached_property
    def step(self) -> float:
        return float(np.ptp(self.angle)) / (len(self.angle) - 1)

    @property
    def turns(self) -> float:
        return (float(np.ptp(self.angle)) + self.step) / 360

    @property
    def points_per_tooth(self) -> float:
        return round(self.pitch / self.step, 1)

    @cached_property
    def _largest_gap(self) -> float:
        places = np.sort(self.angle % 360)
        return round(float(np.diff(places, append=places[0] + 360).max()), 9)

    @property
    def coarsest_step(self) -> float:
        """Another turn can fill a gap, but does not make a coarse sampling finer."""
        return max(self.step, self._largest_gap)

    @cached_property
    def coverage(self) -> Check:
        return Check.at_most(
            "coverage",
            self._largest_gap,
            round(self.widest_gap, 9),
            "A gear passes only if all its teeth were rolled: no gap in the angles may exceed "
            "half a pitch, or 20 degrees.",
        ).with_cure(
            Cure.at_most(
                "",
                "angle_step",
                self.widest_gap,
                "That is the tester's, in degrees; roll a whole turn.",
            )
        )

    @cached_property
    def closed(self) -> bool:
        """Whether this is one turn whose end runs into its start without a step."""
        gap = 360 - float(np.ptp(self.angle))
        return -1e-6 <= gap <= self.widest_gap and not self._end_step

    @cached_property
    def harmonic(self) -> Harmonic | None:
        """Fourier's first order, as a weighted fit. Under half a turn it cannot be told."""
        if self.turns < 0.5:
            return None
        angle, reading, weight = self._whole_turns
        phase, root = np.radians(angle), np.sqrt(weight)
        basis = np.column_stack([root, root * np.cos(phase), root * np.sin(phase)])
        mean, cosine, sine = np.linalg.lstsq(basis, root * reading, rcond=None)[0]
        peak = round(float(np.degrees(np.arctan2(sine, cosine))), 3) % 360
        return Harmonic(float(mean), float(np.hypot(cosine, sine)), peak)

    @cached_property
    def residual(self) -> Samples:
        """The readings less the first harmonic, or less their mean where there is none."""
        return self.reading - (
            self.harmonic.at(self.angle) if self.harmonic else self.reading.mean()
        )

    @cached_property
    def _whole_turns(self) -> tuple[Samples, Samples, Samples]:
        """The samples of as many whole turns as there are, and the angle each stands for."""
        turns = max(1, int((np.ptp(self.angle) + self.widest_gap) // 360))
        end = self.angle[0] + 360 * turns
        angle = self.angle[self.angle < end]
        # A gap is not credited to the two samples beside it.
        steps = np.minimum(np.diff(angle, append=end), self.widest_gap)
        return angle, self.reading[: len(angle)], (steps + np.roll(steps, 1)) / 2

    def spectrum(self, highest: int) -> Samples:
        """Amplitudes of orders 1 to `highest`, or to the last one that the sampling shows."""
        angle, _, weight = self._whole_turns
        highest = min(highest, int(180 / self.step - 0.5), _SPECTRUM_CELLS // 64)
        if self.harmonic is None or not self.coverage.passed:
            return np.empty(0)
        # Placing the samples on a very fine grid gives their Fourier sums without the loss of
        # amplitude that interpolation would cause.
        cells = np.rint(angle / 360 * _SPECTRUM_CELLS).astype(np.int64) % _SPECTRUM_CELLS
        grid = np.bincount(cells, weight * self.residual[: len(angle)], _SPECTRUM_CELLS)
        amplitudes = 2 * np.abs(np.fft.rfft(grid)[2 : highest + 1]) / weight.sum()
        return np.concatenate([[self.harmonic.amplitude], amplitudes])

    def continued(self, values: Samples) -> tuple[Samples, Samples]:
        """Angles and `values`; a closed turn runs on for three pitches at each end."""
        if not self.closed:
            return self.angle, values
        angle = np.concatenate([self.angle - 360, self.angle, self.angle + 360])
        keep = np.abs(angle - self.angle[0] - 180) <= 180 + 3 * self.pitch
        return angle[keep], np.tile(values, 3)[keep]

    def total(self) -> float:
        """The greatest range of the readings within one turn."""
        return _greatest_range(self.angle, self.reading, 360)[0]

    def tooth_to_tooth(self, values: Samples) -> tuple[float, int]:
        """The greatest range within one pitch, wherever it begins, and the tooth there."""
        angle, values = self.continued(values)
        size, start = _greatest_range(angle, values, self.pitch)
        inside = np.flatnonzero((angle >= start) & (angle <= start + self.pitch))
        if not inside.size:
            return size, self.tooth_at(start + self.pitch / 2)
        # Of the two extremes, the one that stands out from its surroundings is the fault.
        usual = np.median(values[np.abs(angle - start - self.pitch / 2) <= 2 * self.pitch])
        return size, self.tooth_at(angle[inside[np.abs(values[inside] - usual).argmax()]])

    def tooth_at(self, angle: float) -> int:
        """Tooth 1 is centred on angle 0."""
        return int(np.floor(angle / self.pitch + 0.5)) % self.teeth + 1

    def notes(self) -> list[str]:
        """What a reader should know about the sampling and the drift."""
        notes = []
        span, steps = float(np.ptp(self.angle)), np.diff(self.angle)
        if self.points_per_tooth < ADVISED_POINTS_PER_TOOTH:
            notes.append(
                f"Only {self.points_per_tooth:g} points a tooth: with fewer than "
                f"{ADVISED_POINTS_PER_TOOTH}, peaks and nicks can be missed."
            )
        elif steps.max() > 3 * self.pitch / ADVISED_POINTS_PER_TOOTH:
            notes.append(
                f"The sampling is uneven, with a step of {steps.max():.3g} degrees at tooth "
                f"{self.tooth_at(self.angle[steps.argmax()])}: a peak there can be missed."
            )
        if span < 360 - self.widest_gap:
            first = "is an estimate" if self.harmonic else "cannot be found"
            notes.append(
                f"The trace covers only {span:.4g} degrees, less than one turn: the whole gear "
                f"may be worse, and the first harmonic {first}."
            )
            if 6 < span < 6.6:
                notes.append("If the angles are radians, name their column angle (rad).")
        elif span > 360 + self.pitch:
            notes.append(
                f"The trace covers {self.turns:.3g} turns. Each range is the worst within any "
                "one turn or pitch; the first harmonic comes from the whole turns."
            )
        return notes + self._drift_notes()

    def _drift_notes(self) -> list[str]:
        notes = []
        if self.drift:
            notes.append(
                f"The reading drifts {'up' if self.drift > 0 else 'down'} from turn to turn. That "
                "drift was removed, and all results refer to the start of the test."
            )
        if self.unsteadiness > _UNSTEADY * self.total():
            notes.append(
                "The turns differ by more than a steady drift: look for the master's runout, a "
                "tester that is still warming up, or slip. That part is still in the results."
            )
        if self.drift is None and self.coverage.passed:
            notes.append(
                "In a single turn, drift cannot be told from eccentricity, so none was removed. "
                "It can change the total by its own size, and the eccentricity by a third of that."
            )
        if self._end_step:
            notes.append(
                "The trace does not end where it began (drift, or the master's runout), so the "
                "pitch across its ends was not evaluated. Record two turns."
            )
        return notes


def _greatest_range(angle: Samples, values: Samples, width: float) -> tuple[float, float]:
    """The greatest range of the polyline within any `width`, and where that window starts."""
    if angle[-1] - angle[0] <= width:
        return float(np.ptp(values)), float(angle[0])
    # The worst window has a sample at one of its ends.
    starts = np.clip(np.concatenate([angle, angle - width]), angle[0], angle[-1] - width)
    ends = np.interp(starts, angle, values), np.interp(starts + width, angle, values)
    high, low = np.maximum(*ends), np.minimum(*ends)
    first = np.searchsorted(angle, starts)
    count = np.searchsorted(angle, starts + width, side="right") - first
    # Two overlapping runs of a power of two cover each window's samples.
    run, highs, lows = 1, values, values
    while run <= count.max():
        rows = np.flatnonzero((count >= run) & (count < 2 * run))
        for at in (first[rows], first[rows] + count[rows] - run):
            high[rows] = np.maximum(high[rows], highs[at])
            low[rows] = np.minimum(low[rows], lows[at])
        highs, lows = np.maximum(highs[:-run], highs[run:]), np.minimum(lows[:-run], lows[run:])
        run *= 2
    worst = (high - low).argmax()
    return float(high[worst] - low[worst]), float(starts[worst])
