import datetime
from decimal import Decimal
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django.db import models
from django.utils import timezone
from tzlocal import get_localzone_name

from fleet.models.scope import SiteScoped
from fleet.policy import DECIMAL_POLICY_FIELDS, DEFAULT_POLICY, Policy

MAX_NAME = 100


def server_time_zone() -> str:
    try:
        name = get_localzone_name()
    except (LookupError, ValueError, OSError):
        return "UTC"
    return name if name in available_timezones() and name != "Etc/UTC" else "UTC"


def read_policy(changes: dict[str, Any]) -> Policy:
    if not changes:
        return DEFAULT_POLICY
    values = dict(changes)
    values.update({key: Decimal(changes[key]) for key in DECIMAL_POLICY_FIELDS if key in changes})
    return Policy(**values)


class Site(models.Model):
    site_paths = ("pk",)

    # Empty for the site of sheets that name none.
    name = models.CharField(max_length=MAX_NAME, unique=True)
    time_zone = models.CharField(max_length=64, default=server_time_zone)
    policy_changes = models.JSONField(
        default=dict, blank=True
    )  # fields of Policy; decimals as text

    objects = SiteScoped["Site"].as_manager()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name or "Unnamed site"

    @cached_property
    def policy(self) -> Policy:
        return read_policy(self.policy_changes)

    def now(self) -> datetime.datetime:
        return timezone.now().astimezone(ZoneInfo(self.time_zone))

    def today(self) -> datetime.date:
        return self.now().date()
