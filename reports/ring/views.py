from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fleet.access import get_visible
from planning.models import Condition


def ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    condition = get_visible(request, Condition.objects.select_related("ring__machine"), pk)
    return render(request, "reports/ring.html", {"ring": condition.ring, "condition": condition})
