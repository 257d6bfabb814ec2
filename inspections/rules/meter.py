"""A machine's hour meter: which readings count, and the hours run across meter changes."""

import datetime
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, MutableSequence
from copy import copy
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from catalog.units import plain_number
from inspections import kinds
from inspections.entry import CORRECTION, CREW, Entry

HOURS_A_DAY = 24
RECENT_DAYS = 90
STILL_DAYS = 90  # a meter that stands for longer, with no stop recorded, is taken as broken
STILL_HOURS = 1
# Years between two readings, and hardly any hours: it is likely another meter.
UNREAD_DAYS, LEAST_HOURS_A_DAY = 1100, Decimal("0.1")
_MOST_RIVALS = 12  # readings of the same day that one is set against

# Views of a meter: ways to read it that leave some records out.
ALL, WITHOUT_BACKDATED = "all", "without backdated"


class UnreadViewError(Exception):
    """The past was not read in this view, so the whole history is needed."""


class Past(NamedTuple):
    """The meter as read from the records dated before `day`, which then need not be at hand."""

    day: datetime.date
    views: Mapping[str, Meter]


class Query(NamedTuple):
    """A reading that does not count until it is settled."""

    entry: Entry
    reason: str


@dataclass(slots=True)
class Meter:
    """`runs` are readings continued across meter changes, so they never fall."""

    dates: MutableSequence[datetime.date] = field(default_factory=list)
    runs: MutableSequence[Decimal] = field(default_factory=list)
    run_by_entry: dict[str, Decimal] = field(default_factory=dict)
    offset: Decimal = Decimal(0)  # run less the present meter's reading
    queries: list[Query] = field(default_factory=list)
    stops: list[Entry] = field(default_factory=list)  # and restarts, in order
    entries: list[Entry] = field(default_factory=list)  # all that it was read from
    has_lost_start: bool = False  # its first record replaced a meter that nobody read
    last_time: datetime.time | None = None  # of day, of the last reading that counts
    past: Past | None = None
    views: dict[str, Meter | None] = field(default_factory=dict)  # asked for; None: this one

    @property
    def reading(self) -> Decimal | None:
        return self.runs[-1] - self.offset if self.runs else None

    @property
    def is_stopped(self) -> bool:
        return bool(self.stops) and self.stops[-1].kind == kinds.STOPPED

    def run_until(self, day: datetime.date) -> Decimal | None:
        """The last run known by the end of `day`."""
        index = bisect_right(self.dates, day)
        return self.runs[index - 1] if index else None

    def run_from(self, day: datetime.date) -> Decimal | None:
        """The first run known on or after `day`."""
        index = bisect_left(self.dates, day)
        return self.runs[index] if index < len(self.runs) else None

    def run_at(self, entry: Entry) -> Decimal | None:
        """The entry's own run. Without one, the last before it, or else the first of all."""
        run = self.run_by_entry.get(entry.id)
        if run is None and self.runs:
            return self.runs[max(bisect_right(self.dates, entry.date) - 1, 0)]
        return run

    def credited_run(self, entry: Entry) -> Decimal | None:
        """As `run_at`, for work done: unknown hours never postpone the next."""
        is_before_first = self.dates and entry.date < self.dates[0]
        return self.least_run_at(entry) if is_before_first else self.run_at(entry)

    def least_run_at(self, entry: Entry) -> Decimal | None:
        if entry.id in self.run_by_entry or not self.runs:
            return self.run_by_entry.get(entry.id)
        least = self.run_until(entry.date) or Decimal(0)
        after = bisect_right(self.dates, entry.date)
        if after == len(self.dates):
            return least
        return max(least, self.runs[after] - HOURS_A_DAY * (self.dates[after] - entry.date).days)

    def most_run_at(self, entry: Entry) -> Decimal | None:
        """Since the machine was new. None where the meter cannot vouch for it."""
        if self.has_lost_start or self._is_queried(entry):
            return None
        if any(start <= entry.date <= end for start, end in self._standstills(entry.date)):
            return None
        return self.run_by_entry.get(entry.id, self.run_from(entry.date))

    def most_hours(self, since: Entry, until: Entry) -> Decimal:
        """The most that the machine can have run between two records."""
        by_calendar = Decimal(HOURS_A_DAY * (until.date - since.date).days)
        earliest = self.run_by_entry.get(since.id, self.run_until(since.date))
        latest = self.run_by_entry.get(until.id, self.run_from(until.date))
        if latest is None or self._is_queried(until) or (earliest is None and self.has_lost_start):
            return by_calendar
        unread_days = sum(
            max((min(end, until.date) - max(start, since.date)).days, 0)
            for start, end in self._standstills(until.date)
        )
        return min(by_calendar, latest - (earliest or 0) + HOURS_A_DAY * unread_days)

    def now_and_as_of(self, entry: Entry) -> list[Meter]:
        """Also without what crew sent after that record, which may not make it look better."""
        then = self._view(
            f"as of {entry.received}",
            (e for e in self.entries if e.origin != CREW or e.received <= entry.received),
        )
        return [self] if then is self else [self, then]

    def without_backdated(self, besides: Entry | None) -> Meter:
        """Without what crew slipped in before a stored reading, which may not hide hours."""
        view = f"{WITHOUT_BACKDATED} but {besides.id}" if besides else WITHOUT_BACKDATED
        # A record that is not of the past makes no difference to how the past is read.
        is_recent = besides and self.past and besides.date >= self.past.day
        return self._view(view, self._in_time(besides), WITHOUT_BACKDATED if is_recent else view)

    def past_before(self, day: datetime.date) -> Past:
        """In every view that has been asked for. Only for a meter that has all its records."""
        self.without_backdated(None)  # the next measurement will need it
        whole = _read_on(Meter(), (e for e in self.entries if e.date < day))
        views = {ALL: whole}
        for name, view in self.views.items():
            past = _read_on(Meter(), (e for e in view.entries if e.date < day)) if view else whole
            views[name] = next((same for same in views.values() if same == past), past)
        return Past(day, views)

    def _in_time(self, besides: Entry | None) -> Iterator[Entry]:
        latest, dropped = datetime.date.min, set()
        for entry in sorted(self.entries, key=attrgetter("received")):
            is_change = entry.kind == kinds.METER_REPLACED
            is_early = entry.date < latest or (is_change and entry.date == latest)
            if entry.origin == CREW and is_early and not (besides and entry.id == besides.id):
                dropped.add(entry.id)
            elif entry.hours is not None:
                latest = max(latest, entry.date)
        yield from (entry for entry in self.entries if entry.id not in dropped)

    def _view(self, name: str, entries: Iterable[Entry], past_name: str = "") -> Meter:
        if name not in self.views:
            kept, past, past_name = list(entries), self.past, past_name or name
            is_same = len(kept) == len(self.entries)
            if past is not None:
                if past_name not in past.views:
                    raise UnreadViewError(past_name)
                is_same &= past.views[past_name] is past.views[ALL]
                past = Past(past.day, {ALL: past.views[past_name]})
            self.views[name] = None if is_same else read_meter(kept, past)
        return self.views[name] or self

    def _is_queried(self, entry: Entry) -> bool:
        return any(query.entry.id == entry.id for query in self.queries)

    def _standstills(self, until: datetime.date) -> Iterator[tuple[datetime.date, datetime.date]]:
        """From the first to the last day on which a meter seems to have missed the hours.

        Those that begin after `until` may be left out.
        """
        begun = bisect_right(self.dates, until)
        reach = bisect_right(self.runs, self.runs[begun - 1] + STILL_HOURS) + 1 if begun else 0
        dates, runs = self.dates[:reach], self.runs[:reach]
        first = 0
        while first < begun:
            last = bisect_right(runs, runs[first] + STILL_HOURS) - 1
            start, end = dates[first], dates[last]
            days = (end - start).days
            if days > STILL_DAYS and days - self._days_stopped(start, end) > STILL_DAYS:
                yield start, end
            first = last + 1
        for (start, before), (end, after) in pairwise(zip(dates, runs, strict=True)):
            days = (end - start).days
            is_slow = days > UNREAD_DAYS and STILL_HOURS < after - before < days * LEAST_HOURS_A_DAY
            if is_slow and days - self._days_stopped(start, end) > UNREAD_DAYS:
                yield start, end

    def _days_stopped(self, start: datetime.date, end: datetime.date) -> int:
        following = [*(event.date for event in self.stops[1:]), end]
        return sum(
            max((min(until, end) - max(event.date, start)).days, 0)
            for event, until in zip(self.stops, following, strict=False)
            if event.kind == kinds.STOPPED
        )

    def estimate(self, entry: Entry) -> Decimal | None:
        """The entry's own run, or one between the readings on either side of it."""
        if entry.id in self.run_by_entry:
            return self.run_by_entry[entry.id]
        after = bisect_left(self.dates, entry.date)
        if after < len(self.dates) and self.dates[after] == entry.date:
            return self.runs[after]
        if after in (0, len(self.dates)):
            return None
        start, end = self.dates[after - 1], self.dates[after]
        gain = self.runs[after] - self.runs[after - 1]
        return self.runs[after - 1] + gain * (entry.date - start).days / (end - start).days

    def first_read(self, run: Decimal, *, beyond: bool = False) -> datetime.date | None:
        """The day the meter was first seen at `run`, or beyond it."""
        index = (bisect_right if beyond else bisect_left)(self.runs, run)
        return self.dates[index] if index < len(self.dates) else None

    def hours_per_day(self) -> float | None:
        if not self.dates:
            return None
        recent = self.dates[-1] - datetime.timedelta(RECENT_DAYS)
        start = max(bisect_right(self.dates, recent) - 1, 0)
        days = (self.dates[-1] - self.dates[start]).days
        return float(self.runs[-1] - self.runs[start]) / days if days else None


