"""An open task: its limits, and the days on which its state changes."""

import datetime
from decimal import Decimal
from typing import NamedTuple

from catalog.old_tuples import unpacks_to
from fleet.policy import Policy
from inspections.rules.life import Fitting
from inspections.rules.meter import Meter
from planning.schedule.deadline import Deadline, Done

OVERDUE, DUE, SOON, NOT_YET = STATES = ("overdue", "due", "soon", "ok")

# Stand-ins that sort rightly in a database.
ALWAYS = datetime.date(1900, 1, 1)
NEVER = datetime.date(9000, 1, 1)
FARTHEST_DAYS = 36_500


@unpacks_to(10)
class Due(NamedTuple):
    task: str
    title: str
    source: str
    at_hours: Decimal | None  # a reading of the machine's present meter
    by_date: datetime.date | None
    soon_on: datetime.date
    due_on: datetime.date
    overdue_on: datetime.date
    planned_on: datetime.date  # by the machine's recent hours a day
    last_done: datetime.date | None = None
    why: str = ""


def state_on(
    day: datetime.date, soon_on: datetime.date, due_on: datetime.date, overdue_on: datetime.date
) -> str:
    if day >= overdue_on:
        return OVERDUE
    if day >= due_on:
        return DUE
    return SOON if day >= soon_on else NOT_YET


def due_at_once(task: str, title: str, source: str) -> Due:
    return Due(task, title, source, None, None, ALWAYS, ALWAYS, NEVER, ALWAYS, why=source)


def open_task(
    task: str,
    title: str,
    deadline: Deadline,
    last: Done | None,
    fitting: Fitting | None,
    policy: Policy,
) -> Due:
    soon_on = due_on = overdue_on = planned_on = NEVER
    if deadline.by_date is not None:
        due_on = planned_on = deadline.by_date
        soon_on = due_on - datetime.timedelta(policy.soon_days)
        overdue_on = due_on + datetime.timedelta(1 + deadline.days_allowed)
    at_hours = None
    if deadline.hours is not None and fitting is not None and fitting.start_run is not None:
        meter = fitting.meter
        run = deadline.hours - fitting.hours_before + fitting.start_run
        at_hours = run - meter.offset
        margin = (deadline.interval_hours or Decimal(0)) * policy.soon_hours_percent / 100
        soon_on = min(soon_on, meter.first_read(run - margin) or NEVER)
        due_on = min(due_on, meter.first_read(run) or NEVER)
        overdue_on = min(overdue_on, meter.first_read(run, beyond=True) or NEVER)
        planned_on = min(due_on, day_after_running(meter, float(run - meter.runs[-1])) or NEVER)
        if reckoned := day_reckoned(meter, run, policy):
            soon_on, due_on = min(soon_on, reckoned), min(due_on, reckoned)
            overdue_on = min(overdue_on, max(reckoned, planned_on + datetime.timedelta(1)))
    return Due(
        task,
        title,
        deadline.source,
        at_hours,
        deadline.by_date,
        soon_on,
        due_on,
        overdue_on,
        planned_on,
        last.date if last else None,
        deadline.why,
    )


def day_reckoned(meter: Meter, run: Decimal, policy: Policy) -> datetime.date | None:
    """From when `run` counts as reached, should the meter go stale and not be read again."""
    day = None if meter.is_stopped else day_after_running(meter, float(run - meter.runs[-1]))
    return day and max(day, meter.dates[-1] + datetime.timedelta(policy.stale_meter_days))


def day_after_running(meter: Meter, hours: float) -> datetime.date | None:
    """When the machine will have run so many hours past its last reading, at its recent rate."""
    rate = meter.hours_per_day()
    if not rate:
        return None
    return meter.dates[-1] + datetime.timedelta(int(min(max(hours, 0) / rate, FARTHEST_DAYS)))
