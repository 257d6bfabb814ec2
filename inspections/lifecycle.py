"""Adding, fitting, removing and replacing rings."""

import datetime
from collections.abc import Mapping
from decimal import Decimal

from django.db import transaction

from fleet.access import needs_role
from fleet.audit import audit
from fleet.faults import invalid
from fleet.models import Machine, OwnModel, Ring, Role, Site, User
from fleet.setup import check_description
from fleet.signals import announce_change
from inspections import kinds
from inspections.history import life_of
from inspections.recording import Draft, record


@transaction.atomic
def add_spare(
    site: Site,
    description: Mapping[str, str],
    user: User | None,
    serial: str = "",
    own_model: OwnModel | None = None,
    cost: Decimal | None = None,
) -> Ring:
    """Every ring starts as a spare, until `fit` puts it on a machine."""
    if user is not None and not user.has_role(Role.MANAGER, site.pk):
        raise needs_role(Role.MANAGER)
    given = {key: text.strip() for key, text in description.items() if text.strip()}
    ring = Ring(site=site, is_fitted=False, serial=serial, own_model=own_model, cost=cost)
    ring.description = given
    if model := check_description(ring.full_description).spec.model:
        given["model"] = model
    ring.save()
    audit(user, site, "Ring added", ring, after=given | {"serial": serial})
    announce_change([ring.pk])
    return ring


@transaction.atomic
def fit(
    ring: Ring,
    machine: Machine,
    place: str,
    day: datetime.date,
    hours: Decimal | None,
    user: User | None,
) -> None:
    if ring.is_fitted:
        raise invalid("ring", f"This ring is on {ring.machine}. Remove it first.")
    removed_on = max((stay.ended_on or day for stay in life_of(ring).fittings), default=day)
    if day < removed_on:
        raise invalid("date", f"The ring was on another machine until {removed_on}.")
    place = " ".join(place.split())
    record(
        Draft(kind=kinds.INSTALLED, ring=ring, machine=machine, place=place, date=day, hours=hours),
        user,
    )


@transaction.atomic
def remove(
    ring: Ring, day: datetime.date, hours: Decimal | None, user: User | None, note: str = ""
) -> None:
    if not ring.is_fitted:
        raise invalid("ring", "This ring is not on a machine.")
    stay = life_of(ring).present
    if stay is not None and day < stay.start.date:
        raise invalid("date", f"The ring was only fitted on {stay.start.date}.")
    record(Draft(kind=kinds.REMOVED, ring=ring, date=day, hours=hours, note=note), user)


@transaction.atomic
def replace(
    old: Ring, new: Ring, day: datetime.date, hours: Decimal | None, user: User | None
) -> None:
    """The new ring starts with no base, new bolts and the first bolt check."""
    machine, place = old.machine, old.place
    remove(old, day, hours, user)
    assert machine is not None  # `remove` has refused a ring without one
    fit(new, machine, place, day, hours, user)
