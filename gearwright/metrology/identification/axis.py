"""The axis of an unknown gear that was scanned all round, wherever it lies."""

from __future__ import annotations

from dataclasses import dataclass
from math import pi

import numpy as np

from gearwright.geometry.piece import Reals
from gearwright.metrology.identification.helicoid import Cloud, wrap
from gearwright.metrology.identification.repetition import likely_counts, pairs, toothed

_TRIED = 4000  # points on which the first guesses are compared
_DRAWS = 400


@dataclass(frozen=True, eq=False)
class Frame:
    """An origin on the axis, and right-handed unit vectors in rows, of which the last is the axis."""

    origin: Reals
    vectors: Reals

    @classmethod
    def along(cls, origin: Reals, direction: Reals) -> Frame:
        """The axis points the way of its largest coordinate."""
        z = direction / np.linalg.norm(direction) * np.sign(direction[np.abs(direction).argmax()])
        y = np.cross(z, np.eye(3)[int(abs(z[0]) > 0.9)])
        y /= np.linalg.norm(y)
        return cls(origin, np.array([np.cross(y, z), y, z]))

    def cloud(self, points: Reals) -> Cloud:
        x, y, z = self.vectors @ (points - self.origin).T
        return Cloud(np.maximum(np.hypot(x, y), 1e-6), np.arctan2(y, x), z)

    def moved(self, change: Reals) -> Frame:
        """Shifted along its x and y, and tilted towards them."""
        across = self.vectors[:2]
        return Frame.along(self.origin + change[:2] @ across, self.vectors[2] + change[2:] @ across)


def z_axis(points: Reals) -> Frame:
    return Frame(np.array([0, 0, np.median(points[:, 2])]), np.eye(3))


def likely_axes(points: Reals) -> list[Frame]:
    """The two axes about which the points repeat best.

    Directions come from the moments of inertia and from flat faces, centres from the centroid and
    from circles: tips, roots, a bore.
    """
    random, few = np.random.default_rng(0), points[:_TRIED]
    centroid = points.mean(axis=0)
    moments, principal = np.linalg.eigh(np.cov(points.T))
    size = float(np.sqrt(moments.sum()))
    if moments[1] < 1e-9 * size**2 or size < 1e-3:
        return []
    directions: list[Reals] = []
    for direction in (_face_normal(few, size, random), np.eye(3)[2], *principal.T):
        if all(abs(direction @ other) < 1 - 1e-7 for other in directions):
            directions.append(direction)
    guesses = []
    for direction in directions:
        middle = Frame.along(centroid, direction)
        for frame in (middle, _on_circle(middle, few, size, random)):
            cloud = frame.cloud(few)
            if abs(np.exp(1j * cloud.angle).mean()) < 0.6:
                guesses += [(*found, frame) for found in likely_counts(cloud, 1)]
    settled = []
    for count, _, frame in sorted(guesses, key=lambda guess: -guess[1])[:4]:
        frame = _repeating(frame, points[: 2 * _TRIED], count)
        settled += [(share, frame) for _, share in likely_counts(frame.cloud(few), 1)]
    return [frame for _, frame in sorted(settled, key=lambda each: -each[0])[:2]]


def _face_normal(points: Reals, size: float, random: np.random.Generator) -> Reals:
    """The normal of the plane that holds the most points."""
    a, b, c = points[random.integers(len(points), size=(3, 3 * _DRAWS))]
    normals = np.cross(b - a, c - a)
    areas = np.linalg.norm(normals, axis=1)
    normals /= np.maximum(areas, 1e-12)[:, None]
    window = size / 400
    heights = normals @ points[:600].T - (normals * a).sum(axis=1)[:, None]
    best = ((np.abs(heights) < window).sum(axis=1) * (areas > size**2 / 50)).argmax()
    held = points[np.abs((points - a[best]) @ normals[best]) < window]
    return np.asarray(np.linalg.eigh(np.cov(held.T))[1][:, 0])


def _on_circle(frame: Frame, points: Reals, size: float, random: np.random.Generator) -> Frame:
    """The frame moved onto the axis of the cylinder that holds the most points."""
    cloud = frame.cloud(points)
    flat = cloud.radius * np.exp(1j * cloud.angle)
    a, b, c = flat[random.integers(len(flat), size=(3, 3 * _DRAWS))]
    b, c = b - a, c - a
    twice_area = (b.conj() * c).imag
    wide = np.abs(twice_area) > size**2 / 100
    if not wide.any():
        return frame
    a, b, c = a[wide], b[wide], c[wide]
    offset = 1j * (abs(c) ** 2 * b - abs(b) ** 2 * c) / (2 * twice_area[wide])
    off = np.abs(flat[:600] - (a + offset)[:, None]) - np.abs(offset)[:, None]
    best = (np.abs(off) < size / 150).sum(axis=1).argmax()
    centre, radius = (a + offset)[best], abs(offset[best])
    frame = frame.moved(np.array([centre.real, centre.imag, 0, 0]))
    for window in size / np.geomspace(50, 600, 12):
        cloud = frame.cloud(points)
        design = np.column_stack([_shifts(cloud, cloud.angle), np.ones(len(cloud))])
        change = _tukey_step(design, cloud.radius - radius, window)
        frame, radius = frame.moved(change[:4]), radius + change[4]
    return frame


def _repeating(frame: Frame, points: Reals, teeth: int) -> Frame:
    """The frame moved until like points lie whole pitches apart."""
    if teeth < 3:  # such pairs cannot fix a centre
        return frame
    pitch, points = 2 * pi / teeth, points[toothed(frame.cloud(points), teeth)]
    for window in pitch / np.geomspace(4, 40, 7):
        cloud = frame.cloud(points)
        first, second = pairs(cloud)
        turns = _shifts(cloud, cloud.angle + pi / 2) / cloud.radius[:, None]
        design, change = turns[second] - turns[first], np.zeros(4)
        apart = cloud.angle[second] - cloud.angle[first]
        for _ in range(6):
            change += _tukey_step(design, wrap(apart - design @ change, pitch), window)
        frame = frame.moved(change)
    return frame


def _shifts(cloud: Cloud, angle: Reals) -> Reals:
    """How far each change of `Frame.moved` carries the axis in this direction, at each point."""
    x, y = np.cos(angle), np.sin(angle)
    return np.column_stack([x, y, x * cloud.height, y * cloud.height])


def _tukey_step(design: Reals, residual: Reals, window: float) -> Reals:
    weighted = design.T * np.maximum(1 - (residual / window) ** 2, 0) ** 2
    return np.asarray(np.linalg.lstsq(weighted @ design, weighted @ residual, rcond=1e-9)[0])
