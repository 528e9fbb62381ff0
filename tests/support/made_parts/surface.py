"""The part as it was made: the nominal teeth, and a deviation at every spot of every flank."""

from dataclasses import dataclass, replace
from math import pi

import numpy as np

from support.made_parts.drawing import Drawing

SHAPES = ("slope", "barrel", "wave", "ends", "bump")
TERMS = (
    "offset",
    *(f"{kind} {shape}" for kind in ("profile", "helix") for shape in SHAPES),
    "twist",
)


@dataclass(frozen=True)
class Part:
    """`amounts[side, half, tooth, term]` are millimetres of each of `TERMS`.

    The teeth are off the datum axis by `eccentricity` at mid-face, as x + iy, and by `wobble` more
    at the upper face. The tips were turned with the bore, so they run true. `tip` and `root` are
    deviations of the diameters. `waves`, `phase` and `bump` place the shapes of those names.
    """

    drawing: Drawing
    amounts: np.ndarray
    eccentricity: complex = 0j
    wobble: complex = 0j
    tip: float = 0.0
    root: float = 0.0
    waves: float = 2.0
    phase: float = 0.0
    bump: float = 0.5

    def times(self, factor):
        off_axis = {name: factor * getattr(self, name) for name in ("eccentricity", "wobble")}
        return replace(self, amounts=factor * self.amounts, **off_axis)

    def plus(self, other):
        return replace(
            self,
            amounts=self.amounts + other.amounts,
            eccentricity=self.eccentricity + other.eccentricity,
            wobble=self.wobble + other.wobble,
        )

    @property
    def tip_radius(self):
        return self.drawing.gear.tip + self.tip / 2

    def last_roll(self, flank):
        """Where the involute really ends."""
        gear = self.drawing.gear
        return flank.tip_roll if "tip_chamfer" in gear.keys else flank.roll(self.tip_radius)

    def deviation(self, flank, tooth, roll, z):
        """Extra material along the transverse normal. Teeth count from 0; arguments broadcast."""
        gear, start = self.drawing.gear, self.drawing.start_roll(flank)
        half, across = self._across(z)
        length = flank.tip_roll - start
        up = np.clip((roll - start) / length, -0.03, 1.03)
        middle = (flank.roll(gear.measuring) - start) / length
        terms = (1, *self._shapes(up, middle), *self._shapes(across, 0.5))
        terms = (*terms, (up - middle) * (across - 0.5))
        amounts = self.amounts[gear.flanks.index(flank)]
        total = sum(amounts[half, tooth, index] * term for index, term in enumerate(terms))
        normal = self.normal_angle(flank, tooth, roll, z)
        shift = self._off_axis(z)
        return total + shift.real * np.cos(normal) + shift.imag * np.sin(normal)

    def normal_angle(self, flank, tooth, roll, z):
        """The transverse normal is the tangent to the base circle."""
        gear = self.drawing.gear
        lean = pi / 2 - gear.sign * np.arctan(roll / flank.rb)
        return self._middle(tooth, z) + flank.side * (flank.half_angle(flank.radius(roll)) + lean)

    def flank_points(self, flank, tooth, roll, z):
        radius = flank.radius(roll)
        return self._points(tooth, radius, self._flank_angle(flank, tooth, radius, z), z)

    def chamfer_points(self, flank, tooth, t, z):
        form = self.drawing.gear.tip_form
        radius = form + t * (self.tip_radius - form)
        return self._points(tooth, radius, self._flank_angle(flank, tooth, radius, z), z)

    def fillet_points(self, flank, tooth, t, z):
        """The flank's deviation fades towards the root, and the root's towards the flank."""
        radius, angle = flank.fillet(t)
        extra = self._extra(flank, tooth, flank.root_roll, z)
        share = t * t * (3 - 2 * t)
        angle = flank.side * (angle + (1 - share) * extra / flank.rb)
        return self._points(tooth, radius + share * self._root_rise(tooth, angle, z), angle, z)

    def root_points(self, tooth, t, z):
        gear = self.drawing.gear
        first, last = (flank.fillet(1.0)[1] for flank in gear.flanks)
        angle = first + t * (2 * pi / gear.teeth - last - first)
        return self._points(tooth, gear.root + self._root_rise(tooth, angle, z), angle, z)

    def section_points(self, tooth, radius, t, z):
        """Across a tooth, from its coast flank to its drive flank: the tip land or an end face."""
        flanks = self.drawing.gear.flanks
        drive, coast = (self._flank_angle(flank, tooth, radius, z) for flank in flanks)
        return self._points(tooth, radius, coast + t * (drive - coast), z)

    def _shapes(self, u, zero):
        def shapes(u):
            wave = np.sin(2 * pi * self.waves * u + self.phase) / 2
            bump = np.exp(-(((u - self.bump) / 0.1) ** 2))
            return u, (2 * u - 1) ** 2, wave, -np.cos(3 * pi * u) / 2, bump

        return [here - there for here, there in zip(shapes(u), shapes(zero), strict=True)]

    def _across(self, z):
        gear = self.drawing.gear
        half = np.clip(np.floor(z / gear.half_width), 0, gear.halves - 1).astype(int)
        return half, z / gear.half_width - half

    def _off_axis(self, z):
        return self.eccentricity + self.wobble * (2 * z / self.drawing.gear.width - 1)

    def _extra(self, flank, tooth, roll, z):
        return self.deviation(flank, tooth, roll, z) - flank.relief(roll, self._across(z)[1])

    def _flank_angle(self, flank, tooth, radius, z):
        gear = self.drawing.gear
        roll = flank.roll(
            np.minimum(radius, gear.tip_form) if "tip_chamfer" in gear.keys else radius
        )
        return flank.side * (
            flank.half_angle(radius) + self._extra(flank, tooth, roll, z) / flank.rb
        )

    def _root_rise(self, tooth, angle, z):
        outward = np.exp(-1j * (self._middle(tooth, z) + angle))
        return self.root / 2 + (self._off_axis(z) * outward).real

    def _middle(self, tooth, z):
        gear = self.drawing.gear
        return 2 * pi * tooth / gear.teeth + gear.twist(z)

    def _points(self, tooth, radius, angle, z):
        angle = angle + self._middle(tooth, z)
        return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), z), -1)
