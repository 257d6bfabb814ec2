"""Readings that look as if they were typed in the wrong unit."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal

from catalog.limits import DEPRESSION, HEIGHT, TILT, Form
from catalog.units import LENGTH_MM, MM_PER_INCH
from fleet.policy import Policy
from inspections import kinds
from inspections.entry import Entry
from inspections.readings import length_mm, point_key, split_marks
from inspections.rules.decisions import about_unit, is_confirmed
from inspections.rules.doubts import Action, Doubt, Kind
from inspections.rules.life import Life
from inspections.rules.measurements import Lengths, Measurement, Series, change_mm

LARGEST_LIMIT_MM = Decimal("6.5")  # that any maker's table prints
# More than most tables allow, so that honest wear is seldom questioned.
UNLIKELY_CHANGE_MM = Decimal(3)
UNLIKELY_HEIGHT_MM = 600

# Under these, a figure finer than a workshop gauge reads is more likely of a larger unit.
_SMALL_MM = {TILT: Decimal("0.2"), DEPRESSION: Decimal(2), HEIGHT: Decimal(20)}
_TOO_FINE = {"mm": re.compile(r"\.[0-9]{3}"), "thou": re.compile(r"\.[0-9]{2}")}
_NO_PLAY_MM = Decimal("0.02")  # as is a ring whose first play was this little
_LARGER_UNITS = {"mm": ("in",), "thou": ("mm", "in"), "in": ()}
_NAMES = {"mm": "mm", "in": "inches"}


def unit_doubts(series: Series, life: Life, policy: Policy) -> Iterator[Doubt]:
    """Records that are implausible in their unit, and would be bad news in another."""
    before: Lengths = {}  # the largest yet, which no record slipped in between can lower
    for found in series.measurements:
        entry, is_fine = found.entry, _is_too_fine(found, series)
        sizes = {key: abs(mm) for key, mm in found.readings_mm.items()}  # a dial may run backwards
        has_halved = all(mm * 2 < before.get(key, 0) for key, mm in sizes.items())
        question = _worse_in_other_unit(found, series, policy) if is_fine or has_halved else ""
        if not (question or found.is_base) and found.worst_mm > UNLIKELY_CHANGE_MM:
            base_mm = {key: point.base_mm for key, point in found.base.items()}
            question = unit_warning(entry, base_mm, series.form is Form.TOTAL)
        before |= {key: mm for key, mm in sizes.items() if mm > before.get(key, 0)}
        # One answer holds for a fine gauge's every record, but not for a later sudden change.
        seen = None if is_fine and not has_halved else entry
        if question and not is_confirmed(life, about_unit(entry), seen):
            yield Doubt(
                Kind.UNIT,
                f"{kinds.LABELS[entry.kind]} of {entry.date}: {question}",
                "A manager must correct the record or confirm its unit.",
                (Action.CORRECT, Action.CONFIRM_UNIT),
                entry,
            )


def _is_too_fine(found: Measurement, series: Series) -> bool:
    entry = found.entry
    if entry.unit == "in" or abs(found.readings_mm[found.worst_key]) >= _SMALL_MM[entry.kind]:
        return False
    is_small = max(map(abs, found.readings_mm.values())) < _SMALL_MM[entry.kind]
    has_no_play = entry.kind == TILT and 0 < max(series.base.readings_mm.values()) <= _NO_PLAY_MM
    is_fine = any(map(_TOO_FINE[entry.unit].search, entry.readings.values()))
    return is_small and (is_fine or has_no_play)


def _worse_in_other_unit(found: Measurement, series: Series, policy: Policy) -> str:
    entry = found.entry
    is_whole = series.form is Form.TOTAL or (
        found.is_base and entry.kind == TILT and found.fitting.start.kind != kinds.INSTALLED
    )
    if found.is_base and not is_whole:
        return ""
    for unit in _LARGER_UNITS[entry.unit]:
        factor = LENGTH_MM[unit] / LENGTH_MM[entry.unit]
        # A dial's or a height's own figure says nothing, so there the base has slipped too.
        base_factor = factor if entry.kind != TILT and _is_too_fine(series.base, series) else 1
        for key, mm in sorted(found.readings_mm.items(), key=lambda item: (-item[1], item[0])):
            name, base_mm, allowed_mm, carried_mm = found.base[key]
            wear_mm = mm * factor
            if not is_whole:
                wear_mm = change_mm(entry.kind, base_mm * base_factor, wear_mm) + carried_mm
            if allowed_mm and allowed_mm * policy.plan_percent <= wear_mm * 100:
                if wear_mm > max(LARGEST_LIMIT_MM, allowed_mm * 2):
                    break  # no ring has that, so it is some other slip
                return (
                    f"Point {name} is entered as {mm / LENGTH_MM[entry.unit]:f} {entry.unit}. "
                    f"If it was measured in {_NAMES[unit]}, the ring is at "
                    f"{wear_mm / allowed_mm:.0%} of its limit."
                )
    return ""


def unit_warning(entry: Entry, base_mm: Mapping[str, Decimal], is_total: bool = False) -> str:
    """A question for the person, or nothing. `base_mm` is by point key, empty for a base."""
    for name, text in entry.readings.items():
        typed_mm, text = length_mm(text, entry.unit), split_marks(text).figures
        base = base_mm.get(point_key(name))
        if entry.unit == "in" and _fits_better(entry.kind, typed_mm / MM_PER_INCH, typed_mm, base):
            return f"Point {name}: {text} in is {typed_mm:.2f} mm. Was it measured in mm?"
        if entry.unit == "mm" and base and _is_inches(entry.kind, typed_mm, base):
            first = "its first reading" if is_total else "the baseline"
            return f"Point {name}: {text} mm is far below {first}. Was it measured in inches?"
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
