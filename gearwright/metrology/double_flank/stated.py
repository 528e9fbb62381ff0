"""Which limits of a double-flank test decide, and which only inform."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from gearwright.metrology.tolerances.keys import COMPOSITE
from gearwright.metrology.tolerances.limits import GearLimits
from gearwright.metrology.verdict import Unchecked

SIZE_CHECKS = ("min_center_distance", "max_center_distance")

_NO_LIMITS = ("iso_edition", "uncertainty")
_OTHER_TEST = (
    "This limit is assumed, and the spec states none that this trace can show. Add total_composite "
    "or tooth_to_tooth to [tolerance], or measure the part for `gearwright inspect`."
)
_NO_SIZE = Unchecked(
    "tooth_thickness",
    "not_measured",
    "The spec limits the thickness, which this trace cannot show. That needs [master] in the "
    "spec, and centre distances or an indicator's --set-distance.",
)


@dataclass(frozen=True)
class StatedLimits:
    """What the spec states decides; a stated class also gives the composite limits.

    Assumed limits are checked only if the spec states none for this test. They then decide only
    if it states none at all.
    """

    limits: GearLimits

    def is_stated(self, check: str) -> bool:
        if check in SIZE_CHECKS:
            return self.limits.source("tooth_thickness") == "stated"
        return check in self.limits.given or "iso_class" in self.limits.given

    def is_checked(self, check: str, *, size_known: bool) -> bool:
        return self.is_stated(check) or not self._any_stated(size_known=size_known)

    def unchecked(self, *, size_known: bool) -> Iterator[Unchecked]:
        """What the spec asks and this test cannot answer, with the assumed limits beside it."""
        if self.is_stated(SIZE_CHECKS[0]) and not size_known:
            yield _NO_SIZE
        if not self._any_stated(size_known=size_known) and set(self.limits.given) - {*_NO_LIMITS}:
            for name in (*COMPOSITE, *(SIZE_CHECKS if size_known else ())):
                yield Unchecked(name, "other_test", _OTHER_TEST)

    def _any_stated(self, *, size_known: bool) -> bool:
        return any(map(self.is_stated, (*COMPOSITE, *(SIZE_CHECKS if size_known else ()))))
