"""The colour of each train type. It goes by the type's name, so that it is the same from day to day."""

from collections.abc import Iterable
from zlib import crc32

# Colour-blind-safe hues after Okabe and Ito, without their red, and light enough for dark lettering.
PALETTE = ("#86c5f0", "#f2c14e", "#62c9a9", "#c9aee8", "#e9e58a", "#b4bfcc", "#d9b99b", "#b5e8ee", "#a9c76b")
NEUTRAL = "#cfd5dc"  # for a train of no known type
_WELL_KNOWN = {"SLT": 0, "VIRM": 1, "ICM": 2, "DDZ": 3, "SNG": 4, "SGM": 5, "FLIRT": 6, "ICNG": 7}


def colours_of(types: Iterable[str]) -> dict[str, str]:
    """Where two types of a fleet would share a colour, the later by name takes one that no type asks for."""
    names = sorted(set(types), key=lambda name: (name not in _WELL_KNOWN, name))
    wishes = {name: PALETTE[_WELL_KNOWN.get(name, crc32(name.encode()) % len(PALETTE))] for name in names}
    spare = [colour for colour in PALETTE if colour not in wishes.values()]
    colours: dict[str, str] = {}
    for name, wish in wishes.items():
        colours[name] = spare.pop() if wish in colours.values() and spare else wish
    return colours
