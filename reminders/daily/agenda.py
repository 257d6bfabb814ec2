"""What one person should know today, section by section. It reads only their sites."""

import datetime
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from django.db.models import Exists, Max, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from fleet import display
from fleet.models import Ring, Role, Site, User
from fleet.sites import by_local_day
from fleet.web.links import absolute_url
from inspections.rules.verdict import PLAN, REPLACE
from planning.models import Condition, Finding, Order, Task
from planning.models.condition import in_state
from planning.models.finding import URGENCY
from planning.replacement.tracking import followed, open_orders
from reminders.daily.sharing import Shared
from reminders.letters import (
    MOST_ROWS,
    Row,
    Section,
    finding_row,
    ring_row,
    task_limits,
)
from reminders.standing import ALERT_KINDS, DOUBT_KINDS, standings, wear_lines

ACKNOWLEDGE_WITHIN = datetime.timedelta(hours=12)
ORDER_NOTICE = datetime.timedelta(days=30)
_NAMING = ("ring__machine", "ring__site")


class Agenda:
    def __init__(self, user: User, shared: Shared | None = None) -> None:
        """`shared` must have been turned to this person."""
        self.user, self.once = user, (shared or Shared()).once
        self.sites = self.once("sites", lambda: list(Site.objects.visible_to(user)))
        self.managed = [site for site in self.sites if user.has_role(Role.MANAGER, site.pk)]

    def open_findings(self) -> QuerySet[Finding]:
        return Finding.objects.visible_to(self.user).filter(closed_at=None)

    def unacknowledged(self) -> QuerySet[Finding]:
        return self.open_findings().filter(
            site__in=self.managed,
            kind__in=ALERT_KINDS,
            acknowledged_at=None,
            opened_at__lte=timezone.now() - ACKNOWLEDGE_WITHIN,
        )

    def tasks(self, state: str) -> QuerySet[Task]:
        today = by_local_day(self.sites, lambda day: in_state(state, day))
        tasks = Task.objects.visible_to(self.user).filter(today)
        if not self.sites:
            return tasks
        # It follows from the state, and lets an index pass over all that is not yet due.
        return tasks.filter(soon_on__lte=max(site.today() for site in self.sites))

    def long_overdue(self, within_days: int | None = None) -> QuerySet[Task]:
        """Past the time set for its site; with `within_days`, only what has passed it lately."""
        last_days: defaultdict[datetime.date, list[Site]] = defaultdict(list)
        for site in self.managed:
            last_days[site.today() - datetime.timedelta(site.policy.escalate_after_days)] += [site]
        late = Q(pk__in=[])
        for day, sites in last_days.items():
            here = Q(site__in=sites, overdue_on__lte=day)
            if within_days is not None:
                here &= Q(overdue_on__gt=day - datetime.timedelta(within_days))
            late |= here
        return Task.objects.visible_to(self.user).filter(late)

    def finding_section(self, title: str, found: QuerySet[Finding], is_urgent: bool) -> Section:
        order = (URGENCY, "-opened_at", "pk")
        first = Finding.objects.filter(pk__in=found.order_by(*order).values("pk")[:MOST_ROWS])
        first = first.select_related(*_NAMING, "ring__condition").order_by(*order)
        shown = list(first.defer("ring__condition__working"))
        rows = [finding_row(f, f.ring.condition, self.user.units, *_unseen(f)) for f in shown]
        section = _section(title, rows, len(rows), found.count, absolute_url("findings"))
        alerts = [finding for finding in shown if finding.kind in ALERT_KINDS]
        return replace(section, is_urgent=is_urgent, findings=alerts)

    def out_of_service(self) -> Section:
        found = self.in_service().filter(out_of_service_on__isnull=False)
        rows = [ring_row(c, []) for c in _first_rings(found.order_by("-out_of_service_on", "pk"))]
        url = f"{absolute_url('fleet')}?only=out"
        return _section("Out of service", rows, len(rows), found.count, url)

    def rings_in_doubt(self) -> Section:
        """The newest doubt first, so that an `ok` which lapsed overnight is not among the rest."""
        doubts = self.open_findings().filter(kind__in=DOUBT_KINDS)
        rings = doubts.values("ring").annotate(newest=Max("opened_at")).order_by("-newest", "ring")
        ids = [row["ring"] for row in rings[:MOST_ROWS]]
        now = standings(ids)
        rows = [ring_row(now[pk].condition, [], now[pk].doubts) for pk in ids]
        return _section("Rings in doubt", rows, len(rows), rings.count, absolute_url("findings"))

    def task_section(self, title: str, tasks: QuerySet[Task], state: str) -> Section:
        first, total = self.once(title, lambda: _first_tasks(tasks))
        shown = _loaded(tasks.filter(assignee=self.user)) if total else []
        shown = [*shown, *(task for task in first if task not in shown)][:MOST_ROWS]
        by_ring: defaultdict[Ring, list[str]] = defaultdict(list)
        for task in shown:
            who = "you" if task.assignee == self.user else task.assignee
            assigned = f" (assigned to {who})" if who else ""
            by_ring[task.ring].append(f"{task.title}: {task_limits(task)}{assigned}")
        rows = [ring_row(ring.condition, lines) for ring, lines in by_ring.items()]
        url = f"{absolute_url('work')}?state={state}"
        return _section(title, rows, len(shown), lambda: max(total, len(shown)), url)

    def to_order(self, within: datetime.timedelta) -> QuerySet[Condition]:
        """Rings that need a successor and have none on order, worst first."""
        is_time = by_local_day(self.sites, lambda day: Q(order_by__lte=day + within))
        ordered = Order.objects.filter(ring=OuterRef("ring"), machine=OuterRef("ring__machine"))
        found = self.in_service().filter(is_time | Q(status__in=(PLAN, REPLACE)), ~Exists(ordered))
        return found.order_by("rank", "sort_name", "pk")

    def rings_to_order(self) -> Section:
        found = self.to_order(ORDER_NOTICE)
        rows = [
            ring_row(c, [_when_to_order(c), *wear_lines(c, self.user.units)[:1]])
            for c in _first_rings(found)
        ]
        return _section("Rings to order", rows, len(rows), found.count, absolute_url("fleet"))

    def late_replacements(self) -> Section:
        """An order ends the reminder to order, so its own delay must be told."""
        orders = map(followed, open_orders(self.user))
        rows = [ring_row(each.ring.condition, each.warnings) for each in orders if each.warnings]
        shown, url = rows[:MOST_ROWS], absolute_url("replacements")
        return _section("Replacements at risk", shown, len(shown), lambda: len(rows), url)

    def stale_meters(self) -> Section:
        found = self.in_service().filter(
            by_local_day(self.sites, lambda d: Q(meter_stale_on__lte=d))
        )
        rows = []
        for condition in _first_rings(found.order_by("meter_stale_on", "pk")):
            keeps = datetime.timedelta(condition.ring.site.policy.stale_meter_days)
            read_on = display.day(condition.meter_stale_on and condition.meter_stale_on - keeps)
            rows.append(ring_row(condition, [f"Read the hour meter: last read {read_on}"]))
        return _section("Stale meters", rows, len(rows), found.count, absolute_url("work"))

    def in_service(self) -> QuerySet[Condition]:
        # With the sites named, the database reads their indexes and not the wide rows.
        active = Condition.objects.visible_to(self.user).filter(site__in=self.sites, is_active=True)
        return active.select_related(*_NAMING).defer("working")


