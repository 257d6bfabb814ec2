"""What needs a manager today. Every query reads a bounded number of rows."""

from typing import Any, NamedTuple

from django.db.models import QuerySet

from inspections.rules.verdict import PLAN, REPLACE, UNKNOWN
from planning.concerns import BOLTS_TO_REPLACE
from planning.models import Finding, Task
from reports.dashboard.filters import Filters

# The page counts no further, so that a large fleet does not slow it; a script fetches the rest.
MOST_COUNTED = 200
SHOWN = 5


class Tile(NamedTuple):
    name: str
    label: str
    tone: str
    link: str
    rows: QuerySet[Any]

    def quick_count(self) -> int:
        return self.rows[: MOST_COUNTED + 1].count()


def tiles(filters: Filters) -> list[Tile]:
    rings = filters.rings()
    by_status = {REPLACE: "Over the limit", PLAN: "Near the limit", UNKNOWN: "State unknown"}
    to_order = rings.filter(filters.reached("order_by"))
    overdue = filters.link("work", state="overdue")
    return [
        *(
            Tile(name, label, name, filters.link("fleet", status=name), rings.filter(status=name))
            for name, label in by_status.items()
        ),
        Tile("findings", "Open findings", "plan", filters.link("findings"), _findings(filters)),
        Tile("overdue", "Overdue tasks", "replace", overdue, _overdue(filters)),
        Tile("order", "Order date due", "watch", filters.link("fleet", only="order"), to_order),
    ]


def first_findings(filters: Filters) -> list[Finding]:
    """Failed bolts come first, as no status shows them; then the newest."""
    newest = _findings(filters).select_related("ring__machine").order_by("-pk")
    urgent = list(newest.filter(kind=BOLTS_TO_REPLACE)[:SHOWN])
    return urgent + list(newest.exclude(kind=BOLTS_TO_REPLACE)[: SHOWN - len(urgent)])


def longest_overdue(filters: Filters) -> list[Task]:
    return list(_overdue(filters).select_related("ring__machine").order_by("overdue_on")[:SHOWN])


def _findings(filters: Filters) -> QuerySet[Finding]:
    return Finding.objects.visible_to(filters.user).filter(filters.at_sites(), closed_at=None)


def _overdue(filters: Filters) -> QuerySet[Task]:
    tasks = Task.objects.visible_to(filters.user)
    return tasks.filter(filters.at_sites(), filters.reached("overdue_on"))
