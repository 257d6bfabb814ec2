"""Resolves a sheet's names to machines and rings, whether stored or new."""

from collections import defaultdict

from catalog.intervals import TITLES
from fleet.rings.own_intervals import intervals_for
from inspections import kinds
from inspections.entry import Entry
from inspections.rules.life import Life, trace_life
from sheets.mapping.names import name_key
from sheets.mapping.records import SheetRecord
from sheets.questions import UnsettledError
from sheets.resolving.already_stored import drop_stored, drop_superseded
from sheets.resolving.baselines import settle_baselines
from sheets.resolving.descriptions import describe
from sheets.resolving.exported_settings import apply_settings
from sheets.resolving.history import History, Placed
from sheets.resolving.machines import describe_machines
from sheets.resolving.mistaken_names import check_names
from sheets.resolving.mistaken_serials import check_serials
from sheets.resolving.register import Machine, Register, Ring, Seat
from sheets.resolving.ring_of_stay import settle_seats
from sheets.resolving.stays import NEVER
from sheets.resolving.stray_points import check_fit
from sheets.resolving.unmarked_moves import check_moves
from sheets.sheet import Sheet

Seats = defaultdict[Seat, list[SheetRecord]]
Group = tuple[Machine | None, str, list[SheetRecord]]  # and the place


def resolve(sheet: Sheet, register: Register) -> History:
    """Adds the sheet's machines and rings to `register`. Faults go to the sheet's report."""
    history = History(sheet, register)
    check_names(sheet, register)
    describe_machines(history)
    seats: Seats = defaultdict(list)
    by_ring_id: defaultdict[str, list[Group]] = defaultdict(list)
    spares: list[SheetRecord] = []
    for ring_id, (machine, place, records) in _groups(history):
        if ring_id:
            by_ring_id[ring_id].append((machine, place, records))
        elif machine is None:
            spares += [record for record in records if record.serial]
        elif all(record.record_id and record.kind in kinds.MACHINE_KINDS for record in records):
            history.place(records, machine, None, "")
        else:
            seats[machine, name_key(register.place(machine, place))] += records
    taken = set(register.stays)
    for ring_id, groups in by_ring_id.items():
        _exported_ring(history, ring_id, groups, taken, seats)
    settle_seats(history, seats)
    for record in spares:
        ring = register.ring_with(record.serial) or history.add_ring(record, None, "")
        history.place([record], None, ring, "")
    apply_settings(history)
    settle_baselines(history)
    drop_stored(history)
    _complete_rings(history)
    check_serials(history)
    check_moves(history)
    _give_notices(history)
    return history


def _groups(history: History) -> list[tuple[str, Group]]:
    by_names = defaultdict(list)
    for r in history.sheet.records:
        by_names[r.site, r.machine, r.place, r.ring_id, bool(r.record_id)].append(r)
    groups: list[tuple[str, Group]] = []
    for (site, name, place, ring_id, is_exported), records in by_names.items():
        try:
            machine = history.register.machine(site, name) if name else None
        except UnsettledError as error:
            history.sheet.fault(records[0], "site", error.words, choices=error.choices)
            continue
        if machine is not None:
            history.machines.add(machine)
            records = drop_superseded(history, machine, records)
            if not (place or ring_id or is_exported):
                place = _only_place(history, machine, records)
        if records:
            groups.append((ring_id, (machine, place, records)))
    return groups


def _only_place(history: History, machine: Machine, records: list[SheetRecord]) -> str:
    """A sheet need not name the place of a stored machine's only ring."""
    places = sorted(history.register.stored_places.get(machine, ()))
    if not places or "" in places or all(r.kind in kinds.MACHINE_KINDS for r in records):
        return ""
    of_a_ring = [
        r for r in records if r.description or (r.kind and r.kind not in kinds.MACHINE_KINDS)
    ]
    if len(places) > 1 and of_a_ring:
        cause = f"{machine.name} has several rings. Name one: {', '.join(places)}."
        history.sheet.fault(of_a_ring[0], "ring", cause)
    return places[0]


