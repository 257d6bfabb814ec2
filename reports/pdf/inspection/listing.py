"""The days on which a ring was inspected. No verdict is listed: an old `ok` would mislead."""

import datetime
from dataclasses import dataclass
from itertools import groupby

from django.db.models import OuterRef, Q, Subquery
from django.urls import reverse

from fleet.models import Ring
from inspections import kinds
from reports.models import Revision

CHECKS = kinds.CHECK_KINDS | kinds.BOLT_KINDS


@dataclass
class InspectionDay:
    day: datetime.date
    link: str
    work: str  # empty once no record of that day counts
    revision: int | None
    needs_check: bool


def inspection_days(ring: Ring, start: int, stop: int) -> list[InspectionDay]:
    """Latest first, in one query. A day that has been issued stays, whatever became of it."""
    is_check = Q(kind__in=CHECKS, is_void=False, replaced_by=None)
    was_issued = Q(date__in=ring.inspections.exclude(revisions=None).values("day"))
    days = ring.records.filter(is_check | was_issued).values("date").order_by("-date").distinct()
    revisions = Revision.objects.filter(inspection__ring=ring, inspection__day=OuterRef("date"))
    last = revisions.order_by("-number")[:1]
    records = ring.records.filter(date__in=days[start:stop], is_void=False)
    rows = records.order_by("-date").values_list(
        "date",
        Subquery(last.values("number")),
        Subquery(last.values("inspection__needs_check")),
        "kind",
        "replaced_by",
    )
    found = []
    for (day, revision, hinted), group in groupby(rows, key=lambda row: row[:3]):
        done = {kind for *_, kind, successor in group if successor is None}
        work = ", ".join(name for kind, name in kinds.LABELS.items() if kind in done).capitalize()
        link = reverse("inspection", args=[ring.pk, day])
        found.append(InspectionDay(day, link, work, revision, bool(hinted)))
    return found
