"""A probing plan: what is touched, with which stylus, and every move in between. All in mm."""

from __future__ import annotations

from dataclasses import dataclass
from math import atan2, degrees
from typing import Literal

from gearwright.errors import GearError
from gearwright.metrology.nominals import NominalPoints
from gearwright.results import Length

Vector = tuple[float, float, float]


class NoProgramError(GearError):
    """The input is sound, but no stylus can be led round this gear."""


@dataclass(frozen=True)
class Stylus:
    """One stylus in one position of the head.

    `direction` is the unit vector from the ball's centre along the shank, which is `length` long.
    An L stylus goes on from there in +Z as a stem; a straight one has a `stem_length` of 0.
    """

    name: str
    probe_diameter: float
    shank_diameter: float
    length: float
    direction: Vector
    stem_diameter: float = 0.0
    stem_length: float = 0.0

    @property
    def head_angles(self) -> tuple[float, float]:
        """A, the tilt from straight down, and B, counter-clockwise from a stylus pointing at -Y."""
        x, y, z = self.direction
        if z:
            return 0.0, 0.0
        return 0.0 if self.stem_length else 90.0, round(degrees(atan2(-x, y)), 9)


@dataclass(frozen=True)
class Select:
    """Change to this stylus. The ball is above the gear, and a `Move` follows."""

    stylus: Stylus


@dataclass(frozen=True)
class Move:
    """A straight move of the ball's centre."""

    to: Vector


@dataclass(frozen=True)
class Touch:
    """Probe a surface point against its normal, and come back.

    It starts and ends with the ball `Plan.approach` off the surface, where the `Move` before it
    has put the ball. `row` is the point's row in `Plan.points`; None for a datum's point.
    """

    label: str
    point: Vector
    normal: Vector
    row: int | None = None


Step = Select | Move | Touch


@dataclass(frozen=True)
class Datum:
    """A feature of the alignment, with the steps that measure it.

    A is a `plane` with normal +Z at the height of `location`. B is a `circle` about the axis,
    `inner` for a bore. C clocks on the teeth: one touch on the coast flank and one on the drive
    flank of a space, with one stylus, and with `location` midway between them.
    """

    letter: str
    kind: Literal["plane", "circle", "tooth"]
    description: str
    location: Vector
    steps: tuple[Step, ...]
    diameter: float = 0.0
    inner: bool = False

    @property
    def touches(self) -> tuple[Touch, ...]:
        return tuple(step for step in self.steps if isinstance(step, Touch))


@dataclass(frozen=True)
class Unreachable:
    """A point left out, on each of `teeth` teeth; `label` names it on the first of them.

    `probe_diameter` is the largest ball that reaches it, or None if a smaller ball is no help.
    """

    label: str
    teeth: int
    probe_diameter: Length | None


@dataclass(frozen=True, eq=False)
class Plan:
    """The steps of `datums` run first, in order, and then `steps`.

    `points` and `labels` are in the order of probing. Ball and shank stay `clearance` away from
    the nominal gear, except for the ball in the last stretch of a touch. `confirms_limits` says
    whether the points are enough to confirm the spec's class and the other limits that it
    states. It is None if there are none, and a note gives the cure if it is false.
    """

    datums: tuple[Datum, ...]
    steps: tuple[Step, ...]
    points: NominalPoints
    labels: tuple[str, ...]
    styli: tuple[Stylus, ...]
    approach: float
    clearance: float
    unreachable: tuple[Unreachable, ...] = ()
    notes: tuple[str, ...] = ()
    confirms_limits: bool | None = None

    @property
    def minutes(self) -> float:
        """An estimate of the automatic run, from the program's feeds and moves."""
        from gearwright.metrology.probing.run import probing_minutes

        return probing_minutes(self)

    @property
    def all_steps(self) -> tuple[Step, ...]:
        return (*(step for datum in self.datums for step in datum.steps), *self.steps)