def read_meter(entries: Iterable[Entry], past: Past | None = None) -> Meter:
    """From all the records of one machine, in any order; or from its `past` and those since."""
    at_hand = list(entries)
    if past is None:
        meter = _read_on(Meter(), at_hand)
    else:
        growing = ("dates", "runs", "run_by_entry", "queries", "stops")
        start = past.views[ALL]
        meter = replace(start, views={}, **{name: copy(getattr(start, name)) for name in growing})
        _read_on(meter, (entry for entry in at_hand if entry.date >= past.day))
    meter.entries, meter.past = at_hand, past
    meter.stops = list(_with_implied_restarts(meter))
    return meter


def _read_on(meter: Meter, entries: Iterable[Entry]) -> Meter:
    """Takes in records that are dated after all that it has read."""
    readings = []
    for entry in entries:
        if entry.hours is not None or entry.kind == kinds.METER_REPLACED:
            readings.append(entry)
        if entry.kind in (kinds.STOPPED, kinds.RESTARTED):
            meter.stops.append(entry)
    meter.stops.sort(key=lambda e: (e.date, e.time or datetime.time.min, e.kind != kinds.STOPPED))
    ordered = _in_order(readings)
    for index, entry in enumerate(ordered):
        reason = _doubt(meter, entry) or _undercuts(meter, ordered, index)
        if reason:
            meter.queries.append(Query(entry, reason))
        if entry.kind == kinds.METER_REPLACED:
            _change_meter(meter, entry, counts=not reason)
        elif not reason and entry.hours is not None:
            _accept(meter, entry, _run_of(meter, entry.hours))
            meter.last_time = entry.time
    return meter


