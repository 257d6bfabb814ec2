import datetime
from functools import cache, cached_property
from zoneinfo import ZoneInfo, available_timezones

from django.db import models
from django.utils import timezone
from tzlocal import get_localzone_name

from fleet.models.naming import Named
from fleet.models.scope import Present, SiteScoped
from fleet.policy import Policy, read_policy

MAX_NAME = 100
MAX_ADDRESS = 300


@cache
def time_zone_names() -> tuple[str, ...]:
    """Sorted. Finding them opens hundreds of files."""
    return tuple(sorted(available_timezones()))


def server_time_zone() -> str:
    try:
        name = get_localzone_name()
    except LookupError, ValueError, OSError:
        return "UTC"
    return name if name in time_zone_names() and name != "Etc/UTC" else "UTC"


class Site(Named):
    site_paths = ("pk",)

    # Empty for the site of sheets that name none.
    name = models.CharField(max_length=MAX_NAME)
    time_zone = models.CharField(max_length=64, default=server_time_zone)
    # For a surveyor: whose the machines are, and where they stand.
    owner = models.CharField(max_length=MAX_ADDRESS, blank=True, default="")
    premises = models.CharField(max_length=MAX_ADDRESS, blank=True, default="")
    currency = models.CharField(max_length=3, blank=True, default="")  # of its costs; ISO 4217
    policy_changes = models.JSONField(
        default=dict, blank=True
    )  # fields of Policy; decimals as text
    removed_at = models.DateTimeField(null=True, blank=True)  # as a mistake

    objects = Present["Site"]()
    everything = SiteScoped["Site"].as_manager()

    class Meta:
        ordering = ["sort_name", "id"]
        indexes = [models.Index(fields=["sort_name", "id"], name="sites_by_name")]
        constraints = [
            models.UniqueConstraint(
                fields=["name"], condition=models.Q(removed_at=None), name="one_site_a_name"
            )
        ]

    def __str__(self) -> str:
        return (self.name or "Unnamed site") + (" (removed)" if self.removed_at else "")

    @cached_property
    def policy(self) -> Policy:
        return read_policy(self.policy_changes)

    def now(self) -> datetime.datetime:
        return timezone.now().astimezone(ZoneInfo(self.time_zone))

    def today(self) -> datetime.date:
        return self.now().date()
