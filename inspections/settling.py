"""A manager's decisions on a ring's doubts. Each is stored as a record, with its reason."""

import datetime
from decimal import Decimal

from django.db import transaction

from fleet.faults import invalid
from fleet.models import Ring, User
from fleet.models.site import MAX_NAME
from fleet.rings.from_database import setup_of
from inspections import kinds
from inspections.entry import CREW, MANAGER_DETAILS, Entry
from inspections.history import life_of
from inspections.models import Record
from inspections.recording import Draft, record
from inspections.rules.decisions import Statement
from inspections.rules.doubting.swaps import on_either_ring, successor
from inspections.rules.doubts import Action, Doubt
from inspections.rules.verdict import Verdict, judge_wear


def verdict_of(ring: Ring) -> Verdict:
    return judge_wear(life_of(ring), setup_of(ring))


def doubts_about(verdict: Verdict, shown: Record, action: Action) -> list[Doubt]:
    """The open doubts about that record which this action would settle."""
    about = (d for d in verdict.doubts if d.entry is not None and d.entry.id == shown.pk.hex)
    return [doubt for doubt in about if action in doubt.actions]


def accept_base(base: Record, reason: str, user: User | None) -> None:
    assert base.ring is not None
    _decide(base.ring, kinds.BASE_ACCEPTED, (base.kind, base.date.isoformat()), reason, user)


def confirm(ring: Ring, statement: Statement, reason: str, user: User | None) -> None:
    _decide(ring, kinds.CONFIRMED, statement, reason, user)


def record_installation(
    ring: Ring, day: datetime.date, hours: Decimal | None, note: str, user: User | None
) -> None:
    """Of a ring that only counts as installed at its first record."""
    stays = life_of(ring).fittings
    first = stays[0].start if stays else None
    if first is None or first.kind == kinds.INSTALLED:
        raise invalid("date", "This ring's installation is recorded already. Correct that record.")
    if day > first.date:
        raise invalid("date", f"The ring already has a record of {first.date}.")
    machine = Record.objects.get(pk=first.id).machine
    draft = Draft(kind=kinds.INSTALLED, ring=ring, machine=machine, place=first.place, date=day)
    draft.hours, draft.note = hours, note
    record(draft, user)


def swap_day_work(ring: Ring) -> tuple[list[Entry], Ring | None]:
    """The records of one day that may be of this ring's successor, and that ring."""
    life = life_of(ring)
    entries = on_either_ring(life)
    if not entries:
        return [], None
    first = entries[0]
    meter = next(stay.meter for stay in life.fittings if stay.start.machine == first.machine)
    same_visit = [e for e in entries if (e.date, e.visit) == (first.date, first.visit)]
    return same_visit, Ring.objects.get(pk=successor(first, meter.entries))


@transaction.atomic
def settle_swap_day(ring: Ring, entries: list[Entry], done_on: Ring, user: User | None) -> None:
    which = "old" if done_on == ring else "new"
    reason = f"Done on the {which} ring, on the day that it was changed."
    for old in Record.objects.filter(pk__in=[entry.id for entry in entries]):
        kept = ("kind", "date", "time", "hours", "unit", "readings", "details", "note", "visit")
        draft = Draft(**{name: getattr(old, name) for name in kept}, ring=done_on)
        draft.inspector, draft.replaces, draft.reason = old.done_by[:MAX_NAME], old, reason
        if old.origin == CREW:  # saying which ring it was is no decision on these
            draft.details = {k: v for k, v in old.details.items() if k not in MANAGER_DETAILS}
        record(draft, user)


def _decide(ring: Ring, kind: str, statement: Statement, reason: str, user: User | None) -> None:
    # Dated while the ring was still in place, or it would count as work after its removal.
    stays = life_of(ring).fittings
    day = (stays[-1].ended_on if stays else None) or ring.site.today()
    record(Draft(kind=kind, ring=ring, date=day, readings=dict([statement]), note=reason), user)
