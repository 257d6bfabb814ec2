"""What every mending shares: who may, the reason, and its name in the audit log."""

from collections.abc import Iterable

from django.db import connection

from fleet.faults import invalid
from fleet.models import Machine, Role, User
from fleet.text import mend_text
from fleet.web.access import needs_role

REMOVED = "Removed as a mistake"
BROUGHT_BACK = "Brought back"
MERGED = "Machine merged"
RECORD_MOVED = "Record moved"
MACHINE_MOVED = "Machine moved"
RING_MOVED = "Ring moved"


def begin(
    reason: str, user: User | None, site_ids: Iterable[int], machine_ids: Iterable[int | None] = ()
) -> str:
    """Checks the role, waits for those who record on these machines, and gives the reason."""
    if user is not None and not all(user.has_role(Role.MANAGER, pk) for pk in site_ids):
        raise needs_role(Role.MANAGER)
    if not (reason := mend_text(reason).strip()):
        raise invalid("reason", "Say why.")
    if connection.features.has_select_for_update:
        machines = Machine.everything.filter(pk__in=set(filter(None, machine_ids))).order_by("pk")
        list(machines.select_for_update(no_key=True).values("pk"))
    return reason


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"
