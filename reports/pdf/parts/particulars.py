"""Which ring a report is about, with a mark on every size that is not certain."""

from dataclasses import dataclass
from decimal import Decimal

from catalog.spec import RingSpec
from fleet import display
from fleet.models import Machine, Ring
from reports.pdf import kit

NOT_RECORDED = "not recorded"


@dataclass(frozen=True)
class Particulars:
    site: str
    machine: str
    machine_description: str
    place: str
    serial: str
    maker: str
    model: str
    design: str
    track_mm: Decimal | None
    track_is_rounded: bool
    element_mm: Decimal | None
    element_inferred: bool

    @property
    def name(self) -> str:
        where = f"{self.machine} {self.place}" if self.machine else f"{self.model} {self.serial}"
        return f"{self.site} · {where.strip()}"


def particulars_of(ring: Ring, spec: RingSpec, machine: Machine | None, place: str) -> Particulars:
    """`machine` and `place` are where the ring was at the time that the report is about."""
    return Particulars(
        str(machine.site if machine else ring.site),
        machine.name if machine else "",
        machine.description if machine else "",
        place,
        ring.serial,
        spec.maker,
        spec.model,
        str(spec.design or "").replace("-ball", " ball"),
        spec.track_mm,
        spec.track_is_rounded,
        spec.element_mm,
        spec.element_inferred,
    )


def present_particulars(ring: Ring, spec: RingSpec) -> Particulars:
    if ring.is_fitted:
        return particulars_of(ring, spec, ring.machine, ring.place)
    return particulars_of(ring, spec, None, "")


def particulars_table(ring: Particulars, units: str, *more: tuple[str, str]) -> kit.Story:
    machine = ", ".join(filter(None, (ring.machine, ring.machine_description)))
    track = _size(ring.track_mm, units, ring.track_is_rounded, "rounded, from the model number")
    element = _size(
        ring.element_mm, units, ring.element_inferred, "inferred, confirm against the drawing"
    )
    pairs = [
        ("Site", ring.site),
        ("Machine", machine or "none: not fitted"),
        ("Model", f"{ring.maker} {ring.model}".strip() or NOT_RECORDED),
        ("Serial number", ring.serial or NOT_RECORDED),
        ("Place", ring.place),
        ("Design", ring.design or "not known"),
        ("Track diameter", track),
        ("Rolling elements", element),
    ]
    return [kit.heading("Ring and machine"), kit.facts([*pairs, *more], columns=2)]


def _size(mm: Decimal | None, units: str, is_marked: bool, mark: str) -> str:
    if mm is None:
        return "not known"
    return display.size(mm, units) + (f" ({mark})" if is_marked else "")
