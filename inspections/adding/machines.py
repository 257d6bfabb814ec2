"""Stores machines of one type with their rings, all or none, for the page and the API."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q

from catalog.ring_models.lookup import model_key
from fleet.audit import audit
from fleet.faults import Fault, InvalidInputError
from fleet.machine_types.stored import particulars_of, ring_places, set_particulars
from fleet.models import Machine, OwnModel, Role, Site, User
from fleet.models.site import MAX_NAME
from fleet.rings.setup import check_description
from fleet.sites import name_key
from fleet.web.access import needs_role
from inspections import kinds, lifecycle
from inspections.models import Record
from inspections.recording import Draft, record
from inspections.validation import date_faults, hours_faults


@dataclass(frozen=True)
class NewMachine:
    name: str
    hours: Decimal | None = None  # today's
    serial: str = ""
    last_done: Mapping[str, datetime.date] = field(default_factory=dict)  # by `kinds.LAST_DONE`
    year: str = ""
    safe_working_load: str = ""
    description: str = ""
    label: str = ""  # the `point` of its faults


@dataclass(frozen=True)
class Batch:
    """What the machines have in common."""

    site: Site
    make: str = ""
    model: str = ""
    ring_model: str = ""
    is_original: bool = False


class Added(NamedTuple):
    machine: Machine
    is_new: bool  # else it was there already, just as given


class NameTakenError(InvalidInputError):
    """Nothing is wrong but that other machines have these names."""


@transaction.atomic
def add_machines(batch: Batch, wanted: Sequence[NewMachine], user: User | None) -> list[Added]:
    """Raises InvalidInputError with every fault. The same machines again add nothing."""
    if user is not None and not user.has_role(Role.MANAGER, batch.site.pk):
        raise needs_role(Role.MANAGER)
    # Whoever comes second sees the first one's machines.
    list(Site.objects.select_for_update(no_key=True).filter(pk=batch.site.pk).values("pk"))
    checked = check_machines(batch, wanted)
    for new, (machine, is_new) in zip(wanted, checked, strict=True):
        if is_new:
            _store(machine, batch, new, user)
    return checked


def check_machines(batch: Batch, wanted: Sequence[NewMachine]) -> list[Added]:
    """Stores nothing. The site need not be stored either."""
    faults: list[Fault] = []
    with _collected(faults):
        of_type(batch)
    if faults:
        raise InvalidInputError(faults)
    with _collected(faults, "ring_model"):
        if batch.ring_model and not _own_ring_model(batch):
            check_description({"model": batch.ring_model})
    stored = Machine.objects.filter(site=batch.site.pk).values_list("name", "pk")
    by_name = {name_key(name): pk for name, pk in stored}
    checked, taken = [], []
    for new in wanted:
        machine = _unsaved(batch, new, faults)
        if (pk := by_name.get(name_key(new.name))) is None:
            checked.append(Added(machine, True))
        elif _is_same(there := Machine.objects.get(pk=pk), machine, batch, new):
            checked.append(Added(there, False))
        else:
            which = "a retired machine" if there.retired_on else "a machine"
            taken.append(Fault("name", f"{batch.site} already has {which} {there}.", new.label))
    if faults := [*faults, *_repeats(wanted)]:
        raise InvalidInputError([*faults, *taken])
    if taken:
        raise NameTakenError(taken)
    return checked


def of_type(batch: Batch) -> Machine:
    """An unsaved machine that has only its site and type, under the type's own name."""
    machine = Machine(site_id=batch.site.pk)
    set_particulars(machine, make=batch.make, model=batch.model)
    if machine.own_type is not None:
        machine.make, machine.model = machine.own_type.make, machine.own_type.name
    return machine


@contextmanager
def _collected(faults: list[Fault], name: str = "", label: str = "") -> Iterator[None]:
    try:
        yield
    except InvalidInputError as error:
        faults += [Fault(name or fault.field, fault.message, label) for fault in error.faults]


def _unsaved(batch: Batch, new: NewMachine, faults: list[Fault]) -> Machine:
    machine, own = of_type(batch), hours_faults(kinds.ADDED, new.hours)
    machine.name, machine.description = " ".join(new.name.split()), new.description
    if not (0 < len(machine.name) <= MAX_NAME and machine.name.isprintable()):
        own.append(Fault("name", f"Give a name of plain text, at most {MAX_NAME} characters."))
    for what, day in new.last_done.items():
        own += [Fault(f"last_{what}", f.message) for f in date_faults(day, batch.site.today())]
    faults += [fault._replace(point=new.label) for fault in own]
    with _collected(faults, label=new.label):
        given = {name: getattr(new, name) for name in ("serial", "year", "safe_working_load")}
        set_particulars(machine, **given)
    return machine


def _repeats(wanted: Sequence[NewMachine]) -> Iterator[Fault]:
    for name in ("name", "serial"):
        seen = set()
        for new in wanted:
            key = name_key(text := getattr(new, name))
            if key and key in seen:
                yield Fault(name, f"The {name} {text[:MAX_NAME]} is in the list twice.", new.label)
            seen.add(key)


def _known(batch: Batch, new: NewMachine) -> dict[str, str]:
    days = {what: day.isoformat() for what, day in new.last_done.items()}
    return {kinds.ORIGINAL: "yes" if batch.is_original else "no", **days}


def _is_same(there: Machine, machine: Machine, batch: Batch, new: NewMachine) -> bool:
    """As it was added, whatever has been recorded or confirmed since."""
    ours, theirs = (particulars_of(each) | {"manual": ""} for each in (machine, there))
    if there.retired_on or ours != theirs or there.description != machine.description:
        return False
    records = Record.objects.valid().filter(machine=there).order_by("received_at")
    if hours_faults(kinds.ADDED, new.hours):
        return False
    if not _places(machine, batch):
        return new.hours is None or records.filter(hours=new.hours).exists()
    added = records.filter(kind=kinds.ADDED).select_related("ring").first()
    if added is None or added.ring is None:
        return False
    ring_model = added.ring.own_description.get("model", "")
    was = added.hours, added.readings, model_key(ring_model)
    hours = new.hours if new.hours is None else round(new.hours, 2)
    return was == (hours, _known(batch, new), model_key(batch.ring_model))


def _places(machine: Machine, batch: Batch) -> list[str]:
    return ring_places(machine) or [""] * bool(batch.ring_model)


def _own_ring_model(batch: Batch) -> OwnModel | None:
    """The site's goes before a shared one."""
    offered = OwnModel.objects.filter(Q(site=batch.site.pk) | Q(site=None), make="")
    named = [own for own in offered if model_key(own.name) == model_key(batch.ring_model)]
    return min(named, key=lambda own: own.site_id is None, default=None)


def _store(machine: Machine, batch: Batch, new: NewMachine, user: User | None) -> None:
    site = machine.site = batch.site
    machine.save()
    audit(user, site, "Machine added", machine, after=particulars_of(machine))
    places = _places(machine, batch)
    for place in places:
        is_named = batch.ring_model and place == places[0]
        description = {"model": batch.ring_model} if is_named else {}
        own_model = _own_ring_model(batch) if is_named else None
        ring = lifecycle.add_spare(site, description, user, own_model=own_model, meant_for=machine)
        lifecycle.fit(ring, machine, place, None, new.hours, user, _known(batch, new))
    if not places and new.hours is not None:
        record(Draft(kind=kinds.HOURS, machine=machine, date=site.today(), hours=new.hours), user)
