"""OpenID Connect signs in people who were added, by an address that the provider has verified.

Microsoft verifies none, and has rules of its own in `entra`.
"""

from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.providers.base import AuthProcess
from allauth.socialaccount.providers.openid_connect.views import login
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST
from requests import RequestException

from fleet.accounts.entra import NotLetInError, person_of
from fleet.accounts.sign_in_log import Outcome, log_sign_in
from fleet.models import User


class ProviderAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        try:
            if settings.SLEWLOG_OIDC_TENANT:
                user = person_of(sociallogin.account.extra_data.get("id_token", {}))
            else:
                user = _person_by_address(sociallogin)
        except NotLetInError as error:
            log_sign_in(request, error.user, Outcome.REFUSED, f"single sign-on: {error.cause}")
            raise ImmediateHttpResponse(_not_signed_in(request, error.advice, 403)) from None
        sociallogin.user = user
        # Never "connect": allauth is to store no tie of its own.
        sociallogin.state["process"] = AuthProcess.LOGIN

    def on_authentication_error(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        if isinstance(kwargs.get("exception"), RequestException):
            log_sign_in(request, None, Outcome.REFUSED, "single sign-on: provider not reached")
            reason = "Your provider cannot be reached."
            raise ImmediateHttpResponse(_not_signed_in(request, reason, 502))
        log_sign_in(request, None, Outcome.REFUSED, "single sign-on: cancelled or failed")
        reason = "The sign-in at your provider was cancelled, failed or took too long."
        raise ImmediateHttpResponse(_not_signed_in(request, reason, 401))


@login_not_required
@require_POST
def start(request: HttpRequest, provider_id: str) -> HttpResponse:
    response: HttpResponse = login(request, provider_id)
    return response


def _person_by_address(sociallogin: Any) -> User:
    verified = [address.email for address in sociallogin.email_addresses if address.verified]
    user = User.objects.filter(email__in=verified, is_active=True).first()
    # allauth has put them in lower case, which outside ASCII can make two addresses one.
    claimed = sociallogin.account.extra_data["userinfo"].get("email", "")
    if user is None or not claimed.isascii():
        advice = (
            "Your provider gave no verified address of a person who was added to Slewlog. "
            "Ask an admin to invite you."
        )
        raise NotLetInError("no verified address of a person here", advice)
    return user


def _not_signed_in(request: HttpRequest, reason: str, status: int) -> HttpResponse:
    context = {"title": "Not signed in", "reason": reason}
    return render(request, "fleet/accounts/refused.html", context, status=status)
