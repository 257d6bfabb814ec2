"""Takes a whole import out of every verdict. Its records stay in the history, voided."""

from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils import timezone

from fleet.audit import audit
from fleet.bulk import in_chunks
from fleet.faults import InvalidInputError, invalid
from fleet.kinder import watch
from fleet.machine_types.stored import particulars_of, set_particulars
from fleet.models import Machine, Ring, Role, User
from fleet.text import mend_text
from fleet.web.access import needs_role
from inspections import kinds
from inspections.models import Record, SheetImport
from inspections.placing import relocate
from sheets.options import Progress, no_progress
from sheets.storing.emptied import remove_emptied
from sheets.storing.saving import rejudge
from sheets.storing.stored_fleet import KEYS_AT_ONCE

_COPIED = ("machine_id", "ring_id", "place", "kind", "date")


@transaction.atomic
def void_import(
    stored: SheetImport, reason: str, user: User | None, progress: Progress = no_progress
) -> int:
    """Returns how many records were voided. Corrections made since, and later work, stay."""
    if user is not None and not SheetImport.objects.managed_by(user).filter(pk=stored.pk).exists():
        raise needs_role(Role.MANAGER)
    reason = mend_text(reason)
    if not reason.strip():
        raise invalid("reason", "Say why the import is voided.")
    if not SheetImport.objects.filter(pk=stored.pk, voided_at=None).update(
        voided_at=timezone.now()
    ):
        raise invalid("import", "This import has been voided already.")
    rows = list(Record.objects.valid().filter(sheet_import=stored).values("pk", *_COPIED))
    _void_records(rows, stored, reason.strip(), user, progress)
    ring_ids = {row["ring_id"] for row in rows if row["ring_id"]}
    moved = {row["ring_id"] for row in rows if row["kind"] in (kinds.INSTALLED, kinds.REMOVED)}
    _take_settings_back(stored.added.get("settings", {}))
    reset = _take_particulars_back(stored.added.get("particulars", {}))
    reset |= {UUID(key) for key in stored.added.get("settings", ())}
    watch(reset)
    brought = {UUID(key) for key in stored.added.get("rings", ())}
    emptied = _retire_empty(brought)
    _move_back(moved - emptied, stored.added.get("moved", {}))
    for site in stored.sites.all():
        audit(user, site, "Import voided", stored, after={"reason": reason.strip()})
    ring_ids |= brought | reset
    rejudge(ring_ids, {row["machine_id"] for row in rows if row["machine_id"]}, progress)
    remove_emptied(stored, emptied, reason.strip(), user)
    return len(rows)


def _void_records(
    rows: list[dict[str, Any]],
    stored: SheetImport,
    reason: str,
    user: User | None,
    progress: Progress,
) -> None:
    same = {"sheet_import": stored, "author": user, "is_void": True, "reason": reason}
    for done, chunk in enumerate(in_chunks(rows, 5_000)):
        progress("Voiding records", done * 5_000, len(rows))
        Record.objects.bulk_create(
            Record(
                id=uuid4(), replaces_id=row["pk"], **{name: row[name] for name in _COPIED}, **same
            )
            for row in chunk
        )


def _take_settings_back(settings: dict[str, dict[str, str]]) -> None:
    """Each only if it is still as the sheet left it, and a limit only as a whole."""
    for key, given in settings.items():
        if (ring := Ring.objects.filter(pk=key).first()) is None:
            continue
        kept = {name for name, text in ring.description.items() if given.get(name) != text}
        kept |= {f"{name}_{part}" for name in kept for part in ("source", "form", "when")}
        ring.description = {name: text for name, text in ring.description.items() if name in kept}
        ring.serial = "" if given.get("serial") == ring.serial else ring.serial
        ring.save(update_fields=["description", "serial"])


def _take_particulars_back(particulars: dict[str, dict[str, str]]) -> set[UUID]:
    """Each only if it is still as the sheet left it. Returns the rings of those machines."""
    rings: set[UUID] = set()
    for key, given in particulars.items():
        for machine in Machine.objects.filter(pk=key):
            now = particulars_of(machine)
            set_particulars(machine, **{name: "" for name in given if now[name] == given[name]})
            machine.save()
            rings.update(machine.rings.values_list("pk", flat=True))
    return rings


def _retire_empty(ring_ids: set[UUID]) -> set[UUID]:
    """Rings that the import brought, and nothing else speaks of, free their place and serial."""
    emptied = set()
    for ids in in_chunks(ring_ids, KEYS_AT_ONCE):
        in_use = Record.objects.valid().filter(ring__in=ids).values_list("ring", flat=True)
        empty = set(ids) - set(in_use.distinct())
        Ring.objects.filter(pk__in=empty).update(is_fitted=False, serial="")
        emptied |= empty
    return emptied


def _move_back(ring_ids: set[UUID], before: dict[str, dict[str, Any]]) -> None:
    rings = [
        ring
        for ids in in_chunks(ring_ids, KEYS_AT_ONCE)
        for ring in Ring.objects.filter(pk__in=ids)
    ]
    was_fitted = {ring.pk for ring in rings if ring.is_fitted}
    for ids in in_chunks(was_fitted, KEYS_AT_ONCE):  # so that two may change places
        Ring.objects.filter(pk__in=ids).update(is_fitted=False)
    for ring in rings:
        # Its records say where it is. If none is left, it is where it was.
        for name, value in before.get(ring.pk.hex, {}).items():
            setattr(ring, name, value)
        try:
            relocate(ring)
        except InvalidInputError:
            raise invalid(
                "import",
                f"Without this import {ring.machine} would have two rings in one place, since "
                "both have other records. Void those first, or correct single records instead.",
            ) from None
