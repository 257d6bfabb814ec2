"""Rewrites each ring's condition, tasks and findings from its records."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple
from uuid import UUID

import orjson
from django.db import transaction
from django.db.models import Min
from django.utils import timezone

from fleet.bulk import fetch_rows, in_chunks, insert_rows, lock_rows, marks
from fleet.models import Ring, Role, Site
from fleet.rings.from_database import rings_with_relations
from fleet.rings.setup import Setup
from inspections.abridging.stored import replace_abridgements
from inspections.entry import Entry
from inspections.models import Record
from inspections.rules.bolts import Bolts
from inspections.rules.verdict import STATUSES
from planning.changes import Changes, StatusChange
from planning.findings import sync_findings
from planning.forecasting.ring_forecast import Outlook, ring_hours_of
from planning.judging.assessment import Assessment
from planning.judging.concerns import Concern
from planning.judging.overall import OVERALLS
from planning.judging.ring_details import show_working
from planning.judging.ring_json import iso, summarise
from planning.kinder import noting
from planning.models import Condition, Task
from planning.ring_copies import copies_of
from planning.schedule.due import Due
from planning.signals import conditions_changed
from planning.stored_assessments import (
    RINGS_AT_ONCE,
    assess_abridged,
    assess_rings,
    full_setups,
    packed_abridgement,
)

_RANKS_A_STATUS = 10**9
_FURTHEST_ZONE = datetime.timedelta(hours=14)
# See planning.rebuilding.outdating.
_CURRENT = dict.fromkeys(("turn", "status_before", "overall_before"))
_LAST_JUDGED = "coalesce(status_before, status), coalesce(overall_before, overall)"


class Judged(NamedTuple):
    """What is stored of an assessment. It is small, and can be made outside the transaction."""

    setup: Setup
    day: datetime.date
    condition: dict[str, Any]
    is_retired: bool
    concerns: Sequence[Concern]
    bolts: Bolts
    tasks: list[tuple[str | None, ...]]
    abridgement: str | None = None  # of the whole history, if it was judged on that and is long
    is_quick: bool = False  # judged on the stored abridgement, which therefore stays

    @classmethod
    def of(cls, ring: Ring, found: Assessment, is_whole: bool = False) -> Judged:
        """`is_whole`: on all its stored records. An abridgement of fewer would hide the rest."""
        fields = (due._asdict().values() for due in found.tasks)
        tasks = [tuple(None if part is None else str(part) for part in row) for row in fields]
        stored = _condition(ring, found), _is_retired(ring, found), found.concerns, found.bolts
        abridgement = packed_abridgement(found) if is_whole else None
        return cls(found.setup, ring.site.today(), *stored, tasks, abridgement)


def on_history_changed(
    ring_ids: Collection[UUID],
    cause: UUID | None,
    quiet: bool,
    entries: Sequence[Entry] | None = None,
    judged: Mapping[UUID, Judged] | None = None,
    new_work: Mapping[UUID, Record] | None = None,
    **_: object,
) -> None:
    rewrite(ring_ids, Changes(cause=cause, new_work=new_work or {}), quiet, entries, judged)


def rebuild_conditions() -> int:
    """The name that 0.1.0 gave to `planning.rebuilding.whole_fleet.rebuild_conditions`."""
    from planning.rebuilding import whole_fleet

    return whole_fleet.rebuild_conditions()


def catch_up() -> None:
    """Rewrites the conditions whose evidence has lapsed. Call it before reading any."""
    # No site's day is further ahead. Most days this one look-up in an index finds nothing.
    latest_day = (timezone.now() + _FURTHEST_ZONE).date()
    any_near = "SELECT 1 FROM planning_condition WHERE lapses_on <= %s LIMIT 1"
    if not fetch_rows(any_near, [latest_day.isoformat()]):
        return
    near = Condition.objects.filter(lapses_on__lte=latest_day)
    firsts = near.values_list("site__time_zone").annotate(Min("lapses_on")).order_by()
    for zone, first_day in firsts:
        if (today := Site(time_zone=zone).today()) < first_day:
            continue
        lapsed = near.filter(site__time_zone=zone, lapses_on__lte=today)
        for ids in in_chunks(list(lapsed.values_list("pk", flat=True)), RINGS_AT_ONCE):
            on_history_changed(ids, cause=None, quiet=False)


def rewrite(
    ring_ids: Collection[UUID],
    changes: Changes,
    quiet: bool = False,
    entries: Sequence[Entry] | None = None,
    judged: Mapping[UUID, Judged] | None = None,
) -> None:
    is_setting = not (changes.cause or changes.new_work or changes.is_rebuild or quiet)
    with transaction.atomic(savepoint=False):
        for ids in in_chunks(sorted(ring_ids), RINGS_AT_ONCE):
            with noting(ids, is_setting):
                changes.add(_refresh(ids, changes, entries, judged or {}))
        conditions_changed.send(sender=None, changes=changes, quiet=quiet)


def _refresh(
    ring_ids: Sequence[UUID],
    occasion: Changes,
    entries: Sequence[Entry] | None,
    ahead: Mapping[UUID, Judged],
) -> Changes:
    # Whoever comes second reads the first one's records, so no verdict is written stale.
    lock_rows(Ring, [pk.hex for pk in ring_ids])
    rings = rings_with_relations(ring_ids)
    setups = full_setups(rings)
    judged = {
        ring.pk: found
        for ring in rings
        if (found := ahead.get(ring.pk))
        and (found.setup, found.day) == (setups[ring.pk.hex], ring.site.today())
    }
    with_new_work = [ring for ring in rings if ring.pk in occasion.new_work]
    for ring, assessment in assess_abridged(with_new_work, setups):
        judged[ring.pk] = Judged.of(ring, assessment)._replace(is_quick=True)
    rest = [ring for ring in rings if ring.pk not in judged]
    for ring, assessment in assess_rings(rest, entries=entries, setups=setups):
        judged[ring.pk] = Judged.of(ring, assessment, is_whole=entries is None)
    return _store([(ring, judged[ring.pk]) for ring in rings], occasion)


def store_assessments(
    assessed: Sequence[tuple[Ring, Assessment]], cause: UUID | None = None
) -> Changes:
    """For up to `RINGS_AT_ONCE` rings, inside the transaction that changed their history."""
    return _store(
        [(ring, Judged.of(ring, found)) for ring, found in assessed], Changes(cause=cause)
    )


def _store(assessed: Sequence[tuple[Ring, Judged]], occasion: Changes) -> Changes:
    ring_ids = [ring.pk for ring, _ in assessed]
    of_rings = f"FROM planning_condition WHERE ring_id IN ({marks(ring_ids)})"
    stored = fetch_rows(f"SELECT ring_id, {_LAST_JUDGED} {of_rings}", [pk.hex for pk in ring_ids])
    before = {UUID(str(ring_id)): (status, overall) for ring_id, status, overall in stored}
    in_use = [(ring, found) for ring, found in assessed if not found.is_retired]
    changes = Changes(cause=occasion.cause)
    changes.opened, changes.closed = sync_findings(
        ring_ids, in_use, occasion.cause_at, changes.altered
    )
    # A new site has no id until it is stored.
    rows: list[dict[str, Any]] = [
        found.condition
        | _CURRENT
        | {"site_id": ring.site_id, "sort_name": ring.sort_name}
        | copies_of(ring, found.condition["model"], found.condition["maker"])
        for ring, found in assessed
    ]
    if rows:
        insert_rows(Condition, list(rows[0]), [list(row.values()) for row in rows], ["ring_id"])
    _store_tasks(ring_ids, in_use)
    replace_abridgements({r.pk: found.abridgement for r, found in assessed if not found.is_quick})
    for (ring, _), row in zip(assessed, rows, strict=True):
        status, overall = before.get(ring.pk, (None, None))
        if row["is_active"] and status != row["status"]:
            changes.statuses.append(StatusChange(ring, status, row["status"]))
        if row["is_active"] and overall != row["overall"]:
            changes.overalls.append(StatusChange(ring, overall or None, row["overall"]))
    return changes


def _is_retired(ring: Ring, assessment: Assessment) -> bool:
    return assessment.is_fitted and ring.machine is not None and bool(ring.machine.retired_on)


def _condition(ring: Ring, assessment: Assessment) -> dict[str, Any]:
    summary = summarise(assessment)
    status, percent = summary["status"], summary["wear"]["percent"]
    outlook = assessment.outlook if isinstance(assessment.outlook, Outlook) else None
    early_on, expected_on, _ = outlook.dates if outlook and outlook.dates else (None,) * 3
    return {
        "ring_id": ring.pk.hex,
        "is_active": assessment.is_fitted and not _is_retired(ring, assessment),
        "overall": summary["overall"],
        "status": status,
        "lapses_on": summary["lapses_on"],
        "rank": rank_of(summary["overall"], status, percent),
        "percent": percent,
        "hours": summary["hours"],
        "maker": assessment.setup.spec.maker,
        "model": assessment.setup.spec.model,
        "wear_rate": _wear_rate(assessment),
        "early_on": iso(early_on),
        "expected_on": iso(expected_on),
        "order_by": iso(outlook.order_by if outlook else _limit_reached_on(assessment)),
        "meter_stale_on": iso(_meter_stale_on(assessment)),
        "out_of_service_on": iso(out.since) if (out := assessment.out_of_service) else None,
        "work_done": assessment.tally.done,
        "work_on_time": assessment.tally.on_time,
        "summary": orjson.dumps(summary).decode(),
        "working": orjson.dumps(show_working(assessment)).decode(),
    }


def rank_of(overall: str, status: str, percent: float | None = None) -> int:
    worn = min(int((percent or 0) * 10), _RANKS_A_STATUS - 1)
    urgency = OVERALLS.index(overall) * len(STATUSES) + STATUSES.index(status)
    return urgency * _RANKS_A_STATUS - worn


def _limit_reached_on(assessment: Assessment) -> datetime.date | None:
    verdict = assessment.verdict
    return verdict.methods[0].worst.entry.date if (verdict.share or 0) >= 1 else None


def _wear_rate(assessment: Assessment) -> float | None:
    if not assessment.verdict.methods:
        return None
    wear = assessment.verdict.methods[0]
    first, share = wear.measurements[0], wear.worst.share
    start, end = ring_hours_of(first), ring_hours_of(wear.measurements[-1])
    if share is None or start is None or end is None or end <= start:
        return None
    return float((share - (first.share or 0)) * 100_000 / (end - start))


def _meter_stale_on(assessment: Assessment) -> datetime.date | None:
    stay = assessment.life.present
    if stay is None or not stay.meter.dates or stay.meter.is_stopped:
        return None
    return stay.meter.dates[-1] + datetime.timedelta(assessment.setup.policy.stale_meter_days)


def _store_tasks(ring_ids: list[UUID], assessed: Sequence[tuple[Ring, Judged]]) -> None:
    rows = [(ring.pk.hex, ring.site_id, *due) for ring, found in assessed for due in found.tasks]
    open_tasks = {(row[0], row[2]) for row in rows}
    of_rings = f"FROM planning_task WHERE ring_id IN ({marks(ring_ids)})"
    found = fetch_rows(f"SELECT id, ring_id, task, site_id {of_rings}", [k.hex for k in ring_ids])
    stored = [(pk, UUID(str(ring_id)), task, site_id) for pk, ring_id, task, site_id in found]
    if gone := [pk for pk, ring_id, task, _ in stored if (ring_id.hex, task) not in open_tasks]:
        Task.objects.filter(pk__in=gone).delete()
    insert_rows(Task, ("ring_id", "site_id", *Due._fields), rows, ["ring_id", "task"])
    sites = {ring.pk: ring.site_id for ring, _ in assessed}
    if moved := [
        pk for pk, ring_id, _, site_id in stored if sites.get(ring_id, site_id) != site_id
    ]:
        _free_from_strangers(moved)


def _free_from_strangers(task_ids: list[int]) -> None:
    """Work does not stay with someone who has no part in its new site."""
    for task in Task.objects.filter(pk__in=task_ids).select_related("assignee"):
        if task.assignee and not task.assignee.has_role(Role.CREW, task.site_id):
            Task.objects.filter(pk=task.pk).update(assignee=None)
