"""An admin's webhooks, for the sites that they administer."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from fleet.audit import audit
from fleet.faults import InvalidInputError
from fleet.models import Role, Site, User
from fleet.web.access import get_visible, person, require_role_anywhere
from fleet.web.forms_and_paging import posted
from fleet.web.once import has_acted
from planning.models import Webhook
from reminders.sending.delivery import WAITING, retry_now
from reminders.webhooks.calls import new_secret
from reminders.webhooks.events import new_call
from reminders.webhooks.guard import checked_addresses, parse_target

MOST_WEBHOOKS = 10  # for a site


class WebhookForm(forms.Form):
    url = forms.CharField(label="Address", max_length=500, help_text="https://…")

    def __init__(self, data: QueryDict | None, user: User) -> None:
        super().__init__(data)
        everywhere = user.has_role(Role.ADMIN, None)
        self.fields["site"] = forms.ModelChoiceField(
            Site.objects.visible_to(user, Role.ADMIN),
            required=not everywhere,
            empty_label="Every site" if everywhere else None,
        )

    def clean_url(self) -> str:
        url: str = self.cleaned_data["url"]
        try:
            checked_addresses(parse_target(url))
        except InvalidInputError as error:
            raise forms.ValidationError(str(error.faults[0])) from None
        except OSError:
            raise forms.ValidationError("No host of that name was found.") from None
        return url

    def clean_site(self) -> Any:
        site = self.cleaned_data["site"]
        if Webhook.objects.filter(site=site).count() >= MOST_WEBHOOKS:
            raise forms.ValidationError(f"A site has at most {MOST_WEBHOOKS} webhooks.")
        return site


@never_cache
def webhooks(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.ADMIN)
    user = person(request)
    form = WebhookForm(posted(request), user)
    if form.is_valid():
        with transaction.atomic():
            webhook = Webhook.objects.create(secret=new_secret(), **form.cleaned_data)
            audit(user, webhook.site, "Webhook added", webhook)
        has_acted(request)
        context = {
            "title": "The webhook's signing secret",
            "intro": f"With it, {webhook} can check that a call came from Slewlog.",
            "secret": webhook.secret,
            "back": reverse("webhooks"),
        }
        return render(request, "reminders/shown_once.html", context)
    found = Webhook.objects.visible_to(user, Role.ADMIN).select_related("site").order_by("pk")
    rows = [(webhook, webhook.calls.order_by("pk").last()) for webhook in found]
    return render(request, "reminders/webhooks.html", {"form": form, "rows": rows})


@require_POST
def ping_webhook(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _administered(request, pk)
    if not retry_now(webhook.calls.filter(event="ping", state=WAITING)):
        new_call(webhook, "ping", {}).save()
    messages.info(request, "A test call is queued. Reload this page to see how it went.")
    return redirect("webhooks")


@require_POST
@transaction.atomic
def remove_webhook(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _administered(request, pk)
    audit(person(request), webhook.site, "Webhook removed", webhook)
    webhook.delete()
    return redirect("webhooks")


def _administered(request: HttpRequest, pk: int) -> Webhook:
    return get_visible(request, Webhook.objects.all(), pk, Role.ADMIN)
