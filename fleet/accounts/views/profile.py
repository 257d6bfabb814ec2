"""A person's own name, units and API tokens."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from fleet.accounts.forms import ProfileForm, TokenForm
from fleet.accounts.people import has_second_step
from fleet.accounts.tokens import issue_token, live_tokens, revoke
from fleet.audit import audit
from fleet.models import User
from fleet.web.access import person
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.once import has_acted
from fleet.web.stale_forms import edits


@edits
def profile(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = ProfileForm(posted(request), initial={"name": user.name, "units": user.units})

    def save() -> str:
        User.objects.filter(pk=user.pk).update(**form.cleaned_data)
        audit(
            user,
            None,
            "Name changed",
            user.email,
            {"name": user.name},
            {"name": form.instance.name},
        )
        messages.success(request, "Your profile is saved.")
        return reverse("profile")

    return form_page(
        request,
        form,
        save,
        "fleet/accounts/profile.html",
        memberships=user.memberships.select_related("site").order_by("site__sort_name"),
        has_second_step=has_second_step(user),
    )


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    """A new token is shown in the answer to the POST, so that it is never stored."""
    user, secret = person(request), None
    form = TokenForm(posted(request))
    if form.is_valid():
        with transaction.atomic():
            secret = issue_token(user, form.cleaned_data["name"])
            audit(user, None, "API token made", user.email, None, form.cleaned_data)
        has_acted(request)
        form = TokenForm()
    context = {"form": form, "secret": secret, "tokens": live_tokens(user)}
    return render(request, "fleet/accounts/tokens.html", context)


@require_POST
@transaction.atomic
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    user = person(request)
    token = get_object_or_404(live_tokens(user), pk=pk)
    revoke(user.tokens.filter(pk=pk))
    audit(user, None, "API token revoked", user.email, {"name": token.name})
    messages.success(request, f"The token “{token}” no longer works.")
    return redirect("tokens")
