"""When a person's digest comes, stopping it, and their calendar feed."""

from typing import Any, cast
from urllib.parse import urlsplit

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from fleet.models import User
from fleet.models.site import time_zone_names
from fleet.web.access import person
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.hosts import is_loopback, is_private
from fleet.web.stale_forms import edits
from planning.models import Mail, Subscription
from reminders import calendar_feed as feed
from reminders.daily import unsubscribing
from reminders.daily.turns import usual_zone
from reminders.sending.delivery import WAITING, drop


class PreferencesForm(forms.ModelForm[Subscription]):
    time_zone = forms.ChoiceField(required=False)

    class Meta:
        model = Subscription
        fields = ["frequency", "weekday", "hour", "time_zone"]
        labels = {"frequency": "Send my digest", "weekday": "If weekly, on", "hour": "At"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        usual = ("", f"My first site's ({usual_zone(self.instance.user)})")
        zones = [(zone, zone) for zone in time_zone_names()]
        cast(forms.ChoiceField, self.fields["time_zone"]).choices = [usual, *zones]


@edits
def preferences(request: HttpRequest) -> HttpResponse:
    user = person(request)
    subscription = Subscription.objects.filter(user=user).first() or Subscription(user=user)
    form = PreferencesForm(posted(request), instance=subscription)

    def save() -> str:
        _choose(user, **form.cleaned_data)
        messages.success(request, "Your preferences are saved.")
        return reverse("reminder-preferences")

    has_feed = bool(subscription.calendar_hash)
    return form_page(request, form, save, "reminders/preferences.html", has_feed=has_feed)


@login_not_required
@csrf_exempt  # the mail program posts it, and the signed token is the proof
def unsubscribe(request: HttpRequest, token: str) -> HttpResponse:
    """A GET only asks, because virus scanners follow every link in a mail."""
    user = unsubscribing.owner_of(token)
    if user is None:
        raise Http404
    is_done = request.method == "POST"
    if is_done:
        _choose(user, frequency=Subscription.Frequency.NEVER)
    return render(request, "reminders/unsubscribe.html", {"is_done": is_done})


@require_POST
@never_cache
def new_calendar(request: HttpRequest) -> HttpResponse:
    url = feed.new_feed_url(person(request))
    host = urlsplit(url).hostname or ""
    context = {
        "title": "Your calendar address",
        "intro": "Subscribe to it in your calendar. Whoever has it can read your sites' tasks.",
        "secret": url,
        "is_loopback": is_loopback(host),
        "is_private": is_private(host),
        "back": reverse("reminder-preferences"),
    }
    return render(request, "reminders/new_calendar.html", context)


@require_POST
def revoke_calendar(request: HttpRequest) -> HttpResponse:
    feed.revoke_feed(person(request))
    messages.success(request, "Your calendar address no longer works.")
    return redirect("reminder-preferences")


@login_not_required
@require_safe
@never_cache
def calendar_feed(request: HttpRequest, token: str) -> HttpResponse:
    user = feed.feed_owner(token)
    if user is None:
        raise Http404
    return HttpResponse(feed.feed(user), content_type="text/calendar; charset=utf-8")


def _choose(user: User, **choices: object) -> None:
    Subscription.objects.update_or_create(user=user, defaults=choices)
    if choices["frequency"] == Subscription.Frequency.NEVER:
        drop(user.mails.filter(kind=Mail.Kind.DIGEST, state=WAITING), "Its reader unsubscribed.")
