"""The mail that Slewlog has written, sent or not."""

from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from fleet.accounts.mail import has_mail_server
from fleet.models import Role, User
from fleet.web.access import person
from fleet.web.forms_and_paging import page_of
from planning.models import Mail


def mail_for(user: User) -> QuerySet[Mail]:
    """Their own. Only an admin of every site, who may see all that it tells of, sees others'."""
    return Mail.objects.all() if user.has_role(Role.ADMIN, None) else user.mails.all()


def listed(mails: QuerySet[Mail]) -> QuerySet[Mail]:
    return mails.defer("text", "html").order_by("-pk")


@require_safe
def mailbox(request: HttpRequest) -> HttpResponse:
    user = person(request)
    everyone = "everyone" in request.GET and user.has_role(Role.ADMIN, None)
    page = page_of(request, listed(mail_for(user) if everyone else user.mails.all()))
    page.rows = [mail for mail in page.rows if mail.is_fit_for(user)]
    context = {
        "page": page,
        "everyone": everyone,
        "may_see_everyone": user.has_role(Role.ADMIN, None),
        "has_mail_server": has_mail_server(),
    }
    return render(request, "reminders/mailbox.html", context)


@require_safe
def mail(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(mail_for(person(request)), pk=pk)
    if not found.is_fit_for(person(request)):
        raise Http404
    is_secret = found.kind == Mail.Kind.ACCOUNT
    lines = [] if is_secret else [(line, _own_link(line)) for line in found.text.splitlines()]
    context = {"mail": found, "is_secret": is_secret, "lines": lines}
    return render(request, "reminders/mail.html", context)


def _own_link(line: str) -> str:
    """Only Slewlog's own links are live: an address that someone typed stays text."""
    link = line.strip()
    return link if link.startswith(f"{settings.SLEWLOG_BASE_URL}/") and " " not in link else ""
