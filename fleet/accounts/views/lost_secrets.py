"""What must be entered again after a restore without the secret key."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fleet.accounts.stored_secrets import HOW_TO_RECOVER, lost_secrets
from fleet.models import Role
from fleet.web.access import person, require_role_anywhere


def lost_secrets_page(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.ADMIN)
    lost = lost_secrets(person(request))
    if not lost:
        request.session.pop("has_lost_secrets", None)
    context = {"lost": lost, "how_to_recover": HOW_TO_RECOVER}
    return render(request, "fleet/accounts/lost_secrets.html", context)
