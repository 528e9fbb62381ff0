"""A first spec from a few values: one module for each kind of part."""

from gearwright.design.drafts.gear import new_gear as new_gear
from gearwright.design.drafts.pair import new_pair as new_pair
