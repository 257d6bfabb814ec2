"""The days on which a ring was inspected. No verdict is listed: an old `ok` would mislead."""

import datetime
from dataclasses import dataclass

from django.db.models import Max, Q
from django.urls import reverse

from fleet.models import Ring
from inspections import kinds

CHECKS = (
    kinds.WEAR_KINDS | kinds.BOLT_KINDS | {kinds.SEAL, kinds.GREASE_SAMPLE, kinds.COMMISSIONING}
)


@dataclass
class InspectionDay:
    day: datetime.date
    link: str
    work: str  # empty once no record of that day counts
    revision: int | None
    needs_check: bool


def inspection_days(ring: Ring, start: int, stop: int) -> list[InspectionDay]:
    """Latest first, in three queries. A day that has been issued stays, whatever became of it."""
    is_check = Q(kind__in=CHECKS, is_void=False, replaced_by=None)
    was_issued = Q(date__in=ring.inspections.exclude(revisions=None).values("day"))
    dates = ring.records.filter(is_check | was_issued).values_list("date", flat=True)
    days = list(dates.order_by("-date").distinct()[start:stop])
    done = set(
        ring.records.filter(date__in=days, is_void=False, replaced_by=None).values_list(
            "date", "kind"
        )
    )
    inspections = ring.inspections.filter(day__in=days).annotate(last=Max("revisions__number"))
    issued = {each.day: (each.last, each.needs_check) for each in inspections}
    return [
        InspectionDay(
            day,
            reverse("inspection", args=[ring.pk, day]),
            ", ".join(
                name for kind, name in kinds.LABELS.items() if (day, kind) in done
            ).capitalize(),
            *issued.get(day, (None, False)),
        )
        for day in days
    ]
