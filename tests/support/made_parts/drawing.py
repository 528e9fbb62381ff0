"""A random drawing, and the nominal transverse section that it describes (ISO 21771)."""

from dataclasses import dataclass
from math import atan, cos, pi, radians, sin, tan

import numpy as np

from support.made_parts.limits import DEVIATIONS, OPTIONAL_IN_1995, class_limits, din_3967

GEARS = ("spur", "helical", "herringbone", "internal", "asymmetric")
SIZES = ("tooth_thickness", "tip_diameter", "root_diameter")


def inv(angle):
    return np.tan(angle) - angle


class Nominal:
    """The gear at the middle of its thickness limits, which is `allowance` off its keys."""

    def __init__(self, keys, allowance=0.0):
        self.keys, self.teeth, self.m = keys, keys["teeth"], keys["module"]
        self.sign, self.width = -1 if keys.get("internal") else 1, keys["face_width"]
        self.halves = 2 if keys.get("herringbone") else 1
        self.half_width = self.width / self.halves
        self.beta, x = radians(keys.get("helix_angle", 0)), keys.get("profile_shift", 0)
        self.r = self.teeth * self.m / cos(self.beta) / 2
        angles = [radians(angle) for angle in keys["pressure_angle"]]
        tangents = sum(map(tan, angles))
        self.thickness = self.m * (pi / 2 + x * tangents) + allowance
        fed_in = allowance / tangents if keys.get("root_follows_thickness") else 0
        self.tip = self.r + self.sign * self.m * (1 + x)
        self.tip_form = self.tip - self.sign * keys.get("tip_chamfer", 0)
        self.root = self.r - self.sign * (self.m * (1.25 - x) - fed_in)
        self.measuring = self.tip - self.sign * self.m
        self.flanks = Flank(self, angles[0], 1), Flank(self, angles[1], -1)

    def twist(self, z):
        rise = self.half_width - np.abs(z - self.half_width) if self.halves == 2 else z
        return rise * tan(self.beta) / self.r

    def can_be_cut(self):
        """No undercut, no involute near the base circle, and a land on both tip and root."""
        tip_land = sum(flank.half_angle(self.tip) for flank in self.flanks) * self.tip
        root_land = 2 * pi / self.teeth - sum(flank.fillet(1.0)[1] for flank in self.flanks)
        least_roll = min(min(flank.root_roll, flank.tip_roll) for flank in self.flanks)
        return min(tip_land / 0.3, root_land * self.root / 0.08, least_roll / 0.8) > self.m


