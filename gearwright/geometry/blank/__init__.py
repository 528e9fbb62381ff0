"""The body that carries the teeth: bore, hubs, web and holes, or a ring's rim."""

from gearwright.geometry.blank.blank import Blank
from gearwright.geometry.blank.keys import (
    BLANK_HELP,
    BLANK_KEYS,
    LISTS,
    TEXTS,
    BlankKeys,
    scaled_blank,
)

__all__ = [
    "BLANK_HELP",
    "BLANK_KEYS",
    "LISTS",
    "TEXTS",
    "Blank",
    "BlankKeys",
    "scaled_blank",
]
