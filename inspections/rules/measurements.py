"""The arithmetic of wear: each record against its base, point by point."""

import datetime
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from catalog.limits import DEPRESSION, HEIGHT, TILT, Form, Limit, NoLimit
from catalog.machines.wear_tests import WearTest
from fleet.policy import Policy
from inspections.entry import Entry
from inspections.readings import length_mm, point_key, repeats_mm
from inspections.rules.life import Fitting, Life
from inspections.rules.maker_test.points import for_method, is_whole
from inspections.rules.maker_test.void import without_void

ZERO = Decimal(0)
Lengths = dict[str, Decimal]  # by point key


class BasePoint(NamedTuple):
    name: str
    base_mm: Decimal
    allowed_mm: Decimal | None  # None where no limit applies
    carried_mm: Decimal = ZERO  # wear from before this base: on another machine, by another method


@dataclass(slots=True)
class Measurement:
    """One record. `wear_mm` by point is what the limit is set against, and may be negative."""

    entry: Entry  # less its void readings
    fitting: Fitting
    base: dict[str, BasePoint]  # by point key
    readings_mm: Lengths
    wear_mm: Lengths
    worst_key: str
    share: Decimal | None  # of the limit, at the worst point
    is_base: bool
    is_complete: bool
    fallen_point: str = ""  # where wear fell so far that the record is suspect
    fallen_from: Entry | None = None
    split_point: str = ""  # where repeats differ so much that the worst of them counts
    begins_method: bool = False  # the base of a method begun later, which shows no wear

    @property
    def is_suspect(self) -> bool:
        return bool(self.fallen_point)

    @property
    def is_assumed(self) -> bool:
        return bool(self.entry.details.get("assumed"))

    @property
    def counts_as_done(self) -> bool:
        """Whether it is a measurement as the schedule asks for one."""
        return self.is_complete and not (self.is_assumed or self.begins_method)

    @property
    def worst(self) -> BasePoint:
        return self.base[self.worst_key]

    @property
    def worst_mm(self) -> Decimal:
        mm = self.wear_mm[self.worst_key]
        return ZERO if mm < ZERO else mm


class _Taken(NamedTuple):
    entry: Entry
    fitting: Fitting
    readings_mm: Lengths


@dataclass(slots=True, eq=False)
class Series:
    """The records of one method in one seat. They share a base, which comes first."""

    method: str
    limit: Limit | NoLimit
    seat: int  # counts the ring's moves: another machine means another gauge position
    taken: list[_Taken]
    begun_on: datetime.date
    test: WearTest | None = None
    measurements: list[Measurement] = field(default_factory=list)
    earlier: list[Series] = field(default_factory=list)  # begun before it, so it carries on
    # By point, the records that lie a fall below the base, where two or more do.
    below_base: dict[str, list[Entry]] = field(default_factory=dict)

    @property
    def form(self) -> Form | None:
        return self.limit.form if isinstance(self.limit, Limit) else None

    @property
    def base(self) -> Measurement:
        return self.measurements[0]

    def until(self, later: Series) -> list[Measurement]:
        """What it had shown when that one began."""
        if self.seat < later.seat:
            return self.measurements
        return [m for m in self.measurements if m.entry.date <= later.begun_on]


def measure(
    life: Life,
    limits: Mapping[str, Limit | NoLimit],
    policy: Policy,
    left_out: Collection[str] = (),
    test: WearTest | None = None,
) -> list[Series]:
    """By the methods in `limits`, in the order begun. `left_out` are ids of records."""
    found = sorted(_series(life, limits, left_out, test), key=attrgetter("seat", "begun_on"))
    for series in found:
        series.earlier = [s for s in found if (s.seat, s.begun_on) < (series.seat, series.begun_on)]
        _measure(series, policy)
    return found


def fall_mm(allowed_mm: Decimal | None, policy: Policy) -> Decimal:
    """Readings further apart than this disagree."""
    return max((allowed_mm or ZERO) * policy.suspect_fall_percent / 100, policy.gauge_scatter_mm)


def change_mm(method: str, base_mm: Decimal, reading_mm: Decimal) -> Decimal:
    """The wear that a reading shows over its base."""
    if method == TILT:
        return reading_mm - base_mm
    return base_mm - reading_mm if method == HEIGHT else abs(reading_mm - base_mm)


def lengths(entry: Entry) -> Lengths:
    unit = entry.unit
    return {point_key(name): length_mm(text, unit) for name, text in entry.readings.items()}


