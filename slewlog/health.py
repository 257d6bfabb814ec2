"""Tells a monitor whether the server can reach its database."""

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse

from fleet.models import Site


@login_not_required
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        Site.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})
