"""The reader's fleet on a few pages: totals by site, then the rings, worst first."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from django.db.models import Count, Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from fleet import display
from fleet.sites import by_local_day
from inspections.rules.verdict import STATUSES
from planning.concerns import BOLTS_TO_REPLACE
from planning.models import Condition, Finding, Task
from planning.models.condition import in_state
from planning.schedule.due import OVERDUE
from reports.dashboard.filters import Filters
from reports.dashboard.rows import Row, rows_of, worst_first
from reports.pdf import kit
from reports.pdf.parts.records import moment
from reports.pdf.parts.verdict import MEANINGS

MOST_RINGS = 500
MOST_SITES = 200
_BOLTS = "bolts"


def fleet_pdf(filters: Filters) -> bytes:
    """It reads the stored conditions in a fixed number of queries."""
    rings = filters.rings()
    to_replace = Finding.objects.filter(kind=BOLTS_TO_REPLACE, closed_at=None).values("ring")
    with_bolts = rings.filter(pk__in=to_replace)
    counts = _counts(filters, rings, with_bolts)
    total = sum(counts.values(), Counter[str]())
    ring_count = sum(total[status] for status in STATUSES)
    story = _totals(filters, counts, total) if ring_count else [kit.text("No ring matches.")]
    if total[_BOLTS]:
        # Apart, since such a ring may be `ok` for wear and so stand last in the main list.
        story += _rings("Rings with bolts to replace", with_bolts, total[_BOLTS], filters)
    if ring_count:
        story += _rings("Rings, worst wear first", rings, ring_count, filters)
        story.append(kit.small(_key()))
    zones = {site.time_zone for site in filters.sites}
    made = moment(timezone.now(), zones.pop() if len(zones) == 1 else "UTC")
    sites = "All sites" if filters.user.site_ids() is None else f"The sites of {filters.user}"
    subject = [
        filters.in_words if filters.site else sites,
        "" if filters.site else filters.in_words,
    ]
    subject.append(display.day(filters.today))
    footer = f"Made {made} for {filters.user}"
    return kit.render("Fleet summary", story, " · ".join(filter(None, subject)), footer)


def _counts(
    filters: Filters, rings: QuerySet[Condition], with_bolts: QuerySet[Condition]
) -> dict[int, Counter[str]]:
    counts: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for site, status, count in rings.values_list("site", "status").annotate(Count("pk")):
        counts[site][status] = count
    is_overdue: Q = by_local_day(filters.sites, lambda day: in_state(OVERDUE, day))
    overdue = Task.objects.filter(is_overdue, ring__in=rings.values("pk"))
    for name, rows in ((_BOLTS, with_bolts), (OVERDUE, overdue)):
        for site, count in rows.values_list("site").annotate(Count("pk")):
            counts[site][name] = count
    return counts


def _totals(filters: Filters, counts: dict[int, Counter[str]], total: Counter[str]) -> kit.Story:
    def figures(count: Counter[str]) -> list[str]:
        rings = sum(count[status] for status in STATUSES)
        return [str(rings), *(str(count[name]) for name in (*STATUSES, _BOLTS, OVERDUE))]

    sites = [site for site in filters.sites if site.pk in counts]
    rows: list[Sequence[kit.Cell]] = [[str(s), *figures(counts[s.pk])] for s in sites[:MOST_SITES]]
    if len(sites) > MOST_SITES:
        rest = sum((counts[site.pk] for site in sites[MOST_SITES:]), Counter[str]())
        rows.append([f"{len(sites) - MOST_SITES} more sites", *figures(rest)])
    if len(sites) > 1:
        rows.append([kit.strong("Total"), *(kit.strong(n, right=True) for n in figures(total))])
    head = ["Site", "Rings", *STATUSES, "Bolts to replace", "Overdue tasks"]
    widths = [2.6, 0.9, 1, 0.9, 1.15, 0.9, 0.9, 1.1, 1.1]
    return [kit.heading("Rings by wear status"), kit.table(head, rows, widths, right=range(1, 9))]


def _rings(title: str, rings: QuerySet[Condition], count: int, filters: Filters) -> kit.Story:
    story: kit.Story = [kit.heading(title)]
    if count > MOST_RINGS:
        advice = "The totals count them all. For the rest, filter the fleet by site or status."
        story.append(
            kit.notice("plan", f"Only the first {MOST_RINGS} of {count} rings are listed", [advice])
        )
    chosen = list(worst_first(rings)[:MOST_RINGS])
    summaries = Condition.objects.filter(pk__in=[each.pk for each in chosen]).values_list(
        "pk", "summary"
    )
    measured = {reverse("ring", args=[pk]): each["wear"]["date"] for pk, each in summaries}
    rows = [_cells(row, measured[row.link]) for row in rows_of(chosen, filters)]
    head = ["Ring", "Status", "Wear", "Next measurement", "Limit expected"]
    return [*story, kit.table(head, rows, [2.6, 1.6, 3, 1.7, 1.8])]


def _cells(row: Row, measured: str | None) -> list[kit.Cell]:
    status = [kit.status_mark(row.status)]
    status += [kit.status_mark(row.bolts.state, row.bolts.label)] if row.bolts else []
    wear = f"{row.wear} on {display.day(measured)}" if row.wear else ""
    marks = f" ({', '.join(row.marks)})" if row.marks else ""
    measuring = [kit.status_mark(row.measuring_state)] if row.measuring_state else []
    return [
        [kit.strong(row.name), kit.small(f"{row.site} · {row.model}".strip(" ·"))],
        status,
        [*([kit.text(wear, 8.5)] if wear else []), kit.small(row.note + marks)],
        [*measuring, kit.text(row.measure_on, 8.5)],
        [kit.text(row.expected, 8.5), kit.small(row.order)],
    ]


def _key() -> str:
    meanings = " ".join(f"{status.capitalize()}: {MEANINGS[status]}" for status in STATUSES)
    return (
        f"{meanings}\nWear is the worst point of the worst record, with that record's date. "
        "A limit is derived where a stricter printed value stands in, borrowed where it is another "
        "maker's, custom where a manager entered it, and inferred where it rests on an element "
        "size that the drawing has yet to confirm."
    )
