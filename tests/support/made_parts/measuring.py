"""A made part as a CMM or a scanner gives it: with noise, strays and gaps, wherever it lay."""

from dataclasses import dataclass
from functools import partial
from math import pi

import numpy as np
from scipy.spatial.transform import Rotation

from support.made_parts.drawing import pick

DATA = ("labelled", "labelled, ball", "unlabelled", "unlabelled, ball", "scan")
POSES = ("drawing's frame", "turned", "off centre", "anywhere", "upside down")
ALIGN = {"turned": "clocking", "anywhere": "datums", "upside down": "datums"}
_NAMES = ("DRIVE", "COAST")


@dataclass(frozen=True)
class Plan:
    """How a part is measured. `lack` is why that cannot show it to conform, if it cannot.

    `side`, `half` and `tooth` are the traced flank that has the part's largest error. `inset` is
    the share of a trace's length by which the data stop short of an edge.
    """

    data: str
    pose: str
    lack: str | None
    traced: tuple
    side: int
    half: int
    tooth: int
    inset: float

    def shows(self, fault):
        """Whether a fault in this deviation is sure to be in the data."""
        on_traces = fault.startswith(("profile", "helix"))
        on_lands = fault in ("tip_diameter", "root_diameter")
        return {
            None: True,
            "one flank": on_lands or (self.side == 0 and (on_traces or fault == "single_pitch")),
            "short traces": not on_traces,
            "no pitch points": on_traces or on_lands,
            "a tooth left out": fault not in ("cumulative_pitch", "runout"),
            "noisy scanner": False,
        }[self.lack]


def choose_method(rng):
    """The kind of data, the pose, and what the data lack."""
    data, pose, lack = pick(rng, *DATA, "scan"), pick(rng, *POSES), None
    if rng.random() < 0.1:
        lacks = ("one flank", "short traces", "no pitch points", "a tooth left out")
        lack = "noisy scanner" if data == "scan" else pick(rng, *lacks)
    if lack == "one flank":
        pose = pick(rng, *POSES[:3])
    return data, pose, lack


def choose_plan(rng, gear, data, pose, lack):
    count = gear.teeth if data == "scan" else pick(rng, 3, 4, 4)
    traced = tuple(index * gear.teeth // count for index in range(count))
    side, half = int(rng.integers(2)), int(rng.integers(gear.halves))
    inset = 0.02 if gear.halves == 2 or data == "scan" else 0.01
    return Plan(data, pose, lack, traced, side, half, pick(rng, *traced), inset)


@dataclass(frozen=True)
class Measured:
    points: np.ndarray
    labels: list | None
    probe_diameter: float | None
    align: str | None
    noise: float
    strays: int


def measure(rng, part, plan):
    """The noise suits the part, as a lab chooses its machine: on each axis, σ is 1.5 to 3 % of the
    tightest limit for a CMM and 3 to 8 % for a scanner. The noisy scanner has 30 to 80 %."""
    drawing, scan = part.drawing, plan.data == "scan"
    shares = (0.3, 0.8) if plan.lack == "noisy scanner" else (0.03, 0.08) if scan else (0.015, 0.03)
    noise = rng.uniform(*shares) * min(drawing.limits.values())
    ball = round(0.35 * drawing.gear.m, 1) if "ball" in plan.data else None
    machine = _Scanner(rng, part) if scan else _Cmm(rng, part, plan, (ball or 0) / 2)
    machine.teeth()
    if scan or plan.pose in POSES[2:] or rng.random() < 0.5:
        machine.datums()
    points = np.concatenate(machine.points)
    points = _placed(rng, points + rng.normal(0, noise, points.shape), drawing.gear, plan.pose)
    labels = machine.labels if plan.data.startswith("labelled") else None
    if scan:
        points = rng.permutation(points)
    return Measured(points.round(5), labels, ball, ALIGN.get(plan.pose), noise, machine.strays)


def _placed(rng, points, gear, pose):
    if pose == "turned":
        turn = rng.uniform(-0.3, 0.3) * 2 * pi / gear.teeth
        return Rotation.from_euler("z", turn).apply(points)
    if pose == "off centre":
        tilt = Rotation.from_rotvec([*rng.uniform(-0.02, 0.02, 2) / gear.r, 0])
        return tilt.apply(points) + rng.uniform(-0.04, 0.04, 3)
    if pose == "drawing's frame":
        return points
    tilt = pi + rng.uniform(-0.1, 0.1) if pose == "upside down" else rng.uniform(0, pi / 2)
    turn = Rotation.from_euler("zxz", [rng.uniform(0, 2 * pi), tilt, rng.uniform(0, 2 * pi)])
    return turn.apply(points) + rng.uniform(-400, 400, 3)


def _normals(surface, t, z, outward):
    """Unit normals of `surface(t, z)`; `outward` is 1 if t × z points out of the material."""
    step = 1e-5
    along = surface(t + step, z) - surface(t - step, z)
    normal = np.cross(along, surface(t, z + step) - surface(t, z - step))
    return outward * normal / np.linalg.norm(normal, axis=-1, keepdims=True)


def _ring(radius, angle, z):
    return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), z), -1)


