"""Ties a new record to the machine that its ring was on, and a ring to where its records put it."""

from fleet.faults import InvalidInputError, invalid
from fleet.models import Machine, Ring
from fleet.setups import setup_of
from fleet.sites import name_key
from inspections import kinds
from inspections.history import entries_of
from inspections.models import Record
from inspections.rules.life import Life, trace_life
from inspections.rules.wear import judge_method
from inspections.validation import ring_faults


def place_record(new: Record) -> None:
    """A record sent late, for a ring since moved or replaced, still finds its place."""
    ring = new.ring
    if ring is None:
        return
    if new.kind == kinds.INSTALLED and new.machine is not None:
        return
    moves = _life(ring, new, (kinds.INSTALLED, kinds.REMOVED))
    stays = [stay for stay in moves.fittings if stay.start.date <= new.date]
    if new.machine is not None:
        stays = [stay for stay in stays if stay.start.machine == str(new.machine_id)]
    if stays and not (new.kind in kinds.STORE_KINDS and stays[-1].ended_on):
        new.machine_id, new.place = int(stays[-1].start.machine), stays[-1].start.place
    elif new.kind in kinds.STORE_KINDS and (moves.fittings or not ring.is_fitted):
        new.machine, new.place = None, ""
    else:
        _place_before_any_move(new, ring, moves)


def check_fits_ring(new: Record) -> None:
    ring = new.ring
    if ring is None or new.kind not in kinds.WEAR_KINDS | kinds.BOLT_KINDS:
        return
    setup = setup_of(ring)
    points: list[str] = []
    if new.kind in kinds.WEAR_KINDS and not new.details.get("assumed"):
        life = _life(ring, new, (kinds.INSTALLED, kinds.REMOVED, new.kind))
        wear = judge_method(new.kind, life, setup.limits[new.kind], setup.policy)
        seat = (str(new.machine_id), new.place)
        bases = [m for m in wear.measurements if m.is_base and m.fitting.seat == seat]
        earlier = [base for base in bases if base.entry.date <= new.date]
        # A base may be corrected freely, points and all.
        if earlier and not (new.replaces and new.replaces.date <= earlier[-1].entry.date):
            points = list(earlier[-1].entry.readings)
    if faults := ring_faults(new.entry, setup, points):
        raise InvalidInputError(faults)


def relocate(ring: Ring) -> None:
    """Rewrites where the ring is from its records. Two rings cannot share a place."""
    life = trace_life(entries_of(Record.objects.valid().filter(ring=ring)), {})
    if life.fittings:
        last = life.fittings[-1].start
        ring.machine = Machine.objects.get(pk=last.machine)
        ring.site, ring.place, ring.is_fitted = ring.machine.site, last.place, bool(life.present)
    if ring.is_fitted and (other := ring_at(ring.machine, ring.place, besides=ring)):
        raise invalid("place", f"{other} already has a ring. Remove that one first.")
    ring.save(update_fields=["machine", "site", "place", "is_fitted"])
    ring.interval_rules.update(site=ring.site)


def ring_at(machine: Machine | None, place: str, besides: Ring | None = None) -> Ring | None:
    fitted = Ring.objects.filter(machine=machine, is_fitted=True)
    return next((r for r in fitted if r != besides and name_key(r.place) == name_key(place)), None)


def _life(ring: Ring, new: Record, of_kinds: tuple[str, ...]) -> Life:
    records = Record.objects.valid().filter(ring=ring, kind__in=of_kinds)
    if new.replaces_id:
        records = records.exclude(pk=new.replaces_id)
    return trace_life(entries_of(records), {})


def _place_before_any_move(new: Record, ring: Ring, moves: Life) -> None:
    first = moves.fittings[0].start if moves.fittings else None
    if first is not None and first.kind == kinds.INSTALLED:
        # It may have served there unrecorded; otherwise a mistyped year would become the base.
        before = Record.objects.valid().filter(ring=ring, date__lt=first.date).exclude(machine=None)
        first = next(iter(entries_of(before.order_by("date")[:1])), first)
        if first.kind == kinds.INSTALLED and new.date < first.date:
            raise invalid("date", f"{new.date} is before the ring's installation on {first.date}.")
    machine_id = int(first.machine) if first else ring.machine_id
    if machine_id is None:
        raise invalid("ring", "This ring has not been fitted to a machine yet.")
    if new.machine_id not in (None, machine_id):
        raise invalid("machine", f"The ring was not on this machine on {new.date}.")
    new.machine_id, new.place = machine_id, first.place if first else ring.place
