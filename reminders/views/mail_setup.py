"""Where an admin of every site sets up the mail server and tests it."""

from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from fleet.accounts.stored_secrets import lost_secrets
from fleet.audit import audit
from fleet.faults import InvalidInputError, invalid
from fleet.models import MailAccount
from fleet.web.access import person, require_operator
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import edits
from planning.models import Mail
from reminders.sending.delivery import WAITING, retry_now
from reminders.sending.health import count_troubles
from reminders.sending.mail_server import is_this_machine, mail_server
from reminders.sending.smtp import send_test
from reminders.sending.tidying import drop_old_news
from reminders.views.mail_forms import FORMS, Provider

_AUDITED = ("provider", "sender", "host", "port", "security", "username", "tenant", "client_id")


@never_cache
@sensitive_post_parameters("secret")
def mail_setup(request: HttpRequest) -> HttpResponse:
    require_operator(request)
    response = _edit(request)
    # Outside the transaction, which must not keep records waiting on a mail server.
    if isinstance(response, HttpResponseRedirect):
        _note_lost_secrets(request)
        _test(request, "Saved. ")
    return response


@require_POST
def test(request: HttpRequest) -> HttpResponse:
    require_operator(request)
    _test(request)
    return redirect("mail-setup")


@require_POST
@transaction.atomic
def remove(request: HttpRequest) -> HttpResponse:
    require_operator(request)
    if stored := MailAccount.objects.first():
        audit(person(request), None, "Mail server removed", stored)
        stored.delete()
        _note_lost_secrets(request)
        messages.success(request, "The mail server and its password are removed.")
    return redirect("mail-setup")


@edits
def _edit(request: HttpRequest) -> HttpResponse:
    stored = MailAccount.objects.first()
    usual = FORMS[stored.provider if stored else Provider.MICROSOFT]
    form = FORMS.get(request.GET.get("provider", ""), usual)(posted(request), stored)

    def save() -> str:
        if reason := _why_fixed():
            raise invalid("", reason)
        account = form.account
        account.save()
        after = _audited(account) | {"secret": "typed anew" if form.cleaned_data["secret"] else ""}
        audit(person(request), None, "Mail server set", account, _audited(stored), after)
        if stored is None:
            drop_old_news()
        retry_now(Mail.objects.filter(state=WAITING))
        count_troubles()
        return reverse("mail-setup")

    context: dict[str, Any] = {
        "title": "Mail server",
        "stored": stored,
        "providers": Provider.choices,
        "why_fixed": _why_fixed(),
        "base_url": settings.SLEWLOG_BASE_URL,
        "has_local_links": is_this_machine(urlsplit(settings.SLEWLOG_BASE_URL).hostname or ""),
    }
    try:
        context["server"] = mail_server()
    except InvalidInputError as error:
        context["server_fault"] = str(error)
    # So that a password typed for the server on the page never goes to one that a colleague set.
    about = stored.destination if stored else ["none"]
    return form_page(request, form, save, "reminders/mail_setup.html", about, **context)


def _test(request: HttpRequest, lead: str = "") -> None:
    address = person(request).email
    try:
        server = mail_server()
        fault = send_test(server, address) if server else "No mail server is set up."
    except InvalidInputError as error:
        fault = str(error)
    if fault:
        messages.error(request, f"{lead}The test mail did not go. {fault}")
    else:
        taken = f"The mail server took a test mail for {address}. Check your inbox and junk folder."
        messages.success(request, lead + taken)


def _note_lost_secrets(request: HttpRequest) -> None:
    """The notice ends once the last of them is entered again."""
    if request.session.get("has_lost_secrets") and not lost_secrets(person(request)):
        del request.session["has_lost_secrets"]


def _why_fixed() -> str:
    if settings.SLEWLOG_DEMO:
        return "The demo never sends mail. Start Slewlog without --demo to set it up."
    if settings.SLEWLOG_EMAIL_URL:
        return (
            "SLEWLOG_EMAIL_URL is set on the server, and overrides this page. "
            "To set up mail here, remove it and restart Slewlog."
        )
    return ""


def _audited(account: MailAccount | None) -> dict[str, object]:
    return {name: getattr(account, name) for name in _AUDITED} if account else {}
