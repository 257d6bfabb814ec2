"""Admins invite people and set their roles.

An account may span sites, now or later. So an admin of some sites decides only the roles there;
whatever opens or shuts an account needs an admin of every site.
"""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Prefetch, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from fleet.accounts import entra, people
from fleet.accounts.forms import InvitationForm, RoleForm, SearchForm
from fleet.accounts.mail import has_mail_server, send_invitation
from fleet.accounts.passwords import INVITATION_LIFE, issue_link
from fleet.audit import audit
from fleet.faults import InvalidInputError
from fleet.models import Membership, Role, User
from fleet.models.naming import matching
from fleet.web.access import person, require_operator, require_role_anywhere
from fleet.web.forms_and_paging import form_page, page_of, posted
from fleet.web.links import shown_url


def people_list(request: HttpRequest) -> HttpResponse:
    rows = _people(request)
    form = SearchForm(request.GET, person(request), Role.ADMIN)
    if not form.is_valid():
        rows = rows.none()
    if site := form.cleaned_data.get("site"):
        here = _roles(request).filter(Q(site=site) | Q(site=None))
        rows = rows.filter(pk__in=here.values("user"))
    if text := form.cleaned_data.get("q"):
        rows = rows.filter(matching(text, "email", "name"))
    page = page_of(request, rows.prefetch_related(Prefetch("memberships", _roles(request))))
    return render(request, "fleet/accounts/people.html", {"form": form, "page": page})


def invite(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.ADMIN)
    admin = person(request)
    form = InvitationForm(posted(request), admin)

    def save() -> str:
        user = people.add_person(form.cleaned_data["email"], *form.grant(), by=admin)
        send_invitation(user, admin)
        if not user.is_active:
            messages.warning(request, f"{user.email} has the role, but is deactivated.")
        elif has_mail_server():
            messages.success(request, f"An invitation is on its way to {user.email}.")
        else:
            who = "Make a password link below, and pass it on"
            if not admin.has_role(Role.ADMIN, None):
                who = "If they are new, ask an admin of every site to give them a password link"
            messages.warning(request, f"{user.email} has the role, but no mail is sent. {who}.")
        return _after_change(request, user)

    context: dict[str, Any] = {
        "title": "Invite a person",
        "submit": "Invite",
        "back": reverse("people"),
    }
    return form_page(request, form, save, "form.html", **context)


def person_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(_people(request), pk=pk)
    admin = person(request)
    form = RoleForm(posted(request), admin)

    def save() -> str:
        people.add_person(user.email, *form.grant(), by=admin)
        messages.success(request, "The role is set.")
        return _after_change(request, user)

    return form_page(
        request,
        form,
        save,
        "fleet/accounts/person.html",
        shown=user,
        memberships=_roles(request).filter(user=user),
        owns_accounts=admin.has_role(Role.ADMIN, None),
        has_second_step=people.has_second_step(user),
        has_microsoft_account=entra.ties_of(user).exists(),
    )


@require_POST
def remove_role(request: HttpRequest, pk: int) -> HttpResponse:
    held = get_object_or_404(_roles(request), pk=pk)
    done = f"{held.user} no longer has a role at {held.site or 'every site'}."
    return _change(request, held.user, lambda u, by: people.set_role(u, held.site, None, by), done)


@require_POST
def deactivate(request: HttpRequest, pk: int) -> HttpResponse:
    user = _account(request, pk)
    return _change(request, user, people.deactivate, f"{user} can no longer sign in.")


@require_POST
def reactivate(request: HttpRequest, pk: int) -> HttpResponse:
    user = _account(request, pk)
    return _change(request, user, people.reactivate, f"{user} is back, and needs a new password.")


@require_POST
def remove_second_step(request: HttpRequest, pk: int) -> HttpResponse:
    user = _account(request, pk)
    return _change(request, user, people.remove_second_step, "Two-step sign-in is off.")


@require_POST
def unlink_microsoft(request: HttpRequest, pk: int) -> HttpResponse:
    user = _account(request, pk)
    done = f"The next Microsoft account to sign in as {user.email} will be linked."
    return _change(request, user, entra.untie, done)


@require_POST
@never_cache
@transaction.atomic
def password_link(request: HttpRequest, pk: int) -> HttpResponse:
    user = _account(request, pk)
    if not user.is_active:
        raise PermissionDenied("Reactivate this person first.")
    audit(person(request), None, "Password link made", user.email)
    link = shown_url(request, "set-password", issue_link(user))
    context = {"shown": user, "link": link, "days": INVITATION_LIFE.days}
    return render(request, "fleet/accounts/password_link.html", context)


def _roles(request: HttpRequest) -> QuerySet[Membership]:
    require_role_anywhere(request, Role.ADMIN)
    roles = Membership.objects.visible_to(person(request), Role.ADMIN)
    return roles.select_related("site").order_by("site__sort_name")


def _people(request: HttpRequest) -> QuerySet[User]:
    if person(request).has_role(Role.ADMIN, None):
        return User.objects.all()
    return User.objects.filter(pk__in=_roles(request).values("user"))


def _account(request: HttpRequest, pk: int) -> User:
    user = get_object_or_404(_people(request), pk=pk)
    require_operator(request)
    return user


def _change(
    request: HttpRequest, user: User, change: Callable[[User, User], Any], done: str
) -> HttpResponse:
    try:
        change(user, person(request))
    except InvalidInputError as error:
        messages.error(request, str(error.faults[0]))
    else:
        messages.success(request, done)
    return redirect(_after_change(request, user))


def _after_change(request: HttpRequest, user: User) -> str:
    """The change may have put the person, or all people, out of the admin's sight."""
    request.user = admin = User.objects.get(pk=person(request).pk)
    if not admin.is_admin:
        return reverse("dashboard")
    if _people(request).filter(pk=user.pk).exists():
        return reverse("person", args=[user.pk])
    return reverse("people")
