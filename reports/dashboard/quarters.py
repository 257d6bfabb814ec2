"""The periods in which rings are expected to reach their limit. Each ring is in exactly one."""

import datetime
import re

from django.db.models import Q

from planning.schedule.deadline import add_months

QUARTERS = 12
NOW, LATER, UNKNOWN = "now", "later", "unknown"
LABELS = {NOW: "Limit reached", LATER: "Limit expected later", UNKNOWN: "No forecast date"}
_QUARTER = re.compile(r"(2[0-9]{3})-Q([1-4])")


def periods(today: datetime.date) -> list[str]:
    starts = (add_months(_start(today), 3 * step) for step in range(QUARTERS))
    return [NOW, *(f"{day.year}-Q{day.month // 3 + 1}" for day in starts), LATER, UNKNOWN]


def is_period(text: str) -> bool:
    return text in LABELS or bool(_QUARTER.fullmatch(text))


def in_period(period: str, today: datetime.date) -> Q:
    """The present quarter also takes the rings whose expected date has passed."""
    if period == NOW:
        return Q(percent__gte=100, expected_on=None)
    if period == UNKNOWN:
        return Q(expected_on=None) & (Q(percent=None) | Q(percent__lt=100))
    if period == LATER:
        return Q(expected_on__gte=add_months(_start(today), 3 * QUARTERS))
    start = datetime.date(int(period[:4]), 3 * int(period[-1]) - 2, 1)
    before_end = Q(expected_on__lt=add_months(start, 3))
    return before_end if start == _start(today) else before_end & Q(expected_on__gte=start)


def _start(day: datetime.date) -> datetime.date:
    return datetime.date(day.year, day.month - (day.month - 1) % 3, 1)