def order_day(condition: Condition) -> datetime.date:
    today = condition.ring.site.today()
    return today if condition.status in (PLAN, REPLACE) else max(today, condition.order_by or today)


def _first_rings(found: QuerySet[Condition]) -> QuerySet[Condition]:
    """Chosen by key, so that only these rows are read."""
    rows = Condition.objects.filter(pk__in=found.values("pk")[:MOST_ROWS])
    return rows.select_related(*_NAMING).defer("working").order_by(*found.query.order_by)


def _first_tasks(tasks: QuerySet[Task]) -> tuple[list[Task], int]:
    """And how many there are."""
    first = _loaded(tasks)
    return first, len(first) if len(first) < MOST_ROWS else tasks.count()


def _loaded(tasks: QuerySet[Task]) -> list[Task]:
    # Ordered by the bare column, the database would walk the whole fleet's work to find these.
    order = (Coalesce("planned_on", "due_on"), "pk")
    rows = Task.objects.filter(pk__in=tasks.order_by(*order).values("pk")[:MOST_ROWS])
    rows = rows.select_related(*_NAMING, "assignee", "ring__condition")
    return list(rows.defer("ring__condition__working").order_by(*order))


def _section(
    title: str,
    rows: list[Row],
    shown: int,
    count: Callable[[], int],
    url: str,
) -> Section:
    total = shown if shown < MOST_ROWS else count()
    return Section(title, rows, total, total - shown, url)


def _unseen(finding: Finding) -> list[str]:
    is_unseen = finding.kind in ALERT_KINDS and finding.acknowledged_at is None
    return ["Nobody has acknowledged it."] if is_unseen else []


def _when_to_order(condition: Condition) -> str:
    day = order_day(condition)
    when = f"by {display.day(day)}" if day > condition.ring.site.today() else "now"
    if condition.status in (PLAN, REPLACE):
        return f"Order {when}."
    return f"Order {when}: the ring could reach its limit by {display.day(condition.early_on)}."
