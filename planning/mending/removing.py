"""Removes a ring, machine or site that was entered by mistake, and brings it back.

Its records are voided and its row is marked. Nothing is deleted but what follows from them.
"""

from collections.abc import Collection, Sequence
from uuid import UUID

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from fleet.audit import audit
from fleet.bulk import in_chunks
from fleet.faults import InvalidInputError, invalid
from fleet.machines import find_machine
from fleet.merged import standing_for
from fleet.models import Machine, Removal, Ring, Role, Site, User
from fleet.signals import announce_change
from fleet.sites import name_key
from fleet.web.access import needs_role
from inspections import kinds
from inspections.history import rings_touched
from inspections.models import Record
from inspections.placing import relocate
from planning.mending import carrying, deeds
from planning.models import Condition, Finding, Order, Task

Thing = Ring | Machine | Site
_AT_ONCE = 500


def parts_of(thing: Thing) -> tuple[Site, list[Machine], list[Ring]]:
    """Its site, and the machines and rings that go with it."""
    if isinstance(thing, Ring):
        return thing.site, [], [thing]
    if isinstance(thing, Machine):
        return thing.site, [thing], list(thing.rings.all())
    rings = Ring.objects.filter(Q(site=thing) | Q(machine__site=thing))
    return thing, list(thing.machines.all()), list(rings)


@transaction.atomic
def remove(thing: Thing, reason: str, user: User | None) -> list[str]:
    """Returns what was done, in sentences."""
    site, machines, rings = parts_of(thing)
    _check_may(isinstance(thing, Site), user)
    machine_ids, ring_ids = {m.pk for m in machines}, {ring.pk for ring in rings}
    site_ids = {site.pk, *(ring.site_id for ring in rings)}
    reason = deeds.begin(reason, user, site_ids, {*machine_ids, *(r.machine_id for r in rings)})
    if not type(thing).objects.filter(pk=thing.pk).exists():
        raise invalid("reason", "It has been removed already.")
    records = _records_of(machine_ids, ring_ids)
    if not isinstance(thing, Ring):
        _refuse_shared_history(thing, records, machine_ids, ring_ids)
    why = f"{thing} was removed as entered by mistake: {reason}"
    # What was read off the machine through this ring's page is still true of the machine.
    staying = [r for r in records if r.kind in kinds.MACHINE_KINDS and r.machine_id]
    staying = staying if isinstance(thing, Ring) else []
    copies = {old.pk: carrying.copy_of(old, why, user, ring=None, place="") for old in staying}
    voidings = [carrying.voiding_of(old, why, user) for old in records if old.pk not in copies]
    carrying.store([*copies.values(), *voidings], copies)
    removal = Removal(site=site, subject=_name(thing), reason=reason, user=user)
    removal.with_site, removal.voidings = isinstance(thing, Site), [v.pk.hex for v in voidings]
    removal.machines, removal.rings = sorted(machine_ids), {r.pk.hex: r.is_fitted for r in rings}
    audit(user, site, deeds.REMOVED, removal, after={"reason": reason})
    for ids in in_chunks(ring_ids, _AT_ONCE):
        Ring.objects.filter(pk__in=ids).update(is_fitted=False)
    # Judged once more without their records, which takes back the alerts that they caused.
    announce_change(ring_ids | _touched(records))
    put_away(removal)
    return _told(thing, removal, len(copies))


def put_away(removal: Removal) -> None:
    """Stores it, and takes what it names out of sight. None of that may have a valid record."""
    removal.save()
    for keys in in_chunks(removal.rings, _AT_ONCE):
        Order.objects.filter(new_ring__in=keys).update(new_ring=None)
        Ring.objects.filter(pk__in=keys).update(removed_at=removal.at, is_fitted=False)
        forget_verdicts([UUID(key) for key in keys])
    for ids in in_chunks(removal.machines, _AT_ONCE):
        Machine.objects.filter(pk__in=ids).update(removed_at=removal.at)
    if removal.with_site:
        Site.objects.filter(pk=removal.site_id).update(removed_at=removal.at)


def forget_verdicts(ring_ids: Collection[UUID]) -> None:
    Finding.objects.filter(ring__in=ring_ids, closed_at=None).update(closed_at=timezone.now())
    Task.objects.filter(ring__in=ring_ids).delete()
    Condition.objects.filter(ring__in=ring_ids).delete()


