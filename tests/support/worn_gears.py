"""Simulated scans of whole gears with facets, chamfers or wear, made without the package."""

from math import acos, cos, pi, radians, tan

import numpy as np
from scipy.spatial.transform import Rotation

from support.unknown_gears import base_diameter

WEAR = {
    "even": lambda place: np.ones_like(place),
    "hollow": lambda place: np.sin(pi * place),
    "sliding": lambda place: np.abs(place - 0.55) / 0.55,  # none at the pitch line
    "dedendum": lambda place: np.exp(-(((place - 0.3) / 0.15) ** 2)),
}


def outline(
    teeth,
    module,
    angle=20,
    helix=0,
    *,
    facets=200,
    chamfer=0,
    wear=0,
    shape="sliding",
    ring=False,
    lands=True,
):
    """The corners of one pitch as complex numbers, in runs. Under the base circle it is radial."""
    radius = teeth * module / cos(radians(helix)) / 2
    base = base_diameter(teeth, module, angle, helix) / 2
    low, high = radius + module * np.array([-1, 1.25] if ring else [-1.25, 1])
    place = np.linspace(0, 1, facets + 1)
    first, last = np.sqrt(np.array([max(low, base), high]) ** 2 - base**2)
    string = first + (last - first) * place
    radii = np.hypot(base, string)
    transverse = acos(base / radius)
    half = pi / 2 / teeth + tan(transverse) - transverse - string / base + np.arctan(string / base)
    lost = np.maximum((low + chamfer - radii) if ring else (radii - high + chamfer), 0)
    half -= (-1 if ring else 1) * (wear * WEAR[shape](place) / base + lost / radii)
    flank = radii * np.exp(-1j * half)
    if not lands:
        return [flank, flank.conj()[::-1]]
    root = low * np.exp(1j * np.linspace(-pi / teeth, -half[0], 4))
    side = np.concatenate([root, flank, high * np.exp(1j * np.linspace(-half[-1], 0, 4))])
    return [np.concatenate([side, side.conj()[::-1]])]


def scan(
    teeth,
    module,
    angle=20,
    helix=0,
    *,
    count=3000,
    noise=0,
    seed=0,
    on_teeth=None,
    body=False,
    **form,
):
    """Points all over the teeth, on a face of 8 modules. `body` adds faces, bore and hub."""
    random, width = np.random.default_rng(seed), 8 * module
    radius = teeth * module / cos(radians(helix)) / 2
    runs = outline(teeth, module, angle, helix, **form)
    starts, steps = (
        np.concatenate(each)
        for each in zip(*((run[:-1], np.diff(run)) for run in runs), strict=True)
    )
    edge = random.choice(len(steps), count, p=np.abs(steps) / np.abs(steps).sum())
    flat, z = (
        starts[edge] + random.uniform(size=count) * steps[edge],
        random.uniform(0, width, count),
    )
    if body:
        bore = (1.4 if form.get("ring") else 0.3) * radius
        # Between the outline and the bore, in line with the axis.
        face = flat * (1 + (bore / np.abs(flat) - 1) * random.uniform(size=count))
        round_ = np.exp(2j * pi * random.uniform(size=count // 2))
        flat = np.concatenate([flat, face, bore * round_, 1.5 * bore * round_])
        hub = random.uniform(width, 1.6 * width, len(round_))
        z = np.concatenate(
            [z, random.choice([0, width], count), random.uniform(0, width, len(hub)), hub]
        )
    tooth = random.choice(teeth if on_teeth is None else on_teeth, len(z))
    flat = flat * np.exp(1j * (seed + 2 * pi * tooth / teeth + tan(radians(helix)) / radius * z))
    return np.column_stack([flat.real, flat.imag, z]) + random.normal(0, noise, (len(z), 3))


def vertices(teeth, module, angle=20, helix=0, *, heights=(0, 16), **form):
    """The corners of a mesh, in sections at these heights."""
    twist = np.sin(radians(helix)) * 2 / (teeth * module)
    corners = np.concatenate(outline(teeth, module, angle, helix, **form))
    flat = np.outer(np.exp(2j * pi * np.arange(teeth) / teeth), corners).ravel()
    sections = [(flat * np.exp(1j * twist * z), np.full(len(flat), z)) for z in heights]
    rows = np.concatenate([np.column_stack([at.real, at.imag, z]) for at, z in sections])
    return np.unique(rows.round(6), axis=0)


def anywhere(points, seed):
    """The points turned and moved at random, and the new direction of the Z axis."""
    random = np.random.default_rng(seed)
    turn = Rotation.from_quat(random.normal(size=4))
    return turn.apply(points) + random.uniform(-200, 200, 3), turn.apply([0, 0, 1])
