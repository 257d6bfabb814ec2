"""Machines by name."""

from fleet.audit import audit
from fleet.faults import invalid
from fleet.models import Machine, Site, User
from fleet.sites import name_key


def find_machine(site: Site, name: str) -> Machine | None:
    wanted = name_key(name)
    names = site.machines.values_list("pk", "name")
    found = next((pk for pk, known in names if name_key(known) == wanted), None)
    return None if found is None else site.machines.get(pk=found)


def machine_in_service(site: Site, name: str, user: User | None) -> Machine:
    """The machine of that name, added if it is new."""
    machine = find_machine(site, name)
    if machine is None:
        machine = Machine.objects.create(site=site, name=" ".join(name.split()))
        audit(user, site, "Machine added", machine)
    elif machine.retired_on:
        raise invalid("machine", f"{machine} is retired. Put it back in service first.")
    return machine
