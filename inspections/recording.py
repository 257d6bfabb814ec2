"""The one way in for a record, from the tablet, a form or the API."""

import datetime
import json
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid4

from django.db import IntegrityError, transaction
from django.utils import timezone

from fleet.audit import audit
from fleet.bulk import lock_rows, rows_with
from fleet.faults import Fault, InvalidInputError, invalid
from fleet.merged import standing_for, to_record_on
from fleet.models import Machine, Ring, Role, Site, User
from fleet.rings.kept_intervals import keeping_intervals
from fleet.signals import announce_change
from fleet.text import mend_json, mend_text
from fleet.web.access import needs_role
from inspections import kinds
from inspections.arrival import after_all
from inspections.entry import CORRECTION, CREW, Entry
from inspections.history import last_received, rings_touched
from inspections.models import Record
from inspections.placing import place_record, relocate
from inspections.validation import clean_entry, date_faults

MAX_NOTE_LENGTH = 5000
MAX_DETAILS_LENGTH = 5000

_IS_REMOVED = "removed_at IS NOT NULL"
_CONTENT = (
    *("ring_id", "kind", "date", "time", "hours", "unit", "readings", "details"),
    *("note", "inspector", "visit", "replaces_id", "is_void", "reason"),
)


class ConflictError(Exception):
    """The id is taken by other content, or the record to replace has been replaced."""


@dataclass(kw_only=True)
class Draft:
    """What someone wants to record. `machine` and `place` follow from the ring if left out."""

    kind: str
    date: datetime.date
    id: UUID = field(default_factory=uuid4)
    ring: Ring | None = None
    machine: Machine | None = None
    place: str = ""
    time: datetime.time | None = None
    hours: Decimal | None = None
    unit: str = ""
    readings: Mapping[str, str] = field(default_factory=dict)
    details: Mapping[str, Any] = field(default_factory=dict)
    note: str = ""
    inspector: str = ""
    visit: UUID | None = None
    author: User | None = None  # where it is not the person who sends it
    replaces: Record | None = None
    reason: str = ""
    is_automatic: bool = False  # nobody vouches for it, so it counts as the crew's

    def checked_entry(self) -> Entry:
        """Its values in their stored spelling. Raises InvalidInputError."""
        typed = Entry("", "", "", "", self.kind, self.date, self.time, self.hours, self.unit)
        return clean_entry(typed._replace(readings=self.readings), today=None)


def record(draft: Draft, user: User | None) -> tuple[Record, bool]:
    """Stores the draft and all that follows from it; says whether it was new.

    The same id and content again changes nothing. `user` None is the server's operator.
    Raises InvalidInputError, ConflictError or PermissionDenied.
    """
    site, new = _site_of(draft.ring, draft.machine), unsaved_record(draft, user)
    try:
        with transaction.atomic():
            _lock(new)
            if stored := _same_as_stored(new):
                return stored, False
            _follow_merges(new)
            if faults := date_faults(new.date, site.today()):
                raise InvalidInputError(faults)
            place_record(new)
            _store(new)
            _audit_service(new, user)
    except IntegrityError:
        # Another request stored this id, for another machine, between the look-up and the insert.
        if stored := _same_as_stored(new):
            return stored, False
        raise
    return new, True


def unsaved_record(draft: Draft, user: User | None) -> Record:
    """After the checks that need nothing of the history."""
    site = _site_of(draft.ring, draft.machine)
    _check_role(draft, user, site)
    new = _cleaned(draft, user)
    new.origin = _origin(draft, user, site)
    return new


@transaction.atomic
def void(old: Record, reason: str, user: User | None, id: UUID | None = None) -> Record:  # noqa: A002
    """Takes a record out of every verdict. The history goes on showing it."""
    _check_correction(old, reason, user)
    new = Record(
        **{name: getattr(old, name) for name in ("ring", "machine", "place", "kind", "date")},
        id=id or uuid4(),
        author=user,
        replaces=old,
        is_void=True,
        reason=reason.strip(),
    )
    _lock(new)
    if stored := _same_as_stored(new):
        return stored
    _store(new)
    _audit_service(new, user)
    return new


def _audit_service(new: Record, user: User | None) -> None:
    """Whether a machine may be used is in the audit log too, by whichever way it was said."""
    if new.kind in kinds.SERVICE_KINDS and new.machine is not None:
        fate = ": voided" if new.is_void else ": corrected" if new.replaces else ""
        why = {"reason": new.reason or new.readings["reason"]}
        audit(user, new.machine.site, new.label + fate, new.machine, after=why)


def _site_of(ring: Ring | None, machine: Machine | None) -> Site:
    if owner := ring or machine:
        return owner.site
    raise invalid("ring", "Name the ring, or for an hour reading the machine.")


