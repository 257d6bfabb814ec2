"""The one gate for access: every query for a person goes through `visible_to`."""

from functools import cache
from typing import Protocol, Self, TypeVar

from django.db import models
from django.db.models.sql import Query

M = TypeVar("M", bound=models.Model, covariant=True)


class Role(models.IntegerChoices):
    """Each role may do all that the ones before it may."""

    VIEWER = 1, "Viewer"
    CREW = 2, "Crew"
    MANAGER = 3, "Manager"
    ADMIN = 4, "Admin"


class RoleHolder(Protocol):
    """All that the gate asks of a `User`, whose own module needs the gate."""

    def site_ids(self, role: Role) -> list[int] | None: ...


class SiteScoped(models.QuerySet[M]):
    """For a model whose `site_paths` name the way to its site; by default its own `site`."""

    def visible_to(self, user: RoleHolder, role: Role = Role.VIEWER) -> Self:
        """The rows of the sites at which `user` has at least `role`."""
        site_ids = user.site_ids(role)
        if site_ids is None:
            return self.all()
        at_a_site = models.Q()
        for path in getattr(self.model, "site_paths", ("site",)):
            at_a_site |= models.Q(**{f"{path}__in": site_ids})
        return self.filter(at_a_site)


class PresentManager(models.Manager[M]):
    """Leaves out what was removed as a mistake, so that no list has to."""

    def get_queryset(self) -> models.QuerySet[M]:
        rows = super().get_queryset()
        rows.query = _present(self.model).chain()
        return rows


@cache
def _present(model: type[models.Model]) -> Query:
    """Only the SQL is kept, as it takes longer to build than to copy."""
    paths = getattr(model, "removal_paths", ("removed_at",))
    return models.QuerySet(model).filter(**dict.fromkeys(paths)).query


Present = PresentManager.from_queryset(SiteScoped)
