"""Adding, fitting, removing and replacing rings."""

import datetime
from collections.abc import Mapping
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction

from fleet.audit import audit
from fleet.faults import invalid
from fleet.kinder import watch
from fleet.machine_types.layers import layered
from fleet.models import Machine, OwnModel, Ring, Role, Site, User
from fleet.rings.setup import build_setup, check_description
from fleet.signals import announce_change
from fleet.web.access import needs_role
from inspections import kinds
from inspections.entry import NOTHING
from inspections.history import life_of
from inspections.placing import relocate
from inspections.recording import Draft, record


@transaction.atomic
def add_spare(
    site: Site,
    description: Mapping[str, str],
    user: User | None,
    serial: str = "",
    own_model: OwnModel | None = None,
    cost: Decimal | None = None,
    meant_for: Machine | None = None,
    currency: str = "",
    ring_id: UUID | None = None,
) -> Ring:
    """Every ring starts as a spare, until `fit` puts it on a machine.

    One that is meant for a machine of a known type needs no description.
    """
    if user is not None and not user.has_role(Role.MANAGER, site.pk):
        raise needs_role(Role.MANAGER)
    ring = Ring(id=ring_id or uuid4(), site=site, is_fitted=False, currency=currency)
    describe(ring, description, user, meant_for, serial=serial, own_model=own_model, cost=cost)
    return ring


@transaction.atomic
def describe(
    ring: Ring,
    description: Mapping[str, str],
    user: User | None,
    meant_for: Machine | None = None,
    **fields: Any,
) -> None:
    """Replaces the ring's description, and any of `serial`, `own_model`, `cost`, `currency`."""
    before = None if ring._state.adding else _audited(ring)
    was = ring.own_description | {"store": ""}
    for name, value in fields.items():
        setattr(ring, name, value)
    ring.currency = "" if ring.cost is None else ring.cost_currency
    ring.description = {key: text.strip() for key, text in description.items() if text.strip()}
    # Putting a ring in store, or taking it out, does not depend on knowing what it is.
    is_only_moved = before is not None and ring.own_description | {"store": ""} == was
    whole = layered(meant_for.type_layer() if meant_for else {}, ring.full_description)
    setup = build_setup(whole) if is_only_moved else check_description(whole)
    if "model" in ring.own_description:
        ring.description["model"] = setup.spec.model
    ring.save(update_fields=None if before is None else {"description", "currency", *fields})
    audit(user, ring.site, "Ring changed" if before else "Ring added", ring, before, _audited(ring))
    announce_change([ring.pk])


def _audited(ring: Ring) -> dict[str, object]:
    currency = {"currency": ring.currency} if ring.currency else {}
    return {**ring.description, "serial": ring.serial, "cost": ring.cost, **currency}


@transaction.atomic
def fit(
    ring: Ring,
    machine: Machine,
    place: str,
    day: datetime.date | None,
    hours: Decimal | None,
    user: User | None,
    known: Mapping[str, str] = NOTHING,
) -> None:
    """`day` None: it has been there since nobody knows when, and `hours` are today's.

    `known` is then what the manager knows of its past, as the readings of `kinds.ADDED`.
    """
    if ring.is_fitted:
        raise invalid("ring", f"This ring is on {ring.machine}. Remove it first.")
    if day is None:
        _find_in_place(ring, machine, " ".join(place.split()))
        take_on(ring, hours, user, known)
        return
    stays = life_of(ring).fittings
    removed_on = max((stay.ended_on or day for stay in stays), default=day)
    if day < removed_on:
        raise invalid("date", f"The ring was on another machine until {removed_on}.")
    if stays:
        watch([ring.pk])  # the next machine or site may bring a softer limit
    place = " ".join(place.split())
    if "store" in ring.description:
        describe(ring, ring.description | {"store": ""}, user)
    record(
        Draft(kind=kinds.INSTALLED, ring=ring, machine=machine, place=place, date=day, hours=hours),
        user,
    )


def _find_in_place(ring: Ring, machine: Machine, place: str) -> None:
    if life_of(ring).fittings:
        raise invalid("date", "Give the day on which this ring was fitted again.")
    ring.machine, ring.site, ring.place, ring.is_fitted = machine, machine.site, place, True
    relocate(ring)


def take_on(
    ring: Ring, hours: Decimal | None, user: User | None, known: Mapping[str, str] = NOTHING
) -> None:
    """Records that the ring's work is followed from today, and not from its fitting."""
    readings = {kinds.ORIGINAL: "no", **known}
    today = ring.site.today()
    record(Draft(kind=kinds.ADDED, ring=ring, date=today, hours=hours, readings=readings), user)


@transaction.atomic
def remove(
    ring: Ring, day: datetime.date, hours: Decimal | None, user: User | None, note: str = ""
) -> None:
    if not ring.is_fitted:
        raise invalid("ring", "This ring is not on a machine.")
    stay = life_of(ring).present
    if stay is not None and day < stay.start.date:
        since = "was only fitted" if stay.fitted_on else "was in place"
        raise invalid("date", f"The ring {since} on {stay.start.date}.")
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
