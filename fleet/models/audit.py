from django.db import models

from fleet.models.people import User
from fleet.models.scope import SiteScoped
from fleet.models.site import Site


class AuditEntry(models.Model):
    """Who changed a limit, an interval, a role or the fleet. Records are their own log."""

    at = models.DateTimeField(auto_now_add=True)
    # None: done at the server's command line.
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # None: it concerns every site.
    site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=60)
    subject = models.TextField()
    changes = models.JSONField(default=dict)  # {field: [before, after]}

    objects = SiteScoped["AuditEntry"].as_manager()

    def __str__(self) -> str:
        return f"{self.action}: {self.subject}"

    @property
    def time_zone(self) -> str:
        return self.site.time_zone if self.site else "UTC"

    def changed_fields(self) -> list[tuple[str, str, str]]:
        return [(field.replace("_", " "), old, new) for field, (old, new) in self.changes.items()]
