"""The steps that remain after a manager's first machines, until they are done or hidden."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from fleet.models import Membership, Ring, Role, User
from fleet.models.people import Units
from fleet.web.access import person
from inspections import kinds
from inspections.models import Record

_IS_SHOWN = "is_setting_up"


def begin(request: HttpRequest) -> None:
    request.session[_IS_SHOWN] = True


def steps_left(request: HttpRequest) -> dict[str, Any]:
    """Empty once there are none."""
    if not request.session.get(_IS_SHOWN):
        return {}
    user = person(request)
    measured = Record.objects.visible_to(user).valid().filter(kind__in=kinds.WEAR_KINDS)
    last = measured.order_by("received_at").last()
    rings = Ring.objects.visible_to(user, Role.CREW).filter(is_fitted=True)
    crew = Membership.objects.visible_to(user).filter(role__gte=Role.CREW).exclude(user=user)
    steps: dict[str, Any] = {
        "to_measure": None
        if last
        else rings.order_by("machine__sort_name", "place__natural").first(),
        "to_invite": user.is_admin and not crew.exists(),
    }
    if last and last.author_id == user.pk:
        typed = Units.METRIC if last.unit == "mm" else Units.INCH
        steps["units"] = typed.value if typed != user.units else ""
    if not any(steps.values()):
        del request.session[_IS_SHOWN]
    return {name: step for name, step in steps.items() if step}


@require_POST
def answer(request: HttpRequest) -> HttpResponse:
    if (units := request.POST.get("units")) in Units.values:
        User.objects.filter(pk=person(request).pk).update(units=units)
    else:
        request.session.pop(_IS_SHOWN, None)
    return redirect("dashboard")
