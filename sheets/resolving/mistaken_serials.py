"""Asks before one serial stands for two things. A machine that was renamed, or a ring that moved
with its serial taken for the machine's, would start again without its wear."""

from collections import defaultdict
from collections.abc import Iterator

from sheets.faults import quoted
from sheets.mapping.names import NO_SERIAL, name_key
from sheets.mapping.records import SheetRecord
from sheets.proposing.cell_values import KEEP, rules_for
from sheets.proposing.identity import restated, sources
from sheets.questions import Choice, choice
from sheets.resolving.history import History
from sheets.resolving.register import Machine, Ring
from sheets.sheet import Sheet

SHARED = "shared"  # the field of a mapping's values that holds the answer
_ADVICE = (
    "If they are one machine, give it one name. If a ring moved, give it a 'removed' and an "
    "'installed' row, with its serial under 'serial'."
)


def check_serials(history: History) -> None:
    """Once the rings are resolved, and only of serials that the sheet brings."""
    sheet = history.sheet
    settled = {*NO_SERIAL, *rules_for(sheet.options, SHARED)}
    for record, column, serial, whose in _clashes(history):
        # A machine that has no record is exported as a row with no date and no id.
        is_exported = record.record_id or ("record_id" in sheet.parser.table and not record.date)
        if not is_exported and name_key(serial) not in settled:
            settled.add(name_key(serial))
            choices = as_the_rings(sheet) if column == "machine_serial" else []
            choices.append(choice("They only share a number", values={f"{SHARED}:{serial}": KEEP}))
            cause = f"{quoted(serial)} is also the serial of {whose}. {_ADVICE}"
            sheet.fault(record, column, cause, choices=choices)


def as_the_rings(sheet: Sheet) -> list[Choice]:
    """The answer that takes the serials for the rings', unless a person has said otherwise."""
    given = sources(sheet.report, "machine_serial")
    is_free = given and "serial" not in sheet.parser.table
    return [restated("The serials are the rings'", given, "serial")] if is_free else []


def _clashes(history: History) -> Iterator[tuple[SheetRecord, str, str, str]]:
    """Each with its column, the serial, and what else has it. A ring may have its machine's."""
    register, giving = history.register, history.given_serials
    holders: dict[str, Machine] = {}
    for machine in sorted(register.machines.values(), key=giving.__contains__):
        if serial := machine.particulars.get("serial"):
            holders.setdefault(name_key(serial), machine)
    if not holders:
        return
    been_on: defaultdict[Ring | None, set[Machine]] = defaultdict(set)
    for (machine, _), stays in register.stays.items():
        for stay in stays:
            been_on[stay.ring].add(machine)
    for machine, record in giving.items():
        serial = machine.particulars["serial"]
        holder, ring = holders[name_key(serial)], register.ring_with(serial)
        if holder is not machine:
            yield record, "machine_serial", serial, holder.name
        elif ring and machine not in {ring.machine, *been_on[ring]}:
            whose = f"a ring of {ring.machine.name}" if ring.machine else "a spare ring"
            yield record, "machine_serial", serial, whose
    for ring in history.rings:
        other = holders.get(name_key(ring.serial))
        is_news = ring.is_new or "serial" in ring.added
        if other and is_news and other not in {ring.machine, *been_on[ring]}:
            record = next((each for each in ring.records if each.serial), ring.records[0])
            yield record, "serial", ring.serial, f"the machine {other.name}"
