"""A random gear from anywhere in the parameter space, possible or not."""

import math

from support.rolled_fillets import STORED


def random_keys(random):
    """Keys of a gear and of its blank, from a `random.Random`."""

    def sometimes(share):
        return random.random() >= 1 - share

    def one_or_two(low, high):
        first, second = random.uniform(low, high), random.uniform(low, high)
        return (first, second) if sometimes(0.5) else first

    module = 10 ** random.uniform(-1.7, 2)
    # Most gears have few teeth: that is where the geometry is hard, and the kernel is quick.
    teeth = random.randint(17, 150) if sometimes(0.06) else random.randint(5, 16)
    keys = {"teeth": teeth, "module": module, "face_width": module * random.uniform(0.5, 8)}
    if sometimes(0.15):
        keys |= {"internal": True, "teeth": teeth + 15}
    if sometimes(0.06) and "internal" not in keys:
        hand = random.choice([1, -1])
        keys |= {"teeth": random.randint(1, 4), "helix_angle": hand * random.uniform(55, 87)}
    elif sometimes(0.55):
        keys |= {"helix_angle": random.uniform(-50, 50), "herringbone": sometimes(0.15)}
    options = [
        (0.7, lambda: {"pressure_angle": one_or_two(10, 35)}),
        (0.6, lambda: {"profile_shift": random.uniform(-0.7, 1)}),
        (0.3, lambda: {"backlash": module * random.uniform(0, 0.3)}),
        (0.3, lambda: {"addendum": random.uniform(0.3, 1.3)}),
        (0.15, lambda: {"dedendum": random.uniform(0.7, 1.7)}),
        (0.2, lambda: {"tip_rounding": module * random.uniform(0, 0.25)}),
        (0.3, lambda: {"tool_tip_radius": random.choice([0, random.uniform(0, 0.4)])}),
        (0.03, lambda: {"pointed": True}),
        (0.1, lambda: _relief("tip", random, module)),
        (0.06, lambda: _relief("root", random, module)),
        (0.06, lambda: {"profile_crowning": one_or_two(0, 0.01 * module)}),
        (0.08, lambda: {"lead_crowning": one_or_two(0, 0.1 * module)}),
    ]
    for share, more in options:
        if sometimes(share):
            keys |= more()
    if sometimes(0.2) and not {"tip_rounding", "pointed"} & set(keys):
        keys["tip_chamfer"] = one_or_two(0.02 * module, 0.15 * module)
    roots = [
        {"fillet": "circular"},
        {"fillet": "trochoid"},
        {"cutter_teeth": random.randint(8, 40), "cutter_profile_shift": random.uniform(-0.2, 0.3)},
        {"protuberance": one_or_two(0, 0.08 * module)},
        {"fillet": "optimized", "fillet_shape": STORED, "tool_tip_radius": None},
    ]
    if sometimes(0.5):
        keys |= random.choice(roots)
    keys = {key: value for key, value in keys.items() if value is not None}
    return keys, _blank(random, keys, sometimes)


def _relief(end, random, module):
    return {
        f"{end}_relief": module * random.uniform(0.001, 0.03),
        f"{end}_relief_length": module * random.uniform(0.1, 1),
        "relief_shape": random.choice(["linear", "parabolic"]),
    }


def _blank(random, keys, sometimes):
    module, width, blank = keys["module"], keys["face_width"], {}
    pitch = module * keys["teeth"] / math.cos(math.radians(keys.get("helix_angle", 0)))
    root = pitch - 2 * module * (1.25 - keys.get("profile_shift", 0))

    def share(low, high):
        return root * random.uniform(low, high)

    if sometimes(0.2):
        blank["chamfer"] = module * random.uniform(0.05, 1.5)
    if "internal" in keys:
        if sometimes(0.3):
            blank["outer_diameter"] = pitch + 14 * module
            blank["holes"] = (random.randint(2, 6), 2 * module, pitch + 9 * module)
        return blank
    if sometimes(0.35):
        return blank
    bore = share(0.15, 0.3)
    blank |= random.choice(
        [
            {"bore": bore},
            {"bore": bore, "keyway": (bore * random.uniform(0.1, 0.5), bore * 0.12)},
            {"bore": bore, "flat": bore * random.uniform(0.75, 0.95)},
            {"hexagon": bore},
        ]
    )
    if sometimes(0.25):
        blank["bore_chamfer"] = min(bore, width) * random.uniform(0.02, 0.08)
    if sometimes(0.25):
        blank["web"] = (width * random.uniform(0.3, 0.8), 0.45 * root, 0.85 * root)
        if sometimes(0.5):
            blank["spokes"] = (random.randint(3, 6), share(0.05, 0.12))
    if sometimes(0.2) and "spokes" not in blank:
        blank["holes"] = (random.randint(2, 6), share(0.05, 0.15), 0.65 * root)
    return _with_hubs(random, blank, root, bore, module, sometimes)


def _with_hubs(random, blank, root, bore, module, sometimes):
    for hub in ("hub", "lower_hub"):
        if sometimes(0.25):
            wide = sometimes(0.5) and "web" not in blank
            diameter = (
                root + module * random.uniform(0, 7) if wide else root * random.uniform(0.41, 0.44)
            )
            blank[hub] = (diameter, bore * random.uniform(0.8, 1.5))
    if {"hub", "lower_hub"} & set(blank) and sometimes(0.4):
        blank |= {"set_screw": 0.3 * bore, "set_screw_angle": random.choice([0, 90, 180])}
    return blank
