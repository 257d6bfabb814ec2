"""Loads the part of the stored fleet that a sheet may be about."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import Q

from catalog.machines.lookup import type_key
from catalog.ring_models.lookup import model_key
from fleet import models
from fleet.bulk import in_chunks
from fleet.machine_types.stored import particulars_of
from fleet.models import Role, User
from fleet.rings.own_intervals import RULE_FIELDS, Rule
from inspections.entry import Entry
from inspections.history import entries_of
from inspections.models import Record
from sheets.mapping.names import name_key
from sheets.proposing.slips import serial_key
from sheets.proposing.unread_serials import mark_keys
from sheets.resolving.register import Machine, Register, Ring, Site
from sheets.resolving.unmarked_moves import keys_in
from sheets.sheet import Sheet
from sheets.storing.old_names import add_merged_machines, renew_ring_ids

KEYS_AT_ONCE = 500


def load_register(sheet: Sheet, user: User | None) -> Register:
    """Of the sites that `user` manages. In a transaction, the sheet's machines are locked."""
    register = Register()
    managed = (
        models.Site.objects.all()
        if user is None
        else models.Site.objects.visible_to(user, Role.MANAGER)
    )
    sites = _load_sites(register, managed)
    machines = models.Machine.objects.filter(site__in=list(sites))
    for row in machines.prefetch_related("own_type"):
        machine = Machine(str(row.pk), sites[row.site_id], row.name, retired_on=row.retired_on)
        machine.particulars = particulars_of(row)
        machine.own_type = row.own_type.as_type if row.own_type else None
        register.add_machine(machine)
    names = {name_key(name) for name in {record.machine for record in sheet.records}}
    merged = add_merged_machines(register)
    renew_ring_ids(sheet)
    named = {int(machine.id) for name in names for machine in register.machines_named(name)}
    if connection.in_atomic_block and connection.features.has_select_for_update:
        for ids in in_chunks(sorted(named), KEYS_AT_ONCE):
            list(
                machines.filter(pk__in=ids)
                .order_by("pk")
                .select_for_update(no_key=True)
                .values("pk")
            )
    rings = _load_rings(register, sheet, sites, named)
    _load_entries(register, named, rings)
    _load_superseded_of_merged(register, {pk: to for pk, to in merged.items() if to in named})
    return register


def rule_fields(rule: models.IntervalRule) -> Rule:
    return {name: getattr(rule, name) for name in RULE_FIELDS}


def _load_sites(register: Register, managed: Iterable[models.Site]) -> dict[int, Site]:
    sites = {row.pk: Site(row.name, row.pk, row.time_zone, row.policy_changes) for row in managed}
    register.sites = {name_key(site.name): site for site in sites.values()}
    for row in managed:
        sites[row.pk].currency = row.currency
    for rule in models.IntervalRule.objects.filter(site__in=list(sites), ring=None):
        sites[rule.site_id].rules.append(rule_fields(rule))
    # A site's own type comes last, and so wins over one for every site.
    for own in sorted(models.OwnModel.objects.all(), key=lambda own: own.site_id or 0):
        if own.site_id is None:
            register.shared_types[type_key(own.make, own.name)] = own.as_type
        for site in sites.values():
            if own.site_id == site.id:
                site.own_types[type_key(own.make, own.name)] = own.as_type
            if own.site_id in (None, site.id) and not own.make:
                site.own_models[model_key(own.name)] = own.pk, own.as_ring
    return sites


def _load_rings(
    register: Register, sheet: Sheet, sites: dict[int, Site], named: set[int]
) -> list[UUID]:
    given = {record.serial for record in sheet.records}
    given |= {record.description.get("machine_serial", "") for record in sheet.records}
    serials = {serial_key(serial) for serial in given if serial}
    marks = keys_in(sheet)

    def is_spoken_of(serial: str) -> bool:
        is_given = bool(serials) and serial_key(serial) in serials
        return is_given or (bool(marks) and not marks.isdisjoint(mark_keys(serial)))

    wanted = {record.ring_id for record in sheet.records}
    for ids in in_chunks(named, KEYS_AT_ONCE):
        were_on = Record.objects.valid().filter(machine__in=ids, ring__isnull=False)
        wanted |= {pk.hex for pk in were_on.values_list("ring", flat=True).distinct()}
    found = models.Ring.objects.filter(site__in=list(sites))
    keys = [
        pk
        for pk, machine_id, serial in found.values_list("pk", "machine", "serial")
        if machine_id in named or pk.hex in wanted or (serial and is_spoken_of(serial))
    ]
    for pks in in_chunks(keys, KEYS_AT_ONCE):
        for row in found.filter(pk__in=pks).select_related("own_model"):
            machine = register.machines.get(str(row.machine_id))
            ring = Ring(
                row.pk.hex, sites[row.site_id], machine, row.place, row.serial, row.own_description
            )
            register.add_ring(ring).is_fitted = row.is_fitted
        for rule in models.IntervalRule.objects.filter(ring__in=pks):
            if rule.ring_id:
                register.rings[rule.ring_id.hex].rules.append(rule_fields(rule))
    return keys


def _load_superseded_of_merged(register: Register, merged: dict[int, int]) -> None:
    singly = Q(replaced_by__isnull=False, replaced_by__sheet_import=None)
    for pk, into in merged.items():
        entries = entries_of(Record.objects.filter(singly, machine=pk))
        register.superseded.setdefault(str(into), []).extend(entries)


def _load_entries(register: Register, named: set[int], ring_ids: list[UUID]) -> None:
    machine_ids: set[Any] = set(named)
    for rings in in_chunks(ring_ids, KEYS_AT_ONCE):
        own = Record.objects.valid().filter(ring__in=rings)
        machine_ids |= set(own.exclude(machine=None).values_list("machine", flat=True).distinct())
        register.entries += entries_of(own.filter(machine=None))
    for ids in in_chunks(machine_ids, KEYS_AT_ONCE):
        register.entries += entries_of(Record.objects.valid().filter(machine__in=ids))
        # What was voided with a whole import is meant to be imported again.
        singly = Q(replaced_by__isnull=False, replaced_by__sheet_import=None)
        for entry in entries_of(Record.objects.filter(singly, machine__in=ids)):
            register.superseded.setdefault(entry.machine, []).append(entry)
    for key in set(map(str, machine_ids)) - register.machines.keys():
        # The ring came from a site that this person does not manage, so the name is kept back.
        register.machines[key] = Machine(key, Site("another site", id=0), "another machine")
    by_ring: defaultdict[str, list[Entry]] = defaultdict(list)
    for entry in register.entries:
        by_ring[entry.ring].append(entry)
    for ring in register.rings.values():
        register.add_stays(ring, by_ring[ring.id])
    for (machine, key), stays in register.stays.items():
        if stays:
            register.stored_places[machine].add(register.places[machine][key])
