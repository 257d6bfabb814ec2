"""The stored working of each method of measuring, made ready for the ring's page."""

from uuid import UUID

from django.urls import reverse

from fleet import display
from inspections import kinds
from inspections.rules.verdict import REPLACE
from planning.summary import Json

_MARKS = (
    ("is_base", True, "base"),
    ("is_suspect", True, "suspect"),
    ("is_complete", False, "partial"),
)


def record_link(key: str) -> str:
    return reverse("record", args=[UUID(key)])


def shown_method(method: Json, units: str) -> Json:
    worst, measurements = method["worst"], method["measurements"]
    is_over = worst["limit_mm"] is not None and worst["mm"] > worst["limit_mm"]
    statuses = {worst["record"]: REPLACE} if is_over else {}
    return method | {
        "percent": display.percent(worst["percent"], statuses.get(worst["record"], "")),
        "label": kinds.LABELS[method["method"]],
        "worst_link": record_link(worst["record"]),
        "base_link": method["base"] and record_link(method["base"]["record"]),
        "is_superseded": worst["record"] != measurements[-1]["record"],
        "rows": [
            _row(each, units, statuses.get(each["record"], "")) for each in reversed(measurements)
        ],
    }


def _row(measurement: Json, units: str, status: str) -> tuple[str, ...]:
    marks = [word for key, value, word in _MARKS if measurement[key] == value]
    return (
        ", ".join([display.day(measurement["date"]), *marks]),
        display.hours(measurement["hours"]),
        measurement["point"],
        display.length(measurement["mm"], units),
        display.percent(measurement["percent"], status),
    )
