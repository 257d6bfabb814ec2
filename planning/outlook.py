"""A ring's forecast in its own hours and in dates, and the day by which to order."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from fleet.setup import Setup
from inspections.rules.life import Fitting, Life
from inspections.rules.verdict import Verdict
from inspections.rules.wear import Measurement, MethodWear
from planning.forecast import Forecast, NoForecast, forecast
from planning.schedule.deadline import Deadline
from planning.schedule.due import FARTHEST_DAYS, NEVER, day_after_running


@dataclass(frozen=True, slots=True)
class Outlook:
    method: str
    hours: tuple[int, ...] | None  # early, expected and late ring hours; None without a meter
    dates: tuple[datetime.date, ...] | None  # None while the machine runs no hours
    order_by: datetime.date | None
    accelerating: bool

    @property
    def early_bound(self) -> Deadline:
        return Deadline(
            "No later than the forecast's early bound",
            self.dates[0] if self.dates else None,
            Decimal(self.hours[0]) if self.hours else None,
        )


def look_ahead(life: Life, verdict: Verdict, setup: Setup) -> Outlook | NoForecast:
    """Of several methods, the one that may reach its limit first."""
    fitting = life.present
    if fitting is None:
        return NoForecast("The ring is not in service." if life.fittings else "No records yet.")
    if verdict.share is None:
        return NoForecast("A forecast needs a limit and three wear records.")
    if verdict.share >= 1:
        return NoForecast("The limit has been reached.")
    found = [
        _by_method(m, life, fitting, setup) for m in verdict.methods if m.worst.share is not None
    ]
    outlooks = [outlook for outlook in found if isinstance(outlook, Outlook)]
    if not outlooks:
        return found[0]
    return min(outlooks, key=lambda o: (o.dates[0] if o.dates else NEVER, o.hours or ()))


def ring_hours_of(measurement: Measurement) -> Decimal | None:
    fitting = measurement.fitting
    return fitting.ring_hours(fitting.meter.estimate(measurement.entry))


def _by_method(
    wear: MethodWear, life: Life, fitting: Fitting, setup: Setup
) -> Outlook | NoForecast:
    if wear.doubtful_base is not None:
        return NoForecast("The base may hide earlier wear.")
    used = _telling(wear.measurements)
    shares = [float(m.share or 0) for m in used]
    ages = [float(age) for age in map(ring_hours_of, used) if age is not None]
    by_hours = len(ages) == len(used) and ages[-1] > ages[0] and fitting.start_run is not None
    first_day = used[0].entry.date
    if by_hours:
        ages, shares = map(list, zip(*sorted(zip(ages, shares, strict=True)), strict=True))
    else:
        ages = [float((m.entry.date - first_day).days) for m in used]
    result = forecast(ages, shares)
    if not isinstance(result, Forecast):
        return result
    bounds = (result.early, result.expected, result.late)
    dates: tuple[datetime.date, ...] | None
    if by_hours:
        days = (day_after_running(fitting.meter, age - float(life.hours or 0)) for age in bounds)
        hours, dates = tuple(map(int, bounds)), tuple(filter(None, days)) or None
    else:
        hours = None
        dates = tuple(first_day + datetime.timedelta(int(min(d, FARTHEST_DAYS))) for d in bounds)
    lead_days = (
        setup.policy.lead_time_days if setup.lead_time_days is None else setup.lead_time_days
    )
    order_by = dates[0] - datetime.timedelta(lead_days) if dates else None
    return Outlook(wear.method, hours, dates, order_by, result.accelerating)


def _telling(measurements: list[Measurement]) -> list[Measurement]:
    """A partial record may have missed the worst point, so it counts only if it shows more wear."""
    used: list[Measurement] = []
    most = Decimal(0)
    for measurement in measurements:
        share = measurement.share or Decimal(0)
        if measurement.is_complete or share > most:
            used.append(measurement)
        most = max(most, share)
    return sorted(used, key=lambda m: m.entry.date)
