"""A machine's make, model and other particulars, from whichever of its rows state them."""

from collections import defaultdict
from collections.abc import Mapping

from catalog.machines.lookup import find_type, type_key
from fleet.faults import InvalidInputError
from fleet.machine_types.particulars import COLUMNS, read_particulars
from inspections import kinds
from sheets.mapping.names import name_key
from sheets.mapping.records import SheetRecord
from sheets.resolving.history import History
from sheets.resolving.mistaken_serials import as_the_rings
from sheets.resolving.register import Machine


def describe_machines(history: History) -> None:
    """Moves the machine's columns from the records, where they would describe a ring."""
    records, register = history.sheet.records, history.register
    shared = {id(record.description): record.description for record in records}
    parts = {key: _parted(d) for key, d in shared.items() if not COLUMNS.keys().isdisjoint(d)}
    if not parts:
        return
    stated: defaultdict[Machine, dict[int, int]] = defaultdict(dict)  # each mapping's first row
    with_ring = set()
    as_given = list(records)
    for index, record in enumerate(as_given):
        if (key := id(record.description)) in parts:
            records[index] = record._replace(description=parts[key][1])
        try:
            machine = register.machine(record.site, record.machine) if record.machine else None
        except ValueError:
            continue  # a fault, once the rings are resolved
        if machine and key in parts:
            stated[machine].setdefault(key, index)
        if _tells_of_rings(records[index]):
            with_ring.add(machine)
    for machine, rows in stated.items():
        given = [(parts[key][0], records[index]) for key, index in rows.items()]
        _describe(machine, given, history)
        if machine.is_known and machine not in with_ring and not register.stored_places[machine]:
            first = min(rows.values())
            records[first] = as_given[first]  # a known type has a ring, so this row names one


def _parted(description: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    particulars = {COLUMNS[key]: text for key, text in description.items() if key in COLUMNS}
    return particulars, {key: text for key, text in description.items() if key not in COLUMNS}


def _tells_of_rings(record: SheetRecord) -> bool:
    """An export does, also where it gives a machine none."""
    is_ring_work = record.kind and record.kind not in kinds.MACHINE_KINDS
    is_exported = record.record_id or record.ring_id or record.settings
    return bool(is_ring_work or is_exported or record.description or record.serial)


def _describe(
    machine: Machine, given: list[tuple[dict[str, str], SheetRecord]], history: History
) -> None:
    sheet, stored = history.sheet, dict(machine.particulars)
    # A row may give the make alone, or the model alone, so whole names are taken first.
    given.sort(key=lambda item: not {"make", "model"} <= item[0].keys())
    make = stored.get("make") or next((texts["make"] for texts, _ in given if "make" in texts), "")
    for texts, record in given:
        try:
            values = read_particulars({"make": make} | texts if "model" in texts else texts)
        except InvalidInputError as error:
            for fault in error.faults:
                sheet.fault(record, f"machine_{fault.field}", fault.message)
            continue
        for name, text in values.items():
            known = machine.particulars.get(name)
            if text and not known:
                machine.particulars[name] = text
                machine.added.add(name)
                if name == "serial":
                    history.given_serials[machine] = record
            elif text and known and _meaning(name, text) != _meaning(name, known):
                where = "as stored" if stored.get(name) else "on another row"
                cause = f"For {machine.name} it is {known!r} {where}, not {text!r}."
                choices = as_the_rings(sheet) if name == "serial" else []
                sheet.fault(record, f"machine_{name}", cause, choices=choices)
    make, model = (machine.particulars.get(name, "") for name in ("make", "model"))
    if machine.added & {"make", "model"}:
        key = type_key(make, model)
        machine.own_type = machine.site.own_types.get(key, history.register.shared_types.get(key))
    if "manual" in machine.added:
        shipped, manual = find_type(make, model), machine.particulars["manual"]
        if not (shipped and shipped.by_manual(manual).is_confirmed):
            record = next(record for texts, record in given if "manual" in texts)
            cause = f"{manual!r} is not one of the manuals of this make and model."
            sheet.fault(record, "machine_manual", cause)


def _meaning(name: str, text: str) -> str:
    return type_key(text) if name in ("make", "model") else name_key(text)
