from django.db import models

from fleet.models import User


class SheetImport(models.Model):
    """One sheet that was stored, so that its records can be found and voided together."""

    file_name = models.CharField(max_length=255)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.file_name