def _check_role(draft: Draft, user: User | None, site: Site) -> None:
    if draft.replaces is not None:
        _check_correction(draft.replaces, draft.reason, user)
    is_decision = draft.kind in kinds.MANAGER_KINDS or draft.details.get("assumed")
    role = Role.MANAGER if is_decision else Role.CREW
    sites = {site.pk, draft.machine.site_id if draft.machine else site.pk}
    if user is not None and not all(user.has_role(role, site_id) for site_id in sites):
        raise needs_role(role)
    if is_decision and draft.replaces is None and _origin(draft, user, site) == CREW:
        raise needs_role(role)


def _origin(draft: Draft, user: User | None, site: Site) -> str:
    """A manager's sign-in on a shared tablet does not make the crew's work a manager's."""
    if draft.replaces is not None:
        return CORRECTION
    if draft.is_automatic:
        return CREW
    people = filter(None, (user, draft.author))
    return "" if all(each.has_role(Role.MANAGER, site.pk) for each in people) else CREW


def _check_correction(old: Record, reason: str, user: User | None) -> None:
    if user is not None and not user.has_role(Role.MANAGER, old.owner.site_id):
        raise needs_role(Role.MANAGER)
    if not reason.strip():
        raise invalid("reason", "Say why the record is corrected or voided.")
    if old.is_void:
        raise invalid("replaces", "A voiding cannot be corrected; record the work again.")


def _cleaned(draft: Draft, user: User | None) -> Record:
    entry, details = draft.checked_entry(), mend_json(draft.details)
    faults = []
    if draft.ring is None and entry.kind not in kinds.MACHINE_KINDS:
        faults.append(Fault("ring", f"A record of kind {entry.kind} needs its ring."))
    if len(draft.note) > MAX_NOTE_LENGTH:
        faults.append(Fault("note", f"A note has at most {MAX_NOTE_LENGTH} characters."))
    if len(json.dumps(details)) > MAX_DETAILS_LENGTH:
        faults.append(Fault("details", f"Details have at most {MAX_DETAILS_LENGTH} characters."))
    if faults:
        raise InvalidInputError(faults)
    author = draft.author or user
    return Record(
        **{name: getattr(entry, name) for name in ("kind", "date", "hours", "unit", "readings")},
        **{name: getattr(draft, name) for name in ("id", "ring", "machine", "time", "visit")},
        **{name: mend_text(getattr(draft, name)) for name in ("place", "note", "inspector")},
        details=details,
        replaces=draft.replaces,
        reason=mend_text(draft.reason).strip(),
        author=author,
        sent_by=None if author == user else user,
    )


def _lock(new: Record) -> None:
    """Writers to one machine or ring take turns."""
    lock_rows(Machine, [new.machine_id or (new.ring.machine_id if new.ring else None) or 0])


def _follow_merges(new: Record) -> None:
    """Its ring or machine may have been merged or removed since the sender looked it up."""
    if new.ring_id:
        for gone in rows_with(Ring, "id", [new.ring_id.hex], _IS_REMOVED):
            new.ring = to_record_on(gone)
        if new.machine is None:
            return
    for left in rows_with(Machine, "id", [new.machine_id or 0], _IS_REMOVED):
        new.machine = to_record_on(left)


def _same_as_stored(new: Record) -> Record | None:
    stored = next(iter(rows_with(Record, "id", [new.pk.hex])), None)
    if stored is None:
        return None
    content = (*_CONTENT, "machine_id") if new.machine_id else _CONTENT
    if any(_differs(stored, new, name) for name in content):
        raise ConflictError("A record with this id and other content is already stored.")
    return stored


def _differs(stored: Record, new: Record, name: str) -> bool:
    """A repeat is still a repeat after its ring or machine was merged."""
    if getattr(stored, name) == getattr(new, name):
        return False
    if name not in ("ring_id", "machine_id"):
        return True
    was, now = (getattr(each, name.removesuffix("_id")) for each in (stored, new))
    return not (was and now and standing_for(was) == standing_for(now))


def _store(new: Record) -> None:
    old = new.replaces
    if old is not None and Record.objects.filter(replaces=old).exists():
        raise ConflictError("That record has already been corrected or voided.")
    new.received_at = after_all([last_received(new.machine_id, new.ring_id)], timezone.now())
    new.save()
    Record.replaced_by.related.set_cached_value(new, None)  # spares the answer a query
    changed = [new, old] if old else [new]
    is_move = any(each.kind in (kinds.INSTALLED, kinds.REMOVED) for each in changed)
    if is_move:
        for ring in {each.ring for each in changed if each.ring}:
            # A voiding says that the ring never was at the site which it leaves.
            with nullcontext() if new.is_void else keeping_intervals(ring.pk, new.author):
                relocate(ring)
    ring_ids = {each.ring_id for each in changed if each.ring_id}
    machine_ids = {each.machine_id for each in changed if each.machine_id}
    ring_ids |= rings_touched(machine_ids)
    is_new_work = new.machine_id and not (old or is_move)
    announce_change(ring_ids, new.pk, new_work=dict.fromkeys(ring_ids if is_new_work else (), new))
