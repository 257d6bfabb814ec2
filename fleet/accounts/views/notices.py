"""A standing notice is put away by each person for themselves."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from fleet.models import User
from fleet.web.access import person

# How the installation is set up. Never one about a ring, nor about something that has broken.
STANDING = ("demo", "no-mail-server")


@require_POST
def put_away(request: HttpRequest, name: str) -> HttpResponse:
    if name not in STANDING:
        raise Http404
    user = person(request)
    User.objects.filter(pk=user.pk).update(notices_put_away=sorted({*user.notices_put_away, name}))
    back = request.headers.get("Referer", "")
    is_ours = url_has_allowed_host_and_scheme(back, {request.get_host()})
    return redirect(back if is_ours else "dashboard")
