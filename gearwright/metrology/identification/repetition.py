"""How points repeat round an axis, before anything is known of the flanks.

Two points of nearly one radius and height lie, half of the time, on like flanks, and so a whole
number of pitches apart. That holds for any helix, and for facets and worn teeth.
"""

from __future__ import annotations

from math import pi

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from gearwright.geometry.piece import Mask, Reals
from gearwright.metrology.identification.helicoid import Cloud, module_of

Rows = NDArray[np.intp]

MOST_COUNTED = 600
_NEIGHBOURS = 4
_HARMONICS = np.arange(1, 7)
_BINS = 2**16
_FEW = 8  # teeth, below which a sector of a gear looks like a whole one


def pairs(cloud: Cloud) -> tuple[Rows, Rows]:
    """Each point with its neighbours in the axial section."""
    section = np.column_stack([cloud.radius, cloud.height])
    nearest = KDTree(section).query(section, min(_NEIGHBOURS + 1, len(cloud)))[1]
    first, second = np.repeat(np.arange(len(cloud)), nearest.shape[1]), nearest.ravel()
    apart = first != second
    return first[apart], second[apart]


def likely_counts(cloud: Cloud, most: int = 3) -> list[tuple[int, float]]:
    """Tooth counts, best first, each with about the share of pairs that repeat with it."""
    first, second = pairs(cloud)
    turn = cloud.angle[second] - cloud.angle[first]
    bins = np.rint(turn * _BINS / (2 * pi)).astype(int) % _BINS
    spectrum = np.fft.rfft(np.bincount(bins, minlength=_BINS)).real / len(bins)
    counts = np.arange(MOST_COUNTED + 1)
    share = spectrum[counts[:, None] * _HARMONICS].mean(axis=1)
    # Points that crowd at one side are near each other whatever the teeth do.
    orders = np.arange(_FEW * len(_HARMONICS))
    crowding = np.abs(np.exp(1j * orders[:, None] * cloud.angle[:1000]).mean(axis=1)) ** 2
    share[:_FEW] -= crowding[counts[:_FEW, None] * _HARMONICS].mean(axis=1)
    share[0] = 0
    share[1:-1] *= (share[1:-1] >= share[:-2]) & (share[1:-1] >= share[2:])
    found: list[tuple[int, float]] = []
    while len(found) < most and share.max() > 0:
        best = int(share.argmax())
        # Every multiple of the count repeats as well, and half of it half as well.
        count = next(n for n in range(1, best + 1) if not best % n and share[n] > 0.65 * share[best])
        found.append((count, float(share[best])))
        share[count :: count if count >= _FEW else best] = share[best] = 0
    return found


def toothed(cloud: Cloud, teeth: int) -> Mask:
    """The points at the radii that repeat with this count: not those of a bore, hub or flange."""
    first, second = pairs(cloud)
    turn = teeth * (cloud.angle[second] - cloud.angle[first])
    repeats: Reals = np.cos(turn[:, None] * _HARMONICS).mean(axis=1)
    order = np.argsort(cloud.radius[first])
    running = np.concatenate([[0], np.cumsum(repeats[order] - 0.08)])
    end = int((running - np.minimum.accumulate(running)).argmax())
    if not end:
        return np.ones(len(cloud), bool)
    low, high = cloud.radius[first[order[[int(running[:end].argmin()), end - 1]]]]
    margin = module_of(cloud[(cloud.radius >= low) & (cloud.radius <= high)], teeth) / 2
    return np.asarray((cloud.radius > low - margin) & (cloud.radius < high + margin))
