"""Whether reminders get out: the scheduler, the mail server, and what has not been delivered."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from fleet.faults import InvalidInputError
from fleet.models import Role, User
from fleet.web.access import person, require_role_anywhere
from planning.models import Mail, WebhookCall
from reminders.sending.delivery import RESTORED, WAITING, State, drop, retry_now
from reminders.sending.health import count_troubles, health
from reminders.sending.mail_server import mail_server
from reminders.sending.outbox import queue_mail
from reminders.views.mailbox import listed, mail_for

MOST_SHOWN = 50
_TROUBLED = Q(state=State.FAILED) | (Q(state=WAITING) & ~Q(error="")) | Q(error=RESTORED)


@require_safe
def status(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    user = person(request)
    mails = listed(mail_for(user).filter(_TROUBLED))[:MOST_SHOWN]
    calls = _calls(user).filter(_TROUBLED).select_related("webhook").order_by("-pk")
    context: dict[str, Any] = {
        "health": health(),
        "is_operator": user.has_role(Role.ADMIN, None),
        "has_broker": bool(settings.SLEWLOG_BROKER_URL),
        "waiting": mail_for(user).filter(state=WAITING).count(),
        "mails": [mail for mail in mails if mail.is_fit_for(user)],
        "calls": calls[:MOST_SHOWN],
    }
    try:
        context["server"] = mail_server()
    except InvalidInputError as error:
        context["server_fault"] = str(error)
    return render(request, "reminders/status.html", context)


@require_POST
def test_mail(request: HttpRequest) -> HttpResponse:
    """Through the outbox and the scheduler, so that it tests what an alert goes through."""
    require_role_anywhere(request, Role.MANAGER)
    user = person(request)
    mail = user.mails.filter(kind=Mail.Kind.TEST, state=WAITING).first() or queue_mail(
        Mail.Kind.TEST, user, "[Slewlog] Test mail", "If this reached your inbox, alerts will too."
    )
    retry_now(user.mails.filter(pk=mail.pk))
    messages.info(request, "The test mail is queued. Reload this page to see how it went.")
    return redirect(mail)


@require_POST
def settle_mail(request: HttpRequest, pk: int) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    mail = get_object_or_404(mail_for(person(request)), pk=pk)
    if not mail.text and "dismiss" not in request.POST:
        messages.error(request, "Its link has been wiped. Send a new invitation or reset.")
        return redirect("reminder-status")
    found = Mail.objects.filter(pk=pk)
    if "dismiss" in request.POST and mail.kind == Mail.Kind.ACCOUNT:
        found.filter(_TROUBLED).update(text="", html="")
    return _settle(request, found)


@require_POST
def settle_call(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(_calls(person(request)), pk=pk)
    return _settle(request, WebhookCall.objects.filter(pk=pk))


def _settle(request: HttpRequest, message: QuerySet[Any]) -> HttpResponse:
    if "dismiss" in request.POST:
        drop(message.filter(_TROUBLED), f"Dismissed by {person(request)}.")
    elif retry_now(message.filter(_TROUBLED)):
        messages.info(request, "It will be tried again in a moment.")
    count_troubles()
    return redirect("reminder-status")


def _calls(user: User) -> QuerySet[WebhookCall]:
    return WebhookCall.objects.visible_to(user, Role.ADMIN)