def _with_implied_restarts(meter: Meter) -> Iterator[Entry]:
    """A meter that rises ends a stop."""
    for event, following in zip(meter.stops, [*meter.stops[1:], None], strict=False):
        yield event
        run = meter.run_until(event.date)
        run = meter.run_from(event.date) if run is None else run
        if event.kind == kinds.STOPPED and run is not None:
            day = meter.first_read(run, beyond=True)
            if day is not None and (following is None or day < following.date):
                yield event._replace(kind=kinds.RESTARTED, date=day)


def _is_confirmed(entry: Entry) -> bool:
    return bool(entry.details.get("hours_confirmed")) and entry.origin != CREW


def _in_order(readings: list[Entry]) -> list[Entry]:
    changes = {e.date: e for e in readings if e.kind == kinds.METER_REPLACED}

    def key(entry: Entry) -> tuple[datetime.date, int, Decimal, bool, datetime.time]:
        hours = entry.hours or Decimal(0)
        change = changes.get(entry.date)
        phase = 0
        if entry.kind == kinds.METER_REPLACED:
            phase = 1
        elif change is not None and _is_on_new_meter(hours, change):
            phase = 2
        return entry.date, phase, hours, not _is_confirmed(entry), entry.time or datetime.time.min

    return sorted(readings, key=key)


