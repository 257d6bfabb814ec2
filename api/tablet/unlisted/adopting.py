"""A manager takes an unlisted machine into the fleet, or finds the one that it is."""

from django.db import transaction
from django.utils import timezone

from fleet.audit import audit
from fleet.faults import InvalidInputError, invalid
from fleet.machine_types.stored import describe_machine, ring_places
from fleet.machines import find_machine
from fleet.models import Machine, Ring, Role, SiteScoped, UnlistedMachine, User
from fleet.web.access import needs_role
from inspections import lifecycle
from inspections.placing import ring_at

MOST_LIKELY = 5


def waiting() -> SiteScoped[UnlistedMachine]:
    # By key, or SQLite would start from every machine of the fleet.
    new = UnlistedMachine.objects.filter(adopted_at=None).values("pk")
    return UnlistedMachine.objects.filter(pk__in=new, machine__removed_at=None)


def likely_twins(unlisted: UnlistedMachine, user: User) -> list[Machine]:
    """At any of the manager's sites, by name: a machine may have moved, or come by two tablets."""
    wanted = _letters(unlisted.name)
    others = Machine.objects.visible_to(user, Role.MANAGER).exclude(pk=unlisted.machine_id)
    brought_as = dict(waiting().visible_to(user).values_list("machine", "name"))
    names = others.values_list("pk", "name")
    alike = [pk for pk, name in names if _letters(brought_as.get(pk, name)) == wanted]
    return list(others.filter(pk__in=sorted(alike)[:MOST_LIKELY]).select_related("site"))


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


@transaction.atomic
def adopt(
    unlisted: UnlistedMachine, user: User, name: str, ring_model: str = "", **particulars: object
) -> None:
    """Its records stay crew's, and are judged afresh by the type that the manager gives."""
    machine = Machine.everything.select_for_update(no_key=True).get(pk=unlisted.machine_id)
    if not user.has_role(Role.MANAGER, machine.site_id):
        raise needs_role(Role.MANAGER)
    if not waiting().filter(pk=unlisted.pk).update(adopted_at=timezone.now()):
        raise invalid("name", "A colleague has dealt with this machine meanwhile.")
    if find_machine(machine.site, name) not in (None, machine):
        raise invalid("name", f"{machine.site} has a machine of this name. Join them, or rename.")
    machine.name = " ".join(name.split())
    machine.save()
    describe_machine(machine, user, **particulars)
    if ring_model and (ring := Ring.objects.filter(pk=unlisted.pk).first()):
        try:
            lifecycle.describe(ring, ring.description | {"model": ring_model}, user)
        except InvalidInputError as error:
            raise invalid("ring_model", error.faults[0].message) from None
    _add_other_rings(machine, user)
    audit(user, machine.site, "Unlisted machine adopted", machine)


def _add_other_rings(machine: Machine, user: User) -> None:
    """A ring at a place that its type does not name counts as the main one."""
    places = ring_places(machine)
    missing = [place for place in places if not ring_at(machine, place)]
    has_unnamed = machine.rings.filter(is_fitted=True).count() > len(places) - len(missing)
    for place in missing:
        if not (has_unnamed and place == places[0]):
            ring = lifecycle.add_spare(machine.site, {}, user, meant_for=machine)
            lifecycle.fit(ring, machine, place, None, None, user)
