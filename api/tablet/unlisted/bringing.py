"""Stores a machine that a tablet brings. It is always a new one: crew change no stored machine."""

from itertools import count
from uuid import UUID

from django.db import IntegrityError, transaction

from fleet.audit import audit
from fleet.machine_types.particulars import MAX_PARTICULAR
from fleet.machine_types.stored import particulars_of, ring_places, set_particulars
from fleet.models import Machine, Ring, Role, Site, UnlistedMachine, User
from fleet.models.site import MAX_NAME
from fleet.signals import announce_change
from fleet.sites import name_key
from fleet.web.access import needs_role
from inspections.recording import ConflictError


def bring(ring_id: UUID, site: Site, name: str, type_name: str, place: str, user: User) -> bool:
    """Says whether it was new. From here on its ring takes records like any other.

    Raises ConflictError or PermissionDenied. No text is refused, since records wait behind it.
    """
    if not user.has_role(Role.CREW, site.pk):
        raise needs_role(Role.CREW)
    name, type_name = _plain(name, MAX_NAME) or "Machine", _plain(type_name, MAX_NAME * 2)
    try:
        with transaction.atomic():
            # Whoever comes second sees the first one's machine.
            list(Site.objects.select_for_update(no_key=True).filter(pk=site.pk).values("pk"))
            if UnlistedMachine.objects.filter(pk=ring_id, name=name, type_name=type_name).exists():
                return False
            machine = _new_machine(site, name, type_name)
            place = _plain(place, MAX_NAME) or next(iter(ring_places(machine)), "")
            ring = Ring.everything.create(pk=ring_id, site=site, machine=machine, place=place)
            UnlistedMachine.objects.create(
                ring=ring, machine=machine, name=name, type_name=type_name
            )
            audit(user, site, "Unlisted machine added", machine, after=particulars_of(machine))
            announce_change([ring.pk])
    except IntegrityError:
        raise ConflictError("Another ring with this id is already stored.") from None
    return True


def _plain(text: str, longest: int) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:longest].strip()


def _new_machine(site: Site, name: str, type_name: str) -> Machine:
    machine = Machine(site=site, name=_marked(site, name))
    # An own type's make and model together may be longer than either field.
    make, _, model = type_name.partition(" ")
    if len(type_name) <= MAX_PARTICULAR:
        make, model = "", type_name
    set_particulars(machine, make=make[:MAX_PARTICULAR], model=model[:MAX_PARTICULAR])
    if machine.own_type is not None:
        machine.make, machine.model = machine.own_type.make, machine.own_type.name
    machine.save()
    return machine


def _marked(site: Site, name: str) -> str:
    """The mark shows in every list and alert, and keeps sheets and feeds from finding it."""
    taken = set(map(name_key, Machine.everything.filter(site=site).values_list("name", flat=True)))
    marks = (f" (not listed {n})" if n > 1 else " (not listed)" for n in count(1))
    names = (name[: MAX_NAME - len(mark)].rstrip() + mark for mark in marks)
    return next(each for each in names if name_key(each) not in taken)
