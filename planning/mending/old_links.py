"""A label, a bookmark or an old mail may name a ring or machine that is gone."""

from collections.abc import Callable

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from fleet.merged import standing_for
from fleet.models import Machine, Ring, Role
from fleet.web.access import person
from inspections.forms.unsaved import typed_in


class FollowMerges:
    """Leads from a page that is not found to the ring or machine that took its place."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        match = request.resolver_match
        if not isinstance(error, Http404) or match is None or "pk" not in match.kwargs:
            return None
        user, pk, first = person(request), match.kwargs["pk"], match.route.partition("/")[0]
        now: Ring | Machine
        if first == "rings" and (ring := Ring.everything.filter(pk=pk).first()):
            was_here, now = not ring.removed_at, standing_for(ring)
        elif first == "machines" and (machine := Machine.everything.filter(pk=pk).first()):
            was_here, now = not machine.removed_at, standing_for(machine)
        else:
            return None
        if was_here or not user.has_role(Role.VIEWER, now.site_id):
            return None
        unsaved = " What you sent last was not stored." * (request.method == "POST")
        if typed := typed_in(request.POST):
            unsaved += f" It was: {typed}"
        if now.removed_at:
            messages.warning(request, f"That was removed, as entered by mistake.{unsaved}")
            return redirect("removals")
        messages.warning(request, f"That was merged into {now}.{unsaved}")
        return redirect(now)