def _is_on_new_meter(hours: Decimal, change: Entry) -> bool:
    """On the day of a change, a reading belongs to the meter that it is nearer to."""
    new = Decimal(change.readings["new"])
    if change.hours is None:
        return abs(hours - new) <= HOURS_A_DAY
    return abs(hours - new) < abs(hours - change.hours)


def _run_of(meter: Meter, hours: Decimal) -> Decimal:
    """Crews leave off the tenths that a feed gives: 1000 after 1000.25 is the same reading."""
    last = meter.reading
    return (last if last is not None and hours == last // 1 else hours) + meter.offset


def _doubt(meter: Meter, entry: Entry) -> str:
    if entry.hours is None or not meter.runs:
        return ""
    gain = _run_of(meter, entry.hours) - meter.runs[-1]
    days = (entry.date - meter.dates[-1]).days
    if gain >= 0:
        allowed = HOURS_A_DAY * max(days, 1)
        if gain > allowed and entry.time and (last_time := meter.last_time):
            allowed = max(allowed, HOURS_A_DAY * days + entry.time.hour - last_time.hour + 1)
        if gain <= allowed or _is_confirmed(entry):
            return ""
    last = f"{plain_number(meter.runs[-1] - meter.offset)} h on {meter.dates[-1]}"
    fault = "is less than" if gain < 0 else "gains over 24 h a day since"
    return f"{plain_number(entry.hours)} h on {entry.date} {fault} {last}"


def _undercuts(meter: Meter, ordered: list[Entry], index: int) -> str:
    """Of two readings of one day that cannot both be right, the one that was there first stands."""
    entry = ordered[index]
    for other in ordered[index + 1 : index + _MOST_RIVALS]:
        if other.date != entry.date or kinds.METER_REPLACED in (entry.kind, other.kind):
            break
        assert entry.hours is not None
        assert other.hours is not None
        is_rival = other.received < entry.received and other.hours - entry.hours > HOURS_A_DAY
        if is_rival and entry.origin != CORRECTION and not _doubt(meter, other):
            low, high = plain_number(entry.hours), plain_number(other.hours)
            return f"{low} h on {entry.date} is far below the {high} h entered for that day"
    return ""


def _accept(meter: Meter, entry: Entry, run: Decimal) -> None:
    meter.dates.append(entry.date)
    meter.runs.append(run)
    meter.run_by_entry[entry.id] = run


def _change_meter(meter: Meter, entry: Entry, counts: bool) -> None:
    new = Decimal(entry.readings["new"])
    if counts and entry.hours is not None:
        run = _run_of(meter, entry.hours)
    else:
        run = meter.runs[-1] if meter.runs else new
        meter.has_lost_start |= not meter.runs
    meter.offset = run - new
    # A rollover is noticed some days after it happened, so it is no reading of that day.
    if not (entry.details.get("rollover") and meter.runs):
        _accept(meter, entry, run)
