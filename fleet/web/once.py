"""Every form acts once, however often it is sent.

`{% csrf_token %}` gives each form a token. The same token with the same content is not acted on
again, and is led to where the first went. A post with no token, as a script makes, always acts.
"""

import datetime
import hashlib
import time
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils import timezone

from fleet.models import SentForm

TOKEN = "form_token"
KEPT_FOR = datetime.timedelta(days=30)
TRIES, PAUSE_SECONDS = 100, 0.2
_CLAIM, _ACTED = "slewlog.sent_form", "slewlog.acted"


def repeatable[View: Callable[..., HttpResponse]](view: View) -> View:
    """For a view that stores nothing twice by itself, and whose button is rightly used again."""
    view.is_repeatable = True  # type: ignore[attr-defined]
    return view


def has_acted(request: HttpRequest) -> None:
    """For a view that acts and then shows a page. One that redirects need not say so."""
    request.META[_ACTED] = True


class ActOnce:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if _CLAIM in request.META:
            claim = SentForm.objects.filter(pk=request.META[_CLAIM])
            if isinstance(response, HttpResponseRedirect):
                claim.update(leads_to=response.url)
            elif _ACTED in request.META:
                claim.update(leads_to=request.get_full_path())
            else:
                claim.delete()
        return response

    def process_view(self, request: HttpRequest, view: Any, *_: Any) -> HttpResponse | None:
        # The API reads its own bodies, and its records carry their own ids.
        is_exempt = getattr(view, "csrf_exempt", False) or getattr(view, "is_repeatable", False)
        if request.method != "POST" or is_exempt or TOKEN not in request.POST:
            return None
        if not request.user.is_authenticated:
            return None
        key = _digest(request)
        for _try in range(TRIES):
            if _claim(key):
                request.META[_CLAIM] = key
                return None
            if first := SentForm.objects.filter(pk=key).exclude(leads_to="").first():
                messages.info(request, "That was sent twice, and done once.")
                return HttpResponseRedirect(first.leads_to)
            time.sleep(PAUSE_SECONDS)
        messages.warning(
            request, "That was sent before and has no answer yet. Check whether it was saved."
        )
        return HttpResponseRedirect(reverse("dashboard"))


def _digest(request: HttpRequest) -> str:
    """With the content, since Back, a change and Save is a new request from the same page."""
    fields = sorted(item for item in request.POST.lists() if item[0] != "csrfmiddlewaretoken")
    found = hashlib.sha256(ascii((request.user.pk, request.get_full_path(), fields)).encode())
    for _, files in request.FILES.lists():
        for file in files:
            for chunk in file.chunks():
                found.update(chunk)
            file.seek(0)
    return found.hexdigest()


def _claim(key: str) -> bool:
    try:
        with transaction.atomic():
            SentForm.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
            SentForm.objects.create(pk=key)
    except IntegrityError:
        return False
    return True