class Flank:
    """One side of a tooth. A half angle counts from the tooth's middle towards this side."""

    def __init__(self, gear, alpha_n, side):
        self.gear, self.alpha_n, self.side = gear, alpha_n, side
        self.alpha_t = atan(tan(alpha_n) / cos(gear.beta))
        self.rb = gear.r * cos(self.alpha_t)
        self.cos_beta_b = cos(atan(tan(gear.beta) * cos(self.alpha_t)))
        self.tip_roll = self.roll(gear.tip_form)
        if gear.sign > 0:
            self.rho = gear.keys["tool_tip_radius"] * gear.m
            straight = gear.r - gear.root - self.rho * (1 - sin(alpha_n))
            self.root_roll = gear.r * sin(self.alpha_t) - straight / sin(self.alpha_t)
        else:
            self.rho = gear.keys["fillet_radius"]
            self.root_roll = self.roll(gear.root - self.rho) + self.rho * self.cos_beta_b

    def roll(self, radius):
        return np.sqrt(np.maximum(radius**2 - self.rb**2, 0))

    def radius(self, roll):
        return np.hypot(roll, self.rb)

    def half_angle(self, radius):
        """Of the involute, and past the tip form circle of the chamfer, a 45° involute."""
        gear = self.gear
        on_flank = np.minimum(radius, gear.tip_form) if "tip_chamfer" in gear.keys else radius
        unwound = inv(np.arctan(self.roll(on_flank) / self.rb)) - inv(self.alpha_t)
        if "tip_chamfer" in gear.keys:
            base = gear.r * cos(atan(1 / cos(gear.beta)))
            unwound = unwound + inv(np.arccos(base / radius)) - inv(np.arccos(base / on_flank))
        return gear.thickness / (gear.teeth * gear.m) - gear.sign * unwound

    def relief(self, roll, across):
        """What the drawing takes off; `across` runs from 0 to 1 over the face, or over a half."""
        keys = self.gear.keys
        to_tip = self.gear.sign * (self.tip_roll - roll) / keys.get("tip_relief_length", 1)
        crowning = keys.get("lead_crowning", 0) * (2 * across - 1) ** 2
        return keys.get("tip_relief", 0) * np.clip(1 - to_tip, 0, 1.2) + crowning

    def fillet(self, t):
        """Radius and half angle, from the involute at t = 0 to the root circle at t = 1."""
        return self._hobbed(t) if self.gear.sign > 0 else self._round(t)

    def _hobbed(self, t):
        """A point of the rack's corner cuts when its normal passes through the pitch point."""
        gear, rho, alpha = self.gear, self.rho, self.alpha_n
        normal, centre = alpha + t * (pi / 2 - alpha), gear.r - gear.root - rho
        along = gear.thickness / 2 + centre * tan(alpha) + rho / cos(alpha) - rho * np.cos(normal)
        depth = centre + rho * np.sin(normal)
        behind = depth * cos(gear.beta) / np.tan(normal)
        rolled = (along / cos(gear.beta) + behind) / gear.r
        return np.hypot(gear.r - depth, behind), rolled - np.arctan2(behind, gear.r - depth)

    def _round(self, t):
        """What a ball leaves that runs along the helix, touching flank and root."""
        gear, rho = self.gear, self.rho
        centre, turn = gear.root - rho, tan(gear.beta) / gear.r
        helix = atan(turn * centre)
        angle = (1 - t) * np.arccos(self.cos_beta_b * self.roll(centre) / centre)
        radial, aside = centre + rho * np.cos(angle), rho * np.sin(angle)
        middle = self.half_angle(centre) + rho / (self.cos_beta_b * self.rb)
        back = np.arctan2(aside * cos(helix), radial) + aside * sin(helix) * turn
        return np.hypot(radial, aside * cos(helix)), middle - back


@dataclass
class Drawing:
    """`tolerance` and `blank` are keys of a spec. `limits` has a value for all nine deviations,
    of which the drawing states those in `judged`; `bands` has the sizes that it limits."""

    gear: Nominal
    tolerance: dict
    blank: dict
    limits: dict
    judged: tuple
    bands: dict

    @property
    def edition(self):
        return self.tolerance.get("iso_edition", 2013)

    def start_roll(self, flank):
        form = self.tolerance.get("form_diameter")
        return flank.roll(form / 2) if form else flank.root_roll


