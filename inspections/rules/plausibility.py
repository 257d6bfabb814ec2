"""Readings that look as if they were typed in the wrong unit."""

from collections.abc import Mapping
from decimal import Decimal

from catalog.limits import DEPRESSION, TILT
from catalog.units import MM_PER_INCH
from inspections.entry import Entry
from inspections.readings import length_mm, point_key

# More than any table allows, so that honest wear is seldom questioned.
UNLIKELY_CHANGE_MM = Decimal(3)
UNLIKELY_HEIGHT_MM = 600


def unit_warning(entry: Entry, base_mm: Mapping[str, Decimal]) -> str:
    """A question for the person, or nothing. `base_mm` is by point key, empty for a base."""
    for name, text in entry.readings.items():
        typed_mm = length_mm(text, entry.unit)
        base = base_mm.get(point_key(name))
        if entry.unit == "in" and _fits_better(entry.kind, typed_mm / MM_PER_INCH, typed_mm, base):
            return f"Point {name}: {text} in is {typed_mm:.2f} mm. Was it measured in mm?"
        if entry.unit == "mm" and base and _is_inches(entry.kind, typed_mm, base):
            return f"Point {name}: {text} mm is far below the base. Was it measured in inches?"
    return ""


def _fits_better(kind: str, other_mm: Decimal, typed_mm: Decimal, base: Decimal | None) -> bool:
    if base is None:
        return kind != DEPRESSION and typed_mm > (
            UNLIKELY_CHANGE_MM if kind == TILT else UNLIKELY_HEIGHT_MM
        )
    change = abs(typed_mm - base)
    return change > UNLIKELY_CHANGE_MM and abs(other_mm - base) < change


def _is_inches(kind: str, typed_mm: Decimal, base: Decimal) -> bool:
    if kind == TILT:
        return typed_mm * 2 < base <= typed_mm * MM_PER_INCH * Decimal("1.2")
    return _fits_better(kind, typed_mm * MM_PER_INCH, typed_mm, base)
