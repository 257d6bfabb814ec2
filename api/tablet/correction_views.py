"""A manager's answer to a request for a correction."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from api.tablet import amending
from fleet.faults import InvalidInputError
from fleet.models import Role
from fleet.web.access import get_visible, person
from inspections.models import Record
from inspections.recording import ConflictError


@require_POST
def answer_request(request: HttpRequest, pk: UUID) -> HttpResponse:
    asked = get_visible(request, Record.objects.all(), pk, Role.MANAGER)
    target = amending.target_of(asked)
    if target is None or asked not in amending.requests_about(target):
        messages.info(request, "This request has been answered already.")
        return redirect(asked)
    try:
        if "decline" in request.POST:
            amending.decline(asked, target, person(request))
            messages.success(request, "Declined. The record stands as it was.")
        elif asked != amending.requests_about(target)[0]:
            messages.warning(request, "A newer request has arrived. Please look at that one.")
        else:
            target = amending.accept(asked, target, person(request))
            messages.success(request, "The record is corrected.")
    except (InvalidInputError, ConflictError) as error:
        messages.error(request, f"Nothing was changed. {error}")
    return redirect(target)
