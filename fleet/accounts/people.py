"""Adds people, gives and removes roles, and shuts people out. Each change is audited.

Who may ask for a change is the caller's question: see `pages/people.py`.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX, make_password
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import Q, QuerySet

from fleet.accounts.tokens import live_tokens, revoke
from fleet.audit import audit
from fleet.faults import invalid
from fleet.models import Membership, Role, Site, User

MAX_EMAIL = 254


@transaction.atomic
def add_person(email: str, role: Role, sites: Sequence[Site], by: User | None = None) -> User:
    """Without `sites` the role holds at every site. Someone who exists just gets the role."""
    email = email.strip().lower()
    try:
        validate_email(email)
    except ValidationError:
        raise invalid("email", f"{email!r} is not an email address.") from None
    if len(email) > MAX_EMAIL:
        raise invalid("email", f"An email address is at most {MAX_EMAIL} characters.")
    user, _ = User.objects.get_or_create(email=email, defaults={"password": make_password(None)})
    scopes: Sequence[Site | None] = sites
    for site in scopes or [None]:
        set_role(user, site, role, by)
    return user


def set_role(user: User, site: Site | None, role: Role | None, by: User | None) -> None:
    """With no `site` it is the role at every site; with no `role` it is removed."""
    with _keeping_an_administrator([site.pk if site else None]):
        held = Membership.objects.filter(user=user, site=site).first()
        before = {"role": held.get_role_display() if held else None}
        if role:
            Membership.objects.update_or_create(user=user, site=site, defaults={"role": role})
            audit(by, site, "Role given", user.email, before, {"role": role.label})
        elif held:
            held.delete()
            audit(by, site, "Role removed", user.email, before, {})


def deactivate(user: User, by: User | None) -> None:
    """Ends their sessions, tokens and links for good. Their records keep their name."""
    with _keeping_an_administrator(list(user.memberships.values_list("site", flat=True))):
        user.is_active = False
        user.set_unusable_password()
        user.save(update_fields=["is_active", "password"])
        revoke(live_tokens(user))
        user.password_links.all().delete()
        audit(by, None, "Person deactivated", user.email)


@transaction.atomic
def reactivate(user: User, by: User | None) -> None:
    if not user.is_active:
        user.is_active = True
        user.save(update_fields=["is_active"])
        audit(by, None, "Person reactivated", user.email)


def has_second_step(user: User) -> bool:
    return bool(Authenticator.objects.filter(user=user).exists())


@transaction.atomic
def remove_second_step(user: User, by: User | None) -> None:
    if Authenticator.objects.filter(user=user).delete()[0]:
        audit(by, None, "Two-step sign-in turned off", user.email)


def able_to_sign_in() -> QuerySet[User]:
    """An invitation that nobody took up does not count."""
    has_a_way_in = ~Q(password__startswith=UNUSABLE_PASSWORD_PREFIX) & ~Q(password="")
    if settings.SLEWLOG_OIDC_URL:
        has_a_way_in |= Q(last_login__isnull=False)
    return User.objects.filter(has_a_way_in, is_active=True)


def has_administrator(site_id: int | None = None) -> bool:
    """Whether an admin of that site, or by default of every site, can sign in."""
    admins = Membership.objects.filter(Q(site=site_id) | Q(site=None), role=Role.ADMIN)
    return admins.filter(user__in=able_to_sign_in()).exists()


@contextmanager
def _keeping_an_administrator(site_ids: list[int | None]) -> Iterator[None]:
    with transaction.atomic():
        # The lock stops two admins from removing each other at the same moment.
        list(Membership.objects.filter(role=Role.ADMIN).order_by("pk").select_for_update())
        administered = [site_id for site_id in site_ids if has_administrator(site_id)]
        yield
        if not all(map(has_administrator, administered)):
            raise invalid(
                "role",
                "This is the last administrator who can sign in. "
                "Make someone else an admin first, and let them sign in.",
            )
