"""Chooses the method of the ring's maker."""

from decimal import Decimal

from catalog.duty import kaydon, psl, rollix, rotek, skf
from catalog.duty.diagram import judge_by_diagram
from catalog.duty.entries import ENTRIES
from catalog.duty.loads import LoadCase
from catalog.duty.quantities import FT_LB, LBF
from catalog.duty.ring import NEGLIGIBLE_RADIAL_SHARE, RatedRing, application_factor
from catalog.duty.working import Working
from catalog.products import Ratings, product_of
from catalog.spec import KAYDON, PSL, ROLLIX, ROTEK, SKF, RingSpec

_METHODS = {
    ROTEK: rotek.check,
    SKF: skf.check,
    PSL: psl.check,
    ROLLIX: rollix.check,
    KAYDON: kaydon.check,
}
_NOTHING_ENTERED = LoadCase(0, 0)


def check_duty(spec: RingSpec, case: LoadCase) -> Working:
    work = Working(source=spec.maker)
    maker = spec.maker or "the maker"
    if case.suspended or case.axial_kn < 0:
        work.cannot_judge("suspended load", f"the ratings are for supported loads: ask {maker}")
    elif spec.track_mm is None and spec.maker in (ROTEK, SKF, PSL, ROLLIX):
        work.cannot_judge("ring", "its track diameter is not known")
    else:
        ring = _rated_ring(work, spec, case)
        _METHODS.get(spec.maker, _other_maker)(work, ring, case)
        if case.upright and spec.maker != ROLLIX:
            work.cannot_judge("mounting", f"this check is for a ring lying flat: ask {maker}")
    work.notes += [
        f"Not used by this maker's method: {entry.label}."
        for entry in ENTRIES
        if entry.makers
        and spec.maker not in entry.makers
        and getattr(case, entry.field) != getattr(_NOTHING_ENTERED, entry.field)
    ]
    return work


def _other_maker(work: Working, ring: RatedRing, case: LoadCase) -> None:
    work.source = "the maker's diagram"
    work.notes.append("Slewlog has no method from this maker: enter its factor and diagram value.")
    work.required_factor = application_factor(work, ring.spec.maker, case, "Service factor")
    judge_by_diagram(work, ring, case, case.axial_kn, case.moment_knm)
    if case.radial_share > NEGLIGIBLE_RADIAL_SHARE:
        work.cannot_judge("radial load", "it is over 5% of the axial load: ask the maker")


def _rated_ring(work: Working, spec: RingSpec, case: LoadCase) -> RatedRing:
    """The catalogue's ratings, unless others were entered. Each becomes a step, with its source."""
    product = product_of(spec)
    printed = product.ratings if product else Ratings()

    def rating(name: str, entered: float | None, listed: Decimal | None, unit: str) -> float | None:
        value = entered or _float(listed)
        if value is not None:
            source = product.source if product and not entered else "entered"
            in_pounds = {"kN": ("lbf", LBF), "kNm": ("ft-lb", FT_LB)}[unit]
            shown, size = in_pounds if spec.maker == ROTEK else (unit, 1)
            work.given(name, value / size, shown, source)
        return value

    return RatedRing(
        spec,
        rating("Thrust rating", case.thrust_rating_kn, printed.axial_kn, "kN"),
        rating("Moment rating", case.moment_rating_knm, printed.moment_knm, "kNm"),
        rating("Radial rating", case.radial_rating_kn, printed.radial_kn, "kN"),
        pitch_diameter_m=_float(product.gear.pitch_diameter_mm, 0.001) if product else None,
        teeth=product.gear.teeth if product else None,
        tooth_max_kn=_float(product.gear.max_force_kn) if product else None,
    )


def _float(number: Decimal | None, times: float = 1) -> float | None:
    return None if number is None else float(number) * times
