"""Bolt checks: which bolts are loose, which have failed, and which must be replaced."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from catalog.units import FORCE_KN, TORQUE_NM
from fleet.setup import SIDES, Setup, Tightening
from inspections import kinds
from inspections.entry import Entry
from inspections.readings import BOLT_UNITS, BOLT_WORDS, HELD, MOVED, quantity

TIGHT, LOOSE, FAILED, UNJUDGED = "tight", "loose", "failed", "unjudged"

LOOSE_UNDER_PERCENT = 90
FAILED_UP_TO_PERCENT = 80
REPLACE_ALL_FROM_PERCENT = 20  # of one circle failed
RECHECK_OVER_PERCENT = 10  # of all bolts loose

# Work without a time of day counts as done in this order.
_DEFAULT_TIME = {
    kinds.BOLTS: datetime.time.min,
    kinds.BOLTS_RETIGHTENED: datetime.time.max,
    kinds.BOLTS_REPLACED: datetime.time.max,
}


@dataclass(slots=True)
class BoltCheck:
    entry: Entry
    results: dict[str, str]  # by bolt; `outer-all` where the circle's count is not known
    is_full: bool
    needs_recheck: bool = False


@dataclass(slots=True)
class Bolts:
    checks: list[BoltCheck] = field(default_factory=list)
    to_replace: set[str] = field(default_factory=set)
    failed: set[str] = field(default_factory=set)
    loose: dict[str, datetime.date] = field(default_factory=dict)
    unjudged: set[str] = field(default_factory=set)
    replace_all: bool = False
    last_failure: Entry | None = None
    renewals: list[Entry] = field(default_factory=list)  # each time every bolt had been replaced


def judge_bolts(entries: Iterable[Entry], setup: Setup) -> Bolts:
    bolts = Bolts()
    work = [entry for entry in entries if entry.kind in kinds.BOLT_KINDS]
    work.sort(key=lambda e: (e.date, e.time or _DEFAULT_TIME[e.kind], e.kind != kinds.BOLTS))
    renewed: set[str] = set()
    renewed_on = None
    for entry in work:
        if entry.kind == kinds.BOLTS:
            _check(bolts, entry, setup)
            continue
        mended = set(_by_bolt(entry.readings, setup))
        bolts.loose = {b: day for b, day in bolts.loose.items() if not _is_in(b, mended)}
        if entry.kind == kinds.BOLTS_REPLACED:
            _replace(bolts, mended)
            renewed = mended | renewed if entry.date == renewed_on else mended
            renewed_on = entry.date
            if renewed >= set(every_bolt(setup)):
                bolts.renewals.append(entry)
    return bolts


def every_bolt(setup: Setup) -> list[str]:
    return [name for side in SIDES for name in _circle(side, setup.circle(side).count)]


def in_ring_order(names: Iterable[str], setup: Setup) -> list[str]:
    """Outer circle first; a run that passes the last bolt stays together: 20, 1, 2."""
    chosen = set(names)
    ordered = []
    for side in SIDES:
        own = [name for name in chosen if name.startswith(side)]
        own.sort(key=lambda name: (len(name), name))
        count = setup.circle(side).count or 0
        if f"{side}-1" in chosen and len(own) < count:
            while f"{side}-{count}" == own[-1]:
                own.insert(0, own.pop())
                count -= 1
        ordered += own
    return ordered


def judge_reading(text: str, unit: str, prescribed: Tightening | None) -> str:
    if text in BOLT_WORDS:
        return {HELD: TIGHT, MOVED: LOOSE}.get(text, FAILED)
    found, unit = quantity(text, unit, BOLT_UNITS)
    full: Decimal | None = Decimal(100)
    if unit in TORQUE_NM:
        full = prescribed.torque_nm if prescribed else None
    elif unit in FORCE_KN:
        full = prescribed.preload_kn if prescribed else None
    if full is None:
        return UNJUDGED if found else FAILED
    found *= BOLT_UNITS[unit] * 100
    if found <= full * FAILED_UP_TO_PERCENT:
        return FAILED
    return LOOSE if found < full * LOOSE_UNDER_PERCENT else TIGHT


@cache
def _circle(side: str, count: int | None) -> tuple[str, ...]:
    return tuple(f"{side}-{n}" for n in range(1, count + 1)) if count else (f"{side}-all",)


def _by_bolt(readings: Mapping[str, str], setup: Setup) -> dict[str, str]:
    """A bolt that is named overrides its circle's `all`, and that the record's."""
    found: dict[str, str] = {}
    for side in SIDES:
        text = readings.get(f"{side}-all", readings.get("all"))
        if text is not None:
            found.update(dict.fromkeys(_circle(side, setup.circle(side).count), text))
    return found | {name: text for name, text in readings.items() if not name.endswith("all")}


def _is_in(bolt: str, names: set[str]) -> bool:
    return bolt in names or f"{bolt[:5]}-all" in names


def _check(bolts: Bolts, entry: Entry, setup: Setup) -> None:
    judged = {
        (side, text): judge_reading(text, entry.unit, setup.tightening[side])
        for side in SIDES
        for text in set(entry.readings.values())
    }
    results = {b: judged[b[:5], text] for b, text in _by_bolt(entry.readings, setup).items()}
    known = {bolt for bolt, result in results.items() if result != UNJUDGED}
    unjudged = results.keys() - known
    check = BoltCheck(entry, results, is_full=not unjudged and known >= set(every_bolt(setup)))
    bolts.checks.append(check)
    bolts.unjudged = {bolt for bolt in bolts.unjudged if not _is_in(bolt, known)} | unjudged
    # Of two checks on one day, the worse stands: neither is known to be the later.
    bolts.loose = {
        bolt: day
        for bolt, day in bolts.loose.items()
        if day == entry.date or not _is_in(bolt, known)
    }
    bolts.loose |= {bolt: entry.date for bolt in known if results[bolt] != TIGHT}
    check.needs_recheck = _too_many_loose(bolts, entry.date, setup)
    if failed := {bolt for bolt in known if results[bolt] == FAILED}:
        _fail(bolts, failed, setup)
        bolts.last_failure = entry


def _too_many_loose(bolts: Bolts, day: datetime.date, setup: Setup) -> bool:
    if day not in bolts.loose.values():
        return False
    outer, inner = setup.spec.outer.count, setup.spec.inner.count
    # Without the counts the share cannot be known, so any loose bolt calls for another check.
    total = outer + inner if outer and inner else 0
    return len(bolts.loose) * 100 > total * RECHECK_OVER_PERCENT


def _fail(bolts: Bolts, failed: set[str], setup: Setup) -> None:
    bolts.failed |= failed
    for bolt in failed:
        side, _, number = bolt.partition("-")
        count = setup.circle(side).count
        bolts.to_replace.add(bolt)
        if number == "all":
            bolts.replace_all = True
            continue
        for neighbour in (int(number) - 1, int(number) + 1):
            if count or neighbour:
                position = (neighbour - 1) % count + 1 if count else neighbour
                bolts.to_replace.add(f"{side}-{position}")
    for side in SIDES:
        count = setup.circle(side).count
        failures = sum(bolt.startswith(side) for bolt in bolts.failed)
        if count and failures * 100 >= count * REPLACE_ALL_FROM_PERCENT:
            bolts.replace_all = True
    if bolts.replace_all:
        bolts.to_replace.update(every_bolt(setup))


def _replace(bolts: Bolts, replaced: set[str]) -> None:
    for open_bolts in (bolts.to_replace, bolts.failed, bolts.unjudged):
        open_bolts -= {bolt for bolt in open_bolts if _is_in(bolt, replaced)}
    if not bolts.to_replace:
        bolts.replace_all = False
