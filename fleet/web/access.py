"""How a view gets at one object for the person who is signed in."""

from typing import Any, cast

from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from rest_framework.request import Request

from fleet.models import Role, SiteScoped, User


def person(request: HttpRequest | Request) -> User:
    """Every view needs a sign-in unless it says otherwise, so there is always one."""
    return cast(User, request.user)


def get_visible[M: Model](
    request: HttpRequest | Request, rows: SiteScoped[M], pk: Any, role: Role = Role.VIEWER
) -> M:
    """404 for what belongs to another site; 403 for what may be seen but not changed."""
    user = person(request)
    found = get_object_or_404(rows.visible_to(user), pk=pk)
    if role > Role.VIEWER and not rows.visible_to(user, role).filter(pk=pk).exists():
        raise needs_role(role)
    return found


def require_role_anywhere(request: HttpRequest | Request, role: Role) -> None:
    if person(request).site_ids(role) == []:
        raise needs_role(role)


def needs_role(role: Role) -> PermissionDenied:
    return PermissionDenied(f"This needs the role {role.label.lower()} at the site.")


def require_operator(request: HttpRequest | Request) -> None:
    if not person(request).is_operator:
        raise PermissionDenied("This needs the role admin at every site.")