class _Machine:
    def __init__(self, rng, part):
        self.rng, self.part, self.gear = rng, part, part.drawing.gear
        self.points, self.labels, self.strays = [], [], 0
        (size,) = part.drawing.blank.values()
        self.datum_radius = (size + self.gear.sign * rng.uniform(0, 0.02)) / 2

    def stray_heights(self, count):
        """Dirt and reflections, from three times the total profile tolerance up."""
        least = 3 * self.part.drawing.limits["profile_total"]
        self.strays += count
        return least * max(0.25 * self.gear.m / least, 1) ** self.rng.random(count)


class _Cmm(_Machine):
    def __init__(self, rng, part, plan, ball_radius):
        super().__init__(rng, part)
        self.plan, self.ball = plan, ball_radius
        self.count = 15 if plan.lack == "short traces" else int(rng.integers(180, 300))
        self.dirty = plan.lack != "short traces" and rng.random() < 0.6
        self.lost = pick(rng, 0, 0.01, 0.03)

    def teeth(self):
        gear, plan = self.gear, self.plan
        middles = (np.arange(gear.halves) + 0.5) * gear.half_width
        sections = (
            middles if gear.halves == 2 else pick(self.rng, [1], [1], [0.4, 1, 1.6]) * middles
        )
        for name, flank in zip(
            _NAMES, gear.flanks[: 1 if plan.lack == "one flank" else 2], strict=False
        ):
            for tooth in plan.traced:
                self.traces(name, flank, tooth, sections)
            if plan.lack != "no pitch points":
                self.pitch(name, flank, middles)
        land = np.linspace(0.25, 0.75, 4)
        for tooth in plan.traced:
            tip = partial(self.part.section_points, tooth, self.part.tip_radius)
            root = partial(self.part.root_points, tooth)
            for section, z in enumerate(sections, 1):
                for zone, surface in (("TIP", tip), ("ROOT", root)):
                    self.add(f"T{tooth + 1}_{zone}_L{{}}_S{section}", surface, land, z, gear.sign)

    def traces(self, name, flank, tooth, sections):
        gear, part, inset = self.gear, self.part, self.plan.inset
        surface, start = partial(part.flank_points, flank, tooth), f"T{tooth + 1}_{name}"
        outward = -flank.side
        along = np.linspace(0.001, 1 - inset / 2, self.count)
        rolls = flank.root_roll + along * (part.last_roll(flank) - flank.root_roll)
        fillet = partial(part.fillet_points, flank, tooth), np.linspace(0.1, 0.9, 8)
        for section, z in enumerate(sections, 1):
            self.add(f"{start}_P{{}}_S{section}", surface, rolls, z, outward, trace=True)
            self.add(f"{start}_FILLET_F{{}}_S{section}", *fillet, z, flank.side * gear.sign)
        for half in range(gear.halves):
            z = (half + np.linspace(inset, 1 - inset, self.count)) * gear.half_width
            roll = flank.roll(gear.measuring)
            self.add(f"{start}_H{{}}_S{half + 1}", surface, roll, z, outward, trace=True)

    def pitch(self, name, flank, heights):
        gear, plan = self.gear, self.plan
        teeth = np.arange(gear.teeth)
        if plan.lack == "a tooth left out":
            teeth = np.delete(teeth, plan.tooth + 2)
        surface, roll = partial(self.part.flank_points, flank, teeth), flank.roll(gear.measuring)
        for section, z in enumerate(heights, 1):
            self.points.append(
                surface(roll, z) + self.ball * _normals(surface, roll, z, -flank.side)
            )
            self.labels += [f"T{tooth + 1}_{name}_I1_S{section}" for tooth in teeth]

    def add(self, label, surface, t, z, outward, *, trace=False):
        points = surface(t, z)
        lift, rows = np.full(len(points), float(self.ball)), np.arange(len(points))
        if trace and self.dirty and self.rng.random() < 0.15:
            lift[self.rng.integers(len(points))] += self.stray_heights(1)[0]
        if lift.any():
            points = points + lift[:, None] * _normals(surface, t, z, outward)
        if trace:
            rows = rows[self.rng.random(len(rows)) >= self.lost]
        self.points.append(points[rows])
        self.labels += [label.format(row + 1) for row in rows]

    def datums(self):
        """The upper face, and two circles in the bore or round a ring."""
        gear, count = self.gear, pick(self.rng, 8, 12, 24)
        angle = 2 * pi * (np.arange(count) + self.rng.random()) / count
        face = _ring(0.7 * gear.root + 0.3 * self.datum_radius, angle, gear.width + self.ball)
        radius = self.datum_radius - gear.sign * self.ball
        circles = [_ring(radius, angle, share * gear.width) for share in (0.15, 0.85)]
        self.points += [face, *circles]
        self.labels += [f"DATUM_A_{index + 1}" for index in range(count)]
        self.labels += [f"DATUM_B_{index + 1}" for index in range(2 * count)]


