from django.db import models


class Installation(models.Model):
    """One row, which says what last wrote this database. It is read before migrating, and by
    older releases, so `release` and `restore_id` keep their names."""

    release = models.CharField(max_length=40, blank=True)
    rules_digest = models.CharField(max_length=64, blank=True)  # what the conditions come from
    restore_id = models.CharField(max_length=32, blank=True)  # see slewlog.backup.files

    def __str__(self) -> str:
        return f"Slewlog {self.release}"