@transaction.atomic
def bring_back(removal: Removal, reason: str, user: User | None) -> list[str]:
    """Its records count again as they did, with their origins and their order of arrival."""
    _check_may(removal.with_site, user)
    reason = deeds.begin(reason, user, [removal.site_id], removal.machines)
    if not Removal.objects.filter(pk=removal.pk, undone_at=None).update(undone_at=timezone.now()):
        raise invalid("reason", "It has been brought back already.")
    _return_site(removal)
    for pk in removal.machines:
        machine = Machine.everything.get(pk=pk)
        if find_machine(machine.site, machine.name):
            raise invalid("name", f"{machine.site} has another {machine}. Rename that one first.")
        Machine.everything.filter(pk=pk).update(removed_at=None)
    why = f"{removal} was brought back: {reason}"
    copies = {}
    for keys in in_chunks(removal.voidings, _AT_ONCE):
        voidings = Record.objects.filter(pk__in=keys)
        for voiding in voidings.select_related("replaces__author", "machine"):
            assert voiding.replaces is not None
            machine_now = voiding.machine and _present(voiding.machine)
            copies[voiding.replaces.pk] = carrying.copy_of(
                voiding.replaces, why, user, replaces=voiding, machine=machine_now
            )
    carrying.store(list(copies.values()), copies)
    for key, was_fitted in removal.rings.items():
        _return_ring(Ring.everything.get(pk=key), was_fitted)
    audit(user, removal.site, deeds.BROUGHT_BACK, removal, after={"reason": reason})
    announce_change({UUID(key) for key in removal.rings} | _touched(list(copies.values())))
    return [f"{removal} comes back, with {deeds.counted(len(copies), 'record')}."]


def _check_may(is_site: bool, user: User | None) -> None:
    """A site is removed by those who may add one."""
    if is_site and user is not None and not user.has_role(Role.ADMIN, None):
        raise needs_role(Role.ADMIN)


def _name(thing: Thing) -> str:
    return f"{type(thing).__name__} {thing}"


def _records_of(machine_ids: set[int], ring_ids: set[UUID]) -> list[Record]:
    valid = Record.objects.valid().select_related("author")
    found = {r for ids in in_chunks(machine_ids, _AT_ONCE) for r in valid.filter(machine__in=ids)}
    found |= {r for ids in in_chunks(ring_ids, _AT_ONCE) for r in valid.filter(ring__in=ids)}
    return list(found)


def _touched(records: Sequence[Record]) -> set[UUID]:
    machine_ids = {record.machine_id for record in records if record.machine_id}
    return {pk for ids in in_chunks(machine_ids, _AT_ONCE // 2) for pk in rings_touched(ids)}


def _refuse_shared_history(
    thing: Thing, records: Sequence[Record], machine_ids: set[int], ring_ids: set[UUID]
) -> None:
    """A ring that has also been elsewhere is a real one, and would lose part of its wear."""
    for record in records:
        if record.machine_id not in {None, *machine_ids} or record.ring_id not in {None, *ring_ids}:
            raise invalid(
                "reason",
                f"A ring that has been on {thing} has records on another machine too. Merge or "
                "retire the machine instead, or void the records that are wrong first.",
            )


def _told(thing: Thing, removal: Removal, kept: int) -> list[str]:
    said = [f"{removal} leaves every list, count, export and reminder, and its name is free."]
    if not isinstance(thing, Ring):
        machines = f"{deeds.counted(len(removal.machines), 'machine')} and " * removal.with_site
        said.append(f"Removed with it: {machines}{deeds.counted(len(removal.rings), 'ring')}.")
    elif thing.is_fitted and thing.machine and not thing.machine.rings.filter(is_fitted=True):
        said.append(f"{thing.machine} is left with no ring, so nothing on it falls due.")
    said.append(f"Voided, and kept: {deeds.counted(len(removal.voidings), 'record')}.")
    if kept:
        said.append(f"Left with the machine: {deeds.counted(kept, 'record')} of its own.")
    return said


def _return_site(removal: Removal) -> None:
    site = Site.everything.get(pk=removal.site_id)
    if site.removed_at is None:
        return
    if not removal.with_site:
        raise invalid("site", "Its site was removed too. Bring the site back first.")
    if any(name_key(other.name) == name_key(site.name) for other in Site.objects.all()):
        raise invalid("site", "Another site has its name. Rename that one first.")
    Site.everything.filter(pk=site.pk).update(removed_at=None)


def _present(machine: Machine) -> Machine:
    if (machine := standing_for(machine)).removed_at:
        raise invalid("machine", f"{machine} was removed too. Bring the machine back first.")
    return machine


def _return_ring(ring: Ring, was_fitted: bool) -> None:
    ring.removed_at, ring.is_fitted = None, was_fitted
    ring.machine = ring.machine and _present(ring.machine)
    if was_fitted and ring.machine:
        ring.site = ring.machine.site
    ring.save(update_fields=["removed_at"])
    try:
        relocate(ring)
    except InvalidInputError:
        taken = f"{ring.machine} has another ring in its place. Remove that one first."
        raise invalid("place", taken) from None
