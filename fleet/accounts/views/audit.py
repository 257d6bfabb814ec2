"""The audit log: who changed limits, intervals, roles and the fleet."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fleet.accounts.forms import SearchForm
from fleet.models import AuditEntry, Role
from fleet.models.naming import matching
from fleet.web.access import person, require_role_anywhere
from fleet.web.forms_and_paging import page_of

_SEARCHED = ("action", "subject", "user__email", "user__name")


def audit_log(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    user = person(request)
    rows = AuditEntry.objects.visible_to(user, Role.MANAGER)
    form = SearchForm(request.GET, user, Role.MANAGER)
    if not form.is_valid():
        rows = rows.none()
    if site := form.cleaned_data.get("site"):
        rows = rows.filter(site=site)
    for word in form.cleaned_data.get("q", "").split():
        rows = rows.filter(matching(word, *_SEARCHED))
    page = page_of(request, rows.select_related("user", "site").order_by("-pk"))
    context = {"form": form, "page": page, "sees_sign_ins": user.has_role(Role.ADMIN, None)}
    return render(request, "fleet/accounts/audit.html", context)
