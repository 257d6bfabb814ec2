from functools import cached_property

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models

from fleet.bulk import fetch_rows
from fleet.models.scope import Role, SiteScoped
from fleet.models.site import MAX_NAME, Site


class Units(models.TextChoices):
    METRIC = "metric", "Metric (mm, Nm)"
    INCH = "inch", "Inch (in, ft-lb)"


class User(AbstractBaseUser):
    email = models.EmailField(unique=True)  # in lower case
    name = models.CharField(max_length=MAX_NAME, blank=True)
    units = models.CharField(max_length=6, choices=Units.choices, default=Units.METRIC)
    is_active = models.BooleanField(default=True)
    notices_put_away = models.JSONField(default=list, editable=False)

    USERNAME_FIELD = EMAIL_FIELD = "email"
    objects = BaseUserManager["User"]()

    class Meta:
        ordering = ["email"]

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def standing(self) -> str:
        if not self.is_active:
            return "deactivated"
        return "active" if self.last_login or self.has_usable_password() else "invited"

    @cached_property
    def roles(self) -> dict[int | None, int]:
        """By site id; None stands for every site."""
        held = "SELECT site_id, role FROM fleet_membership WHERE user_id = %s"
        return dict(fetch_rows(held, [self.pk])) if self.is_active else {}

    def has_role(self, role: Role, site_id: int | None) -> bool:
        """At that site; with None, at every site."""
        return max(self.roles.get(None, 0), self.roles.get(site_id, 0)) >= role

    def site_ids(self, role: Role = Role.VIEWER) -> list[int] | None:
        """The sites at which this person has at least `role`; None for every site."""
        if self.has_role(role, None):
            return None
        return [site for site, held in self.roles.items() if site is not None and held >= role]

    @property
    def is_crew(self) -> bool:
        """Anywhere, like the next two: they decide what a menu shows, never what is allowed."""
        return self.site_ids(Role.CREW) != []

    @property
    def is_manager(self) -> bool:
        return self.site_ids(Role.MANAGER) != []

    @property
    def is_admin(self) -> bool:
        return self.site_ids(Role.ADMIN) != []

    @property
    def is_operator(self) -> bool:
        """An admin of every site, who looks after the server itself."""
        return self.has_role(Role.ADMIN, None)


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    # None: every site, also those added later.
    site = models.ForeignKey(Site, models.CASCADE, null=True, related_name="memberships")
    role = models.PositiveSmallIntegerField(choices=Role.choices)

    objects = SiteScoped["Membership"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "site"], name="one_role_at_a_site"),
            models.UniqueConstraint(
                fields=["user"], condition=models.Q(site=None), name="one_role_at_every_site"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.user}: {self.role_and_site}"

    @property
    def role_and_site(self) -> str:
        return f"{self.get_role_display()} at {self.site or 'every site'}"


class Token(models.Model):
    """An API token. Only its hash is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=MAX_NAME)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name


def people_at(site_id: int, role: Role = Role.VIEWER) -> models.QuerySet[User]:
    """Who has at least `role` at a site."""
    here = models.Q(site=site_id) | models.Q(site=None)
    members = Membership.objects.filter(here, role__gte=role).values("user")
    return User.objects.filter(is_active=True, pk__in=members)
