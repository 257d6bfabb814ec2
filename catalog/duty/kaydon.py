"""Kaydon's service factors and its rule of three times the thrust."""

from catalog.duty.diagram import judge_by_diagram
from catalog.duty.loads import LoadCase
from catalog.duty.quantities import FOOT
from catalog.duty.ring import RatedRing, application_factor, track_speed_ms
from catalog.duty.working import Working, figure
from catalog.spec import KAYDON, Design

LARGEST_RADIAL_SHARE = 0.1


def check(work: Working, ring: RatedRing, case: LoadCase) -> None:
    work.source = "Kaydon, selection step 7"
    if case.rare:
        work.required_factor = work.given("Service factor, rare extreme", 1, "", work.source)
    else:
        work.required_factor = application_factor(work, KAYDON, case, "Service factor")
    judge_by_diagram(work, ring, case, case.axial_kn, case.moment_knm)
    least = work.step("Least thrust rating", "3·Fa", 3 * case.axial_kn, "kN", Fa=case.axial_kn)
    if ring.thrust_kn is None:
        work.cannot_judge("three times the thrust", "enter the ring's thrust rating")
    else:
        reason = f"rated {figure(ring.thrust_kn)} kN, against more than {figure(least)} kN required"
        work.judge("three times the thrust", ring.thrust_kn > least, reason)
    if case.radial_share >= LARGEST_RADIAL_SHARE:
        work.cannot_judge("radial load", "the method holds below 10% of the thrust: ask Kaydon")
    if case.speed_rpm is not None and not ring.track_m:
        work.cannot_judge("speed", "the track diameter is not known")
    elif case.speed_rpm is not None:
        work.source = "Kaydon, normal applications"
        feet_a_minute = track_speed_ms(work, ring, case.speed_rpm) * 60 / FOOT
        # A roller ring may have one row or three, so it gets the limit for several.
        limit = 500 if ring.spec.design == Design.FOUR_POINT_BALL else 300
        reason = f"{figure(feet_a_minute)} ft/min, against {limit}"
        if feet_a_minute <= limit:
            work.judge("speed", True, reason)
        else:
            work.cannot_judge("speed", f"{reason}: ask Kaydon")
