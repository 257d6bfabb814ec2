"""Deadlines in ring hours and calendar dates, and how doing the work moves them."""

import calendar
import datetime
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from catalog.intervals import Interval
from catalog.old_tuples import unpacks_to
from fleet.policy import Policy


class Done(NamedTuple):
    date: datetime.date
    hours: Decimal | None  # ring hours


@unpacks_to(4)
class Deadline(NamedTuple):
    source: str
    by_date: datetime.date | None = None
    hours: Decimal | None = None  # ring hours
    interval_hours: Decimal | None = None
    day_of_month: int = 0  # of a monthly series, which a short month must not move
    days_allowed: int = 0  # after `by_date`, before it is overdue
    reason: Interval | str = ""  # worded only for the open deadline, as most are passed over

    @property
    def why(self) -> str:
        """What a foreman would say; `source` says on whose authority."""
        reason = self.reason or self.source
        return reason if isinstance(reason, str) else reason.in_words

    @property
    def last_day(self) -> datetime.date | None:
        return self.by_date and self.by_date + datetime.timedelta(self.days_allowed)

    def is_missed_by(self, done: Done) -> bool:
        if self.last_day is not None and done.date > self.last_day:
            return True
        return self.hours is not None and done.hours is not None and done.hours > self.hours

    def or_sooner(self, other: Deadline) -> Deadline:
        """Whichever hours and whichever date come first, with the source of each."""
        result = self
        if other.hours is not None and (self.hours is None or other.hours < self.hours):
            interval_hours = other.interval_hours or self.interval_hours
            result = result._replace(hours=other.hours, interval_hours=interval_hours)
        if other.by_date is not None and (self.by_date is None or other.by_date < self.by_date):
            result = result._replace(by_date=other.by_date, day_of_month=other.day_of_month)
        if result.by_date and (self.days_allowed or other.days_allowed):
            last_day = min(day for day in (self.last_day, other.last_day) if day)
            if last_day != result.last_day:
                result = result._replace(days_allowed=(last_day - result.by_date).days)
        if result is self:
            return self
        return result._replace(
            source=f"{other.source}; {self.source}", reason=f"{self.why}. {other.why}"
        )


@dataclass(slots=True)
class Tally:
    """Work done since a day, and how much of it met its deadline."""

    since: datetime.date
    done: int = 0
    on_time: int = 0


def add_months(day: datetime.date, months: int, day_of_month: int = 0) -> datetime.date:
    """31 August plus 6 months is the end of February."""
    wanted = day_of_month or day.day
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = 28 if wanted <= 28 else calendar.monthrange(year, month + 1)[1]
    return datetime.date(year, month + 1, min(wanted, last))


def counted_from(start: Done, interval: Interval) -> Deadline:
    by_date = None
    if interval.months or interval.days:
        by_date = add_months(start.date, interval.months) + datetime.timedelta(interval.days)
    hours = None if interval.hours is None or start.hours is None else start.hours + interval.hours
    day_of_month = 0 if interval.days else start.date.day
    return Deadline(interval.source, by_date, hours, interval.hours, day_of_month, 0, interval)


def following(done: Done, last: Deadline, interval: Interval, policy: Policy) -> Deadline:
    """The deadline after work is done. Work done long before it was due counts from its own day."""
    plain = counted_from(done, interval)
    if not interval.from_due:
        return plain
    by_date, hours, day_of_month = plain.by_date, plain.hours, plain.day_of_month
    if by_date and last.by_date and (last.by_date - done.date).days <= policy.soon_days:
        by_date = last.by_date
        day_of_month = 0 if interval.days else last.day_of_month or by_date.day
        while by_date <= max(done.date, last.by_date):
            by_date = add_months(by_date, interval.months, day_of_month)
            by_date += datetime.timedelta(interval.days)
    if interval.hours and last.hours is not None and done.hours is not None:
        late_by = done.hours - last.hours
        if -late_by * 100 <= interval.hours * policy.soon_hours_percent:
            hours = last.hours + interval.hours * (max(late_by, Decimal(0)) // interval.hours + 1)
    return plain._replace(by_date=by_date, hours=hours, day_of_month=day_of_month)


def follow(
    first: Deadline,
    work: Iterable[Done],
    step: Callable[[Done, Deadline], Deadline],
    tally: Tally,
    from_due: bool,
) -> tuple[Deadline, Done | None]:
    """The open deadline after all the work, and the last time it was done."""
    deadline, last = first, None
    in_order = sorted(set(work), key=lambda d: (d.date, d.hours or 0))
    if not from_due:  # then each deadline follows from one piece of work, and older work is moot
        del in_order[: max(bisect_left(in_order, tally.since, key=lambda d: d.date) - 1, 0)]
    for done in in_order:
        if done.date >= tally.since:
            tally.done += 1
            tally.on_time += not deadline.is_missed_by(done)
        deadline, last = step(done, deadline), done
    return deadline, last


def shortened(interval: Interval, percent: int, why: str) -> Interval:
    months, hundredths = divmod(interval.months * percent, 100)
    days = (hundredths * 30 + interval.days * percent) // 100
    return replace(
        interval,
        source=f"{interval.source}; {why}",
        hours=interval.hours and interval.hours * percent / 100,
        months=months,
        days=max(days, 1) if (interval.months or interval.days) and not months else days,
    )