def _series(
    life: Life,
    limits: Mapping[str, Limit | NoLimit],
    left_out: Collection[str],
    test: WearTest | None,
) -> Iterator[Series]:
    for seat, (_, stays) in enumerate(groupby(life.fittings, key=attrgetter("seat"))):
        by_method: dict[str, list[_Taken]] = {}
        for stay in stays:
            for entry in stay.entries:
                if entry.kind not in limits or entry.id in left_out:
                    continue
                valid = without_void(entry, for_method(test, entry.kind))
                if valid is entry or valid.readings:
                    by_method.setdefault(entry.kind, []).append(_Taken(valid, stay, lengths(valid)))
        for method, taken in sorted(by_method.items()):
            days = {each.entry.date for each in taken}
            if len(days) < len(taken) or any(each.entry.details for each in taken):
                taken.sort(key=_order)
            yield Series(method, limits[method], seat, taken, min(days), for_method(test, method))


def _order(taken: _Taken) -> tuple[Any, ...]:
    """Within one day the fullest, least worn record comes first: it is the stricter base."""
    entry, _, readings = taken
    total = sum(readings.values())
    wear = {TILT: total, HEIGHT: -total, DEPRESSION: entry.hours or ZERO}[entry.kind]
    when = str(entry.time or "~")
    is_assumed = bool(entry.details.get("assumed"))
    return not is_assumed, entry.date, -len(readings), wear, when, sorted(readings.items())


def _measure(series: Series, policy: Policy) -> None:
    first = first_base(series)
    points: dict[str, BasePoint] = {}
    bases, split_points = [], []
    for entry, _, readings in series.taken:
        split_points.append(_take_worst_repeats(series, entry, readings, points, policy))
        if not readings.keys() <= points.keys():
            points = _base_points(series, entry, readings, first) | points
        bases.append(points)
    if lowered := _lowered_base(series, points, policy):
        bases[1:] = [base | lowered for base in bases[1:]]
    first_keys, is_total = series.taken[0].readings_mm.keys(), series.form is Form.TOTAL
    for (entry, stay, readings), base, split in zip(series.taken, bases, split_points, strict=True):
        wear_mm = _wear_mm(series, base, readings, first)
        worst_key, share = _worst_point(series, base, wear_mm)
        is_base = not series.measurements
        is_complete = is_whole(series.test, readings.keys(), first_keys, is_total)
        found = Measurement(
            entry, stay, base, readings, wear_mm, worst_key, share, is_base, is_complete
        )
        found.split_point = split
        series.measurements.append(found)
    if series.form is not Form.TOTAL:
        series.base.begins_method = any(each.seat == series.seat for each in series.earlier)
    _mark_falls(series, policy)


def first_base(series: Series) -> dict[str, BasePoint]:
    """The ring's very first base by this method, if that was on another machine."""
    same = (each for each in series.earlier if each.method == series.method)
    return next((each.measurements[-1].base for each in same), {})


def _allowed_mm(series: Series, base_mm: Decimal) -> Decimal | None:
    if not isinstance(series.limit, Limit):
        return None
    if series.limit.form is Form.MULTIPLE:
        return base_mm * (series.limit.value - 1) or None
    return series.limit.value


def _take_worst_repeats(
    series: Series, entry: Entry, readings: Lengths, base: dict[str, BasePoint], policy: Policy
) -> str:
    """Where repeats disagree, puts the one that shows most wear in place of their mean."""
    split = []
    for name, text in entry.readings.items():
        if ";" not in text:
            continue
        key, repeats = point_key(name), repeats_mm(text, entry.unit)
        point = base.get(key)
        allowed_mm = point.allowed_mm if point else _allowed_mm(series, min(repeats))
        if max(repeats) - min(repeats) <= fall_mm(allowed_mm, policy):
            continue
        split.append(name)
        if series.form is Form.TOTAL:
            readings[key] = max(repeats)
        elif point:
            readings[key] = max((change_mm(series.method, point.base_mm, r), r) for r in repeats)[1]
        elif series.method != DEPRESSION:  # of a base, the least worn shows most wear later
            readings[key] = min(repeats) if series.method == TILT else max(repeats)
    return min(split, default="")


def _base_points(
    series: Series, entry: Entry, readings: Lengths, first: dict[str, BasePoint]
) -> dict[str, BasePoint]:
    points = {}
    for name in entry.readings:
        base_mm = readings[point_key(name)]
        # A worn ring's new base must not widen what a multiple allows it.
        allowed_mm = _allowed_mm(series, min([base_mm, *(p.base_mm for p in first.values())]))
        carried_mm = _carried_mm(series, entry, allowed_mm) if series.earlier else ZERO
        points[point_key(name)] = BasePoint(name, base_mm, allowed_mm, carried_mm)
    return points