def _exported_ring(
    history: History, ring_id: str, groups: list[Group], taken: set[Seat], seats: Seats
) -> None:
    """An export says which ring each record is of, unless this fleet knows it by another id."""
    register = history.register
    ring = register.rings.get(ring_id)
    named = [(r, machine, place) for machine, place, records in groups for r in records]
    serial = max(record.serial for record, _, _ in named)
    is_taken = any((machine, name_key(place)) in taken for machine, place, _ in groups)
    namesake = register.ring_with(serial)
    if ring is None and not (is_taken or (namesake and not namesake.is_new)):
        record, machine, place = max(named, key=lambda item: item[0].date or NEVER)
        ring = history.add_ring(record._replace(serial=serial), machine, place, ring_id)
    entries: list[Entry] = []
    for machine, place, records in groups:
        if ring is None and machine is not None:
            seats[machine, name_key(register.place(machine, place))] += [
                record._replace(serial=serial) for record in records
            ]
        elif ring or namesake:
            entries += history.place(records, machine, ring or namesake, place)
    if ring is not None and ring.is_new and seats:
        register.add_stays(ring, entries)


def _complete_rings(history: History) -> None:
    register = history.register
    placed: defaultdict[str, list[Placed]] = defaultdict(list)
    entries: defaultdict[str, list[Entry]] = defaultdict(list)
    for item in history.placed:
        placed[item[0].ring].append(item)
    for entry in register.entries:
        entries[entry.ring].append(entry)
    for ring in history.rings:
        life = trace_life([*entries[ring.id], *(entry for entry, _ in placed[ring.id])], {})
        left, held = ring.site, _own_tasks(ring)
        _relocate(ring, life, register)  # first, as its machine's type describes it too
        if ring.site is not left and not ring.is_new and ring.machine:
            kept = f" It keeps its tasks and any shorter intervals: {', '.join(held)}." * bool(held)
            history.sheet.report.notice(
                f"The ring on {ring.machine.name} comes from {left.name} to {ring.site.name}.{kept}"
            )
        if setup := describe(ring, history.sheet):
            check_fit(placed[ring.id], life, setup, history.sheet)
    fitted: dict[Seat, Ring] = {}
    for ring in register.rings.values():
        if ring.is_fitted and ring.machine is not None:
            other = fitted.setdefault((ring.machine, name_key(ring.place)), ring)
            if other is not ring and (records := ring.records or other.records):
                cause = f"{ring.machine.name} would have two rings in one place."
                history.sheet.fault(records[0], "ring", cause)


def _own_tasks(ring: Ring) -> list[str]:
    """The titles of those that managers have set for a stored ring."""
    if ring.is_new or ring.machine is None:
        return []
    own = intervals_for(ring.full_description, ring.site.rules, ring.rules)
    return [TITLES.get(task) or interval.title or task for task, interval in sorted(own.items())]


def _relocate(ring: Ring, life: Life, register: Register) -> None:
    if life.fittings:
        last = life.fittings[-1].start
        ring.machine, ring.place = register.machines[last.machine], last.place
        ring.site, ring.is_fitted = ring.machine.site, life.present is not None


def _give_notices(history: History) -> None:
    sheet = history.sheet
    repeats = [record for record in sheet.records if record.has_repeats]
    sheet.notice(repeats, "a point has several readings that day; their mean counts.")
    with_rings = {ring.machine for ring in history.rings} | {
        machine for (machine, _), stays in history.register.stays.items() if stays
    }
    bare = sorted(machine.name for machine in history.machines - with_rings if machine.is_new)
    if bare:
        more = f" and {len(bare) - 10:,} more" if len(bare) > 10 else ""
        sheet.report.notice(f"No ring is known for {', '.join(bare[:10])}{more}.")