class _Scanner(_Machine):
    def teeth(self):
        gear, part, rng = self.gear, self.part, self.rng
        on_flanks = int(rng.integers(800, 1100)) * gear.halves * gear.teeth
        for flank in gear.flanks:
            tooth, t, z = self.spots(on_flanks)
            # A patch that the scanner did not see, on one tooth in ten.
            centres = rng.random((gear.teeth, 2))[tooth]
            seen = np.hypot(t - centres[:, 0], z / gear.width - centres[:, 1]) > 0.05
            tooth, t, z = (each[seen | (tooth % 10 != 3)] for each in (tooth, t, z))
            roll = flank.root_roll + t * (part.last_roll(flank) - flank.root_roll)
            points = part.flank_points(flank, tooth, roll, z)
            strays = pick(rng, 0, 3, 15)
            surface = partial(part.flank_points, flank, tooth[:strays])
            lift = self.stray_heights(strays) * rng.choice([1, 1, -1], strays)
            points[:strays] += lift[:, None] * _normals(
                surface, roll[:strays], z[:strays], -flank.side
            )
            self.points += [points, part.fillet_points(flank, *self.spots(on_flanks // 12))]
            if "tip_chamfer" in gear.keys:
                self.points.append(part.chamfer_points(flank, *self.spots(on_flanks // 40)))
        tooth, t, z = self.spots(on_flanks // 10)
        self.points.append(part.section_points(tooth, part.tip_radius, t, z))
        self.points.append(part.root_points(*self.spots(on_flanks // 25)))

    def spots(self, count):
        rng, gear = self.rng, self.gear
        return (
            rng.integers(gear.teeth, size=count),
            rng.random(count),
            gear.width * rng.random(count),
        )

    def datums(self):
        """Bore or rim, one end face or both, and at times a chamfer and a fixture not drawn."""
        gear, rng, count = self.gear, self.rng, 1500
        chamfer = pick(rng, 0, 0.25 * gear.m)
        edge = self.datum_radius + gear.sign * chamfer

        def round_about(radius, z):
            self.points.append(
                _ring(radius, rng.uniform(0, 2 * pi, np.broadcast(radius, z).size), z)
            )

        round_about(self.datum_radius, rng.uniform(chamfer, gear.width - chamfer, count))
        for z in pick(rng, [gear.width], [gear.width, 0.0]):
            round_about(edge + rng.random(count) * (gear.root - edge), z)
            tooth, t, _ = self.spots(count // 2)
            radius = gear.root + rng.uniform(0.25, 0.97, len(t)) * (gear.tip - gear.root)
            self.points.append(self.part.section_points(tooth, radius, t, np.full(len(t), z)))
            if chamfer:
                depth = chamfer * rng.random(count // 10)
                round_about(edge - gear.sign * depth, abs(z - depth))
        if rng.random() < 0.3:  # the plate on which the part stands, on spacers
            round_about(max(gear.tip, edge) * rng.uniform(1.05, 1.3, count // 2), -2.0 * gear.m)