def _carried_mm(series: Series, base: Entry, allowed_mm: Decimal | None) -> Decimal:
    """Methods measure different lengths, so from another it is the share of the limit."""
    carried = [ZERO]
    for other in series.earlier:
        shown = other.until(series)
        if other.method == series.method:
            carried += [m.worst_mm for m in shown]
        elif not base.details.get("assumed") and series.form is not Form.TOTAL:
            # Of a total clearance, only what has grown since its first record is wear.
            start_mm = other.base.worst_mm if other.form is Form.TOTAL else ZERO
            for m in shown:
                grown_mm, room_mm = m.worst_mm - start_mm, (m.worst.allowed_mm or 0) - start_mm
                is_share = allowed_mm and room_mm > 0
                carried.append(grown_mm * (allowed_mm or 0) / room_mm if is_share else grown_mm)
    return max(carried)


def _lowered_base(
    series: Series, base: dict[str, BasePoint], policy: Policy
) -> dict[str, BasePoint]:
    """Two records below the base outvote it: wear then counts from the lowest of them."""
    if series.form is Form.TOTAL or series.method == DEPRESSION or len(series.taken) < 3:
        return {}
    lowered, sign = {}, 1 if series.method == TILT else -1
    for key, point in base.items():
        floor = sign * point.base_mm - fall_mm(point.allowed_mm, policy)
        low = [t for t in series.taken[1:] if sign * t.readings_mm.get(key, point.base_mm) < floor]
        if len(low) > 1:
            series.below_base[key] = [each.entry for each in low]
            values = [each.readings_mm[key] for each in low]
            allowed = (point.allowed_mm, *(_allowed_mm(series, mm) for mm in values))
            lowered[key] = point._replace(
                base_mm=min(values) if sign > 0 else max(values),
                allowed_mm=min(filter(None, allowed), default=None),
            )
    return lowered


def _wear_mm(
    series: Series, base: dict[str, BasePoint], readings: Lengths, first: dict[str, BasePoint]
) -> Lengths:
    if series.form is Form.TOTAL:
        return readings
    method = series.method
    wear_mm = {key: change_mm(method, base[key].base_mm, mm) for key, mm in readings.items()}
    if series.earlier:
        for key, mm in readings.items():
            wear_mm[key] += base[key].carried_mm
            # Clearance is the ring's own, so its very first base still holds.
            if method == TILT and key in first:
                wear_mm[key] = max(wear_mm[key], mm - first[key].base_mm)
    return wear_mm


def _worst_point(
    series: Series, base: dict[str, BasePoint], wear_mm: Lengths
) -> tuple[str, Decimal | None]:
    if series.form is Form.MULTIPLE:
        shares = {key: mm / a for key, mm in wear_mm.items() if (a := base[key].allowed_mm)}
        if shares:
            key = max(sorted(shares), key=shares.__getitem__)
            return key, max(shares[key], ZERO)
    key = max(sorted(wear_mm), key=wear_mm.__getitem__)
    allowed_mm = base[key].allowed_mm
    return key, max(wear_mm[key], ZERO) / allowed_mm if allowed_mm else None


def _mark_falls(series: Series, policy: Policy) -> None:
    """Against the last reading that was not suspect, so the same low reading again is no answer.

    Only the worst point is set against the worst ever: at every point, scatter alone would fall.
    """
    worst = series.base
    agreed = dict.fromkeys(worst.wear_mm, worst)
    for found in series.measurements[1:]:
        fallen = []
        for key, mm in found.wear_mm.items():
            before = agreed.get(key, found)
            drop_mm = before.wear_mm[key] - mm
            if drop_mm > 0 and drop_mm > fall_mm(found.base[key].allowed_mm, policy):
                fallen.append((found.base[key].name, before))
            else:
                agreed[key] = found
        if found.worst_mm >= worst.worst_mm:
            worst = found
        elif found.is_complete and not fallen:
            drop_mm = worst.worst_mm - max(found.wear_mm.values())
            if drop_mm > fall_mm(worst.worst.allowed_mm, policy):
                fallen.append((worst.worst.name, worst))
        if fallen:
            found.fallen_point, before = min(fallen, key=lambda item: item[0])
            found.fallen_from = before.entry
