from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fleet.access import person
from fleet.pages import page_of
from planning.models import Condition


def fleet(request: HttpRequest) -> HttpResponse:
    rings = Condition.objects.visible_to(person(request)).filter(is_active=True).order_by("rank")
    page = page_of(request, rings.select_related("ring__machine"))
    return render(request, "reports/fleet.html", {"page": page})


dashboard = fleet
