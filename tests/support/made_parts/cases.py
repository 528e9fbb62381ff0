"""The part of each seed, and the verdicts that are right for it, settled before its inspection."""

from dataclasses import dataclass

import numpy as np

from support.made_parts.drawing import GEARS, draw
from support.made_parts.making import INSIDE, OUTSIDE, TARGETS, make
from support.made_parts.measuring import Measured, Plan, choose_method, choose_plan, measure
from support.made_parts.surface import Part


@dataclass(frozen=True)
class Case:
    """`target` is the deviation at 85 % of its limit, or at 115 % if the part is `faulty`."""

    seed: int
    kind: str
    target: str
    faulty: bool
    part: Part
    shares: dict
    plan: Plan
    measured: Measured

    @property
    def data_suffice(self):
        return self.plan.shows(self.target) if self.faulty else self.plan.lack is None

    @property
    def wrong_verdicts(self):
        """A good part must not conform on data that leave one of its limits unmeasured."""
        if self.faulty:
            return ("conforms",)
        measured_in_full = self.plan.lack in (None, "noisy scanner")
        return ("rejected",) if measured_in_full else ("rejected", "conforms")


def case(seed):
    """Odd seeds are faulty. Any 120 in a row have each kind of gear with each target, both ways."""
    rng, faulty = np.random.default_rng(seed), bool(seed % 2)
    kind, target = GEARS[seed // 2 % len(GEARS)], TARGETS[seed // 2 % len(TARGETS)]
    data, pose, lack = choose_method(rng)
    drawing = draw(rng, kind, target, few_teeth=data == "scan", needs_class=lack is not None)
    plan = choose_plan(rng, drawing.gear, data, pose, lack)
    part, shares = make(rng, drawing, target, OUTSIDE if faulty else INSIDE, plan)
    return Case(seed, kind, target, faulty, part, shares, plan, measure(rng, part, plan))
