"""Asks before a slip, or a place on a visit, makes a new machine, site or ring of a known one."""

from collections import Counter, defaultdict

from inspections import kinds
from sheets.faults import quoted
from sheets.mapping.headings import IGNORE, words
from sheets.mapping.names import loose_key, name_key
from sheets.mapping.records import SheetRecord
from sheets.mapping.vocabulary import HEADINGS
from sheets.proposing.cell_values import KEEP, rules_for
from sheets.proposing.identity import restated, sources
from sheets.proposing.slips import Namesakes, serial_key
from sheets.questions import choice
from sheets.resolving.register import Register
from sheets.sheet import Sheet

MOST_ASKED = 50


def check_names(sheet: Sheet, register: Register) -> None:
    """Before the sheet's own machines are added to `register`."""
    first: dict[tuple[str, str, str], SheetRecord] = {}
    counts = {"site": Counter[str](), "machine": Counter[str]()}
    described = set()
    for record in sheet.records:
        if not (record.record_id or record.ring_id or record.settings):
            first.setdefault((record.site, record.machine, record.place), record)
            counts["site"][record.site] += 1
            counts["machine"][record.machine] += 1
            if record.description or record.serial:
                described.add(record.machine)
    stored = {
        "site": {site.name for site in register.sites.values()},
        "machine": {machine.name for machine in register.machines.values()},
    }
    for field, names in counts.items():
        rows = {getattr(record, field): record for record in first.values()}
        settled = {*map(name_key, stored[field]), *rules_for(sheet.options, field), ""}
        known, own = Namesakes(filter(None, stored[field])), Namesakes()
        asked = 0
        for name, _ in names.most_common():
            is_merged = field == "machine" and register.machines_named(name)
            if name_key(name) not in settled and not is_merged and asked < MOST_ASKED:
                is_bare = field == "machine" and name not in described and len(name) > 3
                near = known.near(name, any_edit=is_bare)
                if near := near or own.near(name):
                    _ask_of_slip(sheet, field, rows[name], near)
                    asked += 1
            own.add(name)
    _check_serials(sheet, register)
    if not sheet.report.is_unsettled:
        _check_moves(sheet, register, list(first.values()))


def _check_serials(sheet: Sheet, register: Register) -> None:
    first: dict[str, SheetRecord] = {}
    for record in sheet.records:
        if record.serial and not (record.record_id or record.ring_id or record.settings):
            first.setdefault(record.serial, record)
    if not first:
        return
    stored = (ring.serial for ring in register.rings.values() if ring.serial)
    known = {serial_key(serial): serial for serial in stored}
    settled, slips = rules_for(sheet.options, "serial"), []
    for serial, record in first.items():
        other = known.setdefault(serial_key(serial), serial)
        if other != serial and not (register.ring_with(serial) or name_key(serial) in settled):
            slips.append((record, other))
    for record, other in slips[:MOST_ASKED]:
        _ask_of_slip(sheet, "serial", record, [other])


def _ask_of_slip(sheet: Sheet, field: str, record: SheetRecord, near: list[str]) -> None:
    name = getattr(record, field)
    key = f"{field}:{name}"
    near.sort(key=lambda other: loose_key(other) != loose_key(name))
    sheet.report.ask(
        sheet.place(record)._replace(holds=field),
        f"{quoted(name)} is very like {quoted(near[0])}. Is it the same {field}?",
        [
            *(choice(f"It is {other}", values={key: other}) for other in near[:5]),
            choice(f"It is another {field}", values={key: KEEP}),
        ],
    )


def _check_moves(sheet: Sheet, register: Register, records: list[SheetRecord]) -> None:
    """A stored machine, named under a heading that may only say where it stood that day."""
    namesakes = defaultdict(list)
    for machine in register.machines.values():
        namesakes[name_key(machine.name)].append(machine)
    for field in ("site", "ring"):
        given = sources(sheet.report, field)
        headings = {words(text): text for texts in given.values() for text in texts}
        if not headings.keys() - {"site"} or (field == "ring" and "place" not in headings):
            continue
        is_vessel = headings.keys() <= HEADINGS["vessel"]
        for record in records:
            stored = namesakes.get(name_key(record.machine), [])
            here = [
                m
                for m in stored
                if not record.site or name_key(m.site.name) == name_key(record.site)
            ]
            if field == "site":
                name = record.site
                is_moved = not here and any(not (is_vessel and m.site.name) for m in stored)
            else:
                name = record.place
                places = {name_key(place) for m in here for place in register.stored_places[m]}
                is_moved = bool(name and places) and name_key(name) not in places
            if is_moved and record.kind != kinds.INSTALLED:
                new = "Another machine of that name" if field == "site" else "Another ring on it"
                sheet.report.ask(
                    sheet.place(record)._replace(holds=field),
                    f"{record.machine} is stored, but not at {quoted(name)}, as "
                    f"{quoted(min(headings.values()))} has it. Which is meant?",
                    [
                        restated("The stored one: that is only where it was", given, IGNORE),
                        restated(new, given, field),
                    ],
                )
                break
