"""Who signed in, and who tried. An account may span sites, so it is for admins of every site."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fleet.accounts.sign_in_log import KEPT
from fleet.models import SignInEvent, Site
from fleet.models.naming import matching
from fleet.web.access import require_operator
from fleet.web.forms_and_paging import page_of


class SignInFilter(forms.Form):
    outcome = forms.ChoiceField(
        label="What", choices=[("", "All"), *SignInEvent.Outcome.choices], required=False
    )
    q = forms.CharField(label="Person or address", required=False, max_length=200)


def sign_ins(request: HttpRequest) -> HttpResponse:
    require_operator(request)
    form = SignInFilter(request.GET)
    rows = SignInEvent.objects.all() if form.is_valid() else SignInEvent.objects.none()
    if outcome := form.cleaned_data.get("outcome"):
        rows = rows.filter(outcome=outcome)
    for word in form.cleaned_data.get("q", "").split():
        rows = rows.filter(matching(word, "user__email", "user__name", "address"))
    zone = Site.objects.order_by("pk").values_list("time_zone", flat=True).first() or "UTC"
    page = page_of(request, rows.select_related("user").order_by("-at", "-pk"))
    context = {"form": form, "page": page, "zone": zone, "days": KEPT.days}
    return render(request, "fleet/accounts/sign_ins.html", context)
