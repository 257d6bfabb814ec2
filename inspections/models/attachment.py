from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleet.models import Ring, SiteScoped, User


class Attachment(models.Model):
    """A photo or the signature of one visit. Like a record, it is never changed."""

    class Kind(models.TextChoices):
        PHOTO = "photo"  # an upright JPEG
        SIGNATURE = "signature"  # a PNG, dark on white

    site_paths = ("ring__site",)

    id = models.UUIDField(primary_key=True)  # made by the tablet
    ring = models.ForeignKey(Ring, models.PROTECT, related_name="attachments")
    visit = models.UUIDField(db_index=True)
    kind = models.CharField(max_length=10, choices=Kind.choices)
    file = models.FileField(max_length=200)
    digest = models.CharField(max_length=64)  # SHA-256 of what was sent, to tell a repeat
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    received_at = models.DateTimeField(default=timezone.now)

    objects = SiteScoped["Attachment"].as_manager()

    class Meta:
        ordering = ["received_at", "id"]

    def __str__(self) -> str:
        return self.get_kind_display()

    def get_absolute_url(self) -> str:
        return reverse("api-attachment", args=[self.pk])
