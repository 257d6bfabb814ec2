"""Fits django-allauth to Slewlog."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.http import HttpRequest
from django.urls import reverse

from fleet.audit import audit
from fleet.models import User


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": "The email address or the password is wrong.",
        "too_many_login_attempts": "Too many failed attempts. Wait five minutes, then try again.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def login(self, request: HttpRequest, user: User) -> None:
        request.session.clear_expired()  # here, so that no scheduled job is needed for it
        super().login(request, user)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("profile")

    def set_password(self, user: User, password: str) -> None:
        user.set_password(password)
        user.save(update_fields=["password"])
        user.password_links.all().delete()
        audit(user, None, "Password changed", user.email)

    def forget_failed_attempts(self, request: HttpRequest, user: User) -> None:
        self._delete_login_attempts_cached_email(request, email=user.email)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # allauth's own key includes the Host header: each new port in it would buy more guesses.
        return str(credentials.get("email", "")).lower()