def draw(rng, kind, must_limit, *, few_teeth, needs_class):
    """A drawing of this kind of gear that limits at least the deviation or size `must_limit`."""
    while True:
        keys = _gear_keys(rng, kind, few_teeth)
        tolerance, band = _thickness(rng, keys, must_limit == "tooth_thickness")
        gear = Nominal(keys, sum(band) / 2 if band else 0.0)
        if gear.can_be_cut():
            break
    bands = {"tooth_thickness": (-(band[1] - band[0]) / 2, (band[1] - band[0]) / 2)} if band else {}
    limits, judged = _accuracy(rng, gear, tolerance, must_limit, needs_class)
    for name, least in (("tip_diameter", 0.04), ("root_diameter", 0.08)):
        if name == must_limit or rng.random() < 0.2:
            runout = 3 * limits["runout"] if name == "root_diameter" else 0
            size = round(max(least * gear.m, 0.06, runout), 2)
            one_sided = (-size, 0.0) if gear.sign > 0 else (0.0, size)
            tolerance[name] = bands[name] = pick(rng, one_sided, (-size / 2, size / 2))
    if rng.random() < 0.5:
        starts = [f.radius(0.9 * f.root_roll + 0.1 * f.tip_roll) for f in gear.flanks]
        tolerance["form_diameter"] = round(2 * float(max(starts, key=lambda r: gear.sign * r)), 2)
    if gear.sign > 0:
        blank = {"bore": round(gear.root * rng.uniform(0.6, 1.1))}
    else:
        blank = {"outer_diameter": round(2 * gear.root + gear.m * rng.uniform(6, 10))}
    return Drawing(gear, tolerance, blank, limits, judged, bands)


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def _gear_keys(rng, kind, few_teeth):
    m, ring = pick(rng, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8), kind == "internal"
    fewest, most = (34, 44 if few_teeth else 90) if ring else (13, 26 if few_teeth else 70)
    alpha = pick(rng, 20, 20, 20, 17.5, 22.5, 25)
    keys = {
        "teeth": int(rng.integers(fewest, most + 1)),
        "module": m,
        "face_width": round(m * rng.uniform(*((13, 24) if kind == "herringbone" else (6, 22)))),
        "pressure_angle": (alpha, alpha),
        "profile_shift": round(rng.uniform(-0.5, 0.1) if ring else rng.uniform(-0.3, 0.6), 2),
    }
    if kind == "asymmetric":
        keys["pressure_angle"] = pick(rng, (28, 20), (30, 18), (25, 17), (20, 27))
    if kind in ("helical", "herringbone") or (kind != "spur" and rng.random() < 0.5):
        keys["helix_angle"] = round(rng.uniform(8, 32), 1) * pick(rng, 1, -1)
    if kind == "herringbone":
        keys["herringbone"] = True
    if ring:
        keys |= {"internal": True, "fillet_radius": round(m * rng.uniform(0.2, 0.3), 2)}
    else:
        keys["tool_tip_radius"] = pick(rng, 0.2, 0.25, 0.3, 0.38)
        if rng.random() < 0.15:
            keys["tip_chamfer"] = round(0.08 * m, 2)
    if rng.random() < 0.25:
        keys |= {"tip_relief": round(0.006 * m, 3), "tip_relief_length": round(0.9 * m, 2)}
    if rng.random() < 0.25:
        keys["lead_crowning"] = round(rng.uniform(0.004, 0.02), 3)
    return keys


def _thickness(rng, keys, needed):
    """The tolerance's keys for thickness, and the two allowances that they mean."""
    way = pick(rng, "code", "code", "band", "span", *(() if needed else ("none", "none")))
    if way == "none":
        return {}, None
    plain = Nominal(keys)
    series, letters = pick(rng, 25, 26, 27), pick(rng, "b", "cd", "cd", "e", "f", "h")
    band = din_3967(series, letters, 2 * plain.r)
    drive, coast = plain.flanks
    modified = keys.keys() & {"internal", "tip_relief", "lead_crowning", "helix_angle"}
    if way == "span" and not modified and drive.alpha_n == coast.alpha_n:
        pitch, cosine = 2 * pi * drive.rb / plain.teeth, cos(drive.alpha_n)
        one_tooth = 2 * drive.rb * float(drive.half_angle(drive.rb))
        more = round((2 * drive.roll(plain.measuring) - one_tooth) / pitch)
        nominal = one_tooth + more * pitch
        sizes = tuple(round(nominal + each * cosine, 3) for each in band)
        return {"span": sizes, "span_teeth": more + 1}, [(w - nominal) / cosine for w in sizes]
    if plain.sign > 0 and rng.random() < 0.4:
        keys["root_follows_thickness"] = True
    return {"tooth_thickness": f"{series}{letters}" if way == "code" else band}, band


def _accuracy(rng, gear, tolerance, must_limit, needs_class):
    grade, edition = int(rng.integers(5, 11)), pick(rng, 2013, 2013, 1995)
    limits = class_limits(edition, grade, gear.m, 2 * gear.r, gear.half_width)
    own = set(rng.choice(DEVIATIONS, pick(rng, 0, 0, 0, 1, 3), replace=False).tolist())
    judged = set(DEVIATIONS) - set(OPTIONAL_IN_1995 if edition == 1995 else ())
    if own and not needs_class and rng.random() < 0.3:
        judged = set()
    else:
        tolerance["iso_class"] = grade
    if edition == 1995:
        tolerance["iso_edition"] = edition
    if must_limit in DEVIATIONS and must_limit not in judged:
        own.add(must_limit)
    for name in sorted(own):
        tolerance[name] = limits[name] = round(limits[name] * rng.uniform(0.75, 1.3), 4)
    return limits, tuple(name for name in DEVIATIONS if name in judged | own)
