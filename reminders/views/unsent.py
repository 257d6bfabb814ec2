"""The alerts of a manager's sites that have not gone, whoever they were meant for."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from fleet.audit import audit
from fleet.models import Role, Site
from fleet.web.access import needs_role, person, require_role_anywhere
from planning.models import Mail
from reminders.sending.delivery import drop, retry_now
from reminders.sending.health import count_troubles
from reminders.sending.unsent import ALERTS, as_seen_by, managed_by

MOST_SHOWN = 50


@require_safe
def unsent(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    user = person(request)
    context = {
        "alerts": as_seen_by(user, managed_by(user), MOST_SHOWN),
        "total": managed_by(user).count(),
        "is_operator": user.has_role(Role.ADMIN, None),
        "lists_unsent_alerts": True,
    }
    return render(request, "reminders/unsent.html", context)


@require_POST
@transaction.atomic
def settle(request: HttpRequest, pk: int) -> HttpResponse:
    user = person(request)
    mail = get_object_or_404(Mail, pk=pk, kind__in=ALERTS)
    sites = set(mail.findings.values_list("site", flat=True))
    if not any(user.has_role(Role.VIEWER, site) for site in sites):
        raise Http404
    managed = [user.has_role(Role.MANAGER, site) for site in sites]
    if not any(managed):
        raise needs_role(Role.MANAGER)
    found = Mail.objects.filter(pk__in=managed_by(user).filter(pk=pk))
    if not found.exists():
        messages.info(request, "That alert no longer waits.")
    elif "dismiss" not in request.POST:
        retry_now(found)
        messages.info(request, "It is being sent again. It leaves this list once it has gone.")
    elif all(managed):
        drop(found, f"Dismissed by {user}.")
        for site in Site.objects.filter(pk__in=sites):
            audit(user, site, "Unsent alert dismissed", f"To {mail.address}")
    else:
        messages.error(
            request, "It also tells of other sites. A manager of them all can dismiss it."
        )
    count_troubles()
    return redirect("unsent-alerts")
