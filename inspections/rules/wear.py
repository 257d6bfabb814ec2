"""Wear by one method: each record against the base, point by point."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from catalog.limits import DEPRESSION, HEIGHT, TILT, Form, Limit, NoLimit
from fleet.policy import Policy
from inspections import kinds
from inspections.entry import Entry
from inspections.readings import length_mm, point_key
from inspections.rules.life import Fitting, Life

ZERO = Decimal(0)
SLIPPED_FACTOR = 5  # a misplaced decimal point gives 10


class BasePoint(NamedTuple):
    name: str
    base_mm: Decimal
    allowed_mm: Decimal | None  # None where no limit applies
    carried_mm: Decimal = ZERO  # wear that the ring brought from another machine


@dataclass(slots=True)
class Measurement:
    """One record. `wear_mm` by point is what the limit is set against, and may be negative."""

    entry: Entry
    fitting: Fitting
    base: dict[str, BasePoint]  # by point key
    readings_mm: dict[str, Decimal]
    wear_mm: dict[str, Decimal]
    worst_key: str
    share: Decimal | None  # of the limit, at the worst point
    is_base: bool
    is_complete: bool
    fallen_point: str = ""  # where wear fell so far that the record is suspect

    @property
    def is_suspect(self) -> bool:
        return bool(self.fallen_point)

    @property
    def worst(self) -> BasePoint:
        return self.base[self.worst_key]

    @property
    def worst_mm(self) -> Decimal:
        return max(self.wear_mm[self.worst_key], ZERO)


@dataclass
class MethodWear:
    method: str
    limit: Limit | NoLimit
    measurements: list[Measurement] = field(default_factory=list)
    base: Measurement | None = None  # on the machine that the ring was last fitted to
    doubtful_base: Measurement | None = None  # and not accepted
    doubts: list[str] = field(default_factory=list)  # each stands in the way of `ok`

    @cached_property
    def worst(self) -> Measurement:
        """Wear does not heal, so the worst record decides; of equals, the latest."""
        return max(reversed(self.measurements), key=lambda m: (m.share or ZERO, m.worst_mm))


def judge_method(method: str, life: Life, limit: Limit | NoLimit, policy: Policy) -> MethodWear:
    wear = MethodWear(method, limit)
    # Another machine means another gauge position, and so another base.
    for _, group in groupby(life.fittings, key=attrgetter("seat")):
        stays = list(group)
        records = [(e, stay) for stay in stays for e in stay.entries if e.kind == method]
        wear.base = None
        if records:
            _judge_seat(wear, records, policy)
            _check_base(wear, stays, life, policy)
    if wear.measurements:
        wear.doubts.extend(_doubts(wear))
    return wear


def _judge_seat(wear: MethodWear, records: list[tuple[Entry, Fitting]], policy: Policy) -> None:
    method, limit = wear.method, wear.limit
    is_total = isinstance(limit, Limit) and limit.form is Form.TOTAL
    earlier = list(wear.measurements)
    measured = [(entry, stay, _lengths(entry)) for entry, stay in records]
    if len({entry.date for entry, _ in records}) < len(records) or any(
        entry.details for entry, _ in records
    ):
        measured.sort(key=lambda item: _order(item[0], item[2]))
    base: dict[str, BasePoint] = {}
    base_keys = measured[0][2].keys()
    last_mm: dict[str, Decimal] = {}
    for entry, stay, readings in measured:
        if not readings.keys() <= base.keys():
            if base and not is_total:
                wear.doubts.append(f"The record of {entry.date} has points that the base lacks.")
            base = _base_points(entry, readings, limit, earlier) | base
        wear_mm = readings if is_total else _wear_mm(method, base, readings, earlier)
        worst_key, share = _worst_point(base, wear_mm, limit)
        is_base = wear.base is None
        complete = readings.keys() >= base_keys
        found = Measurement(
            entry, stay, base, readings, wear_mm, worst_key, share, is_base, complete
        )
        found.fallen_point = _fallen_point(base, last_mm, wear_mm, policy)
        last_mm.update(wear_mm)
        wear.measurements.append(found)
        wear.base = wear.base or found


def _lengths(entry: Entry) -> dict[str, Decimal]:
    unit = entry.unit
    return {point_key(name): length_mm(text, unit) for name, text in entry.readings.items()}


def _order(entry: Entry, readings: dict[str, Decimal]) -> tuple[Any, ...]:
    """Within one day the fullest, least worn record comes first: it is the stricter base."""
    total = sum(readings.values())
    wear = {TILT: total, HEIGHT: -total, DEPRESSION: entry.hours or ZERO}[entry.kind]
    when = str(entry.time or "~")
    is_assumed = bool(entry.details.get("assumed"))
    return not is_assumed, entry.date, -len(readings), wear, when, sorted(readings.items())


def _base_points(
    entry: Entry, readings: dict[str, Decimal], limit: Limit | NoLimit, earlier: list[Measurement]
) -> dict[str, BasePoint]:
    points = {}
    carried_mm = max((m.worst_mm for m in earlier), default=ZERO)
    for name in entry.readings:
        key = point_key(name)
        allowed_mm = limit.value if isinstance(limit, Limit) else None
        if isinstance(limit, Limit) and limit.form is Form.MULTIPLE:
            # A worn ring's new base must not widen what it is allowed.
            first = [point.base_mm for point in earlier[0].base.values()] if earlier else []
            allowed_mm = min([readings[key], *first]) * (limit.value - 1) or None
        points[key] = BasePoint(name, readings[key], allowed_mm, carried_mm)
    return points


def _wear_mm(
    method: str,
    base: dict[str, BasePoint],
    readings: dict[str, Decimal],
    earlier: list[Measurement],
) -> dict[str, Decimal]:
    if method == TILT:
        wear_mm = {key: mm - base[key].base_mm for key, mm in readings.items()}
    elif method == HEIGHT:
        wear_mm = {key: base[key].base_mm - mm for key, mm in readings.items()}
    else:
        wear_mm = {key: abs(mm - base[key].base_mm) for key, mm in readings.items()}
    if not earlier:
        return wear_mm
    for key, mm in readings.items():
        wear_mm[key] += base[key].carried_mm
        # Clearance is the ring's own, so its very first base still holds.
        if method == TILT and key in earlier[0].base:
            wear_mm[key] = max(wear_mm[key], mm - earlier[0].base[key].base_mm)
    return wear_mm


def _worst_point(
    base: dict[str, BasePoint], wear_mm: dict[str, Decimal], limit: Limit | NoLimit
) -> tuple[str, Decimal | None]:
    if isinstance(limit, Limit) and limit.form is Form.MULTIPLE:
        shares = {key: mm / a for key, mm in wear_mm.items() if (a := base[key].allowed_mm)}
        if shares:
            key = max(sorted(shares), key=shares.__getitem__)
            return key, max(shares[key], ZERO)
    key = max(sorted(wear_mm), key=wear_mm.__getitem__)
    allowed_mm = base[key].allowed_mm
    return key, max(wear_mm[key], ZERO) / allowed_mm if allowed_mm else None


def _fallen_point(
    base: dict[str, BasePoint],
    last_mm: dict[str, Decimal],
    wear_mm: dict[str, Decimal],
    policy: Policy,
) -> str:
    fallen = []
    for key, mm in wear_mm.items():
        before = last_mm.get(key, mm)
        if mm < before:
            allowed_mm = base[key].allowed_mm
            if allowed_mm and (before - mm) * 100 > allowed_mm * policy.suspect_fall_percent:
                fallen.append(base[key].name)
    return min(fallen, default="")


def _check_base(wear: MethodWear, stays: list[Fitting], life: Life, policy: Policy) -> None:
    base, limit = wear.base, wear.limit
    if base is None or base.entry.details.get("assumed"):
        return
    if isinstance(limit, Limit) and limit.form is Form.TOTAL:
        return
    day = base.entry.date.isoformat()
    hours = base.fitting.hours_before - stays[0].hours_before
    if hours + base.fitting.most_hours_until(base.entry) > policy.late_base_hours:
        doubt = (
            f"The base of {day} may have been taken over {policy.late_base_hours} h after "
            "installation and may hide wear. A manager can accept it or enter an assumed base."
        )
    elif point := _slipped_point(base):
        doubt = (
            f"The base of {day} is far larger at point {point} than at the others, and may hide "
            "wear there. A manager can correct it or accept it."
        )
    else:
        return
    acceptances = (e for e in life.entries if e.kind == kinds.BASE_ACCEPTED)
    if not any(entry.readings.get(wear.method) == day for entry in acceptances):
        wear.doubtful_base = base
        wear.doubts.append(doubt)


def _slipped_point(base: Measurement) -> str:
    """A new ring's clearance is much the same all round, so one point far out is a slip."""
    *others, largest = sorted(base.base.values(), key=attrgetter("base_mm"))
    if base.entry.kind != TILT or not others or largest.allowed_mm is None:
        return ""
    usual_mm = others[len(others) // 2].base_mm
    is_far = largest.base_mm > max(usual_mm * SLIPPED_FACTOR, usual_mm + largest.allowed_mm)
    return largest.name if is_far else ""


def _doubts(wear: MethodWear) -> Iterator[str]:
    if isinstance(wear.limit, NoLimit):
        yield f"No limit for {kinds.LABELS[wear.method].lower()}. {wear.limit.reason}"
        return
    latest = wear.measurements[-1]
    for key, point in latest.base.items():
        if point.allowed_mm is None:
            yield f"The base at point {point.name} is zero, so a multiple of it is no limit."
        elif latest.wear_mm.get(key, ZERO) < -point.allowed_mm:
            yield (
                f"Point {point.name} reads better than its base by more than the whole limit, "
                "so the base or the reading is wrong."
            )
