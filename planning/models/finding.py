from typing import Self

from django.db import models
from django.urls import reverse

from fleet.models import Ring, Site, SiteScoped, User
from inspections.models import Record
from planning.judging.concerns import LABELS
from planning.judging.overall import gravity_of

_RANKS = " ".join(f"WHEN '{kind}' THEN {rank}" for rank, kind in enumerate(LABELS))
# As a `Case` of so many `When`s, it takes milliseconds to compile.
URGENCY = models.Func(
    "kind", template=f"CASE %(expressions)s {_RANKS} END", output_field=models.IntegerField()
)


class Findings(SiteScoped["Finding"]):
    def by_urgency(self) -> Self:
        return self.order_by(URGENCY, "found_on", "ring__condition__sort_name", "pk")


class Finding(models.Model):
    """A concern, from the record that showed it to the record that mended it."""

    ring = models.ForeignKey(Ring, models.CASCADE, related_name="findings")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=30)
    summary = models.TextField()
    # None: no record shows it, as with an overload.
    evidence = models.ForeignKey(
        Record, models.PROTECT, null=True, related_name="+", db_index=False
    )
    found_on = models.DateField()
    opened_at = models.DateTimeField(auto_now_add=True)
    owner = models.ForeignKey(User, models.SET_NULL, null=True, related_name="findings")
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)
    # None on a closed finding: a changed setting or an import closed it.
    closed_by = models.ForeignKey(
        Record, models.PROTECT, null=True, related_name="+", db_index=False
    )

    objects = Findings.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["ring", "kind"], condition=models.Q(closed_at=None), name="one_open_finding"
            )
        ]
        indexes = [
            models.Index(fields=fields, name=name, condition=models.Q(closed_at=None))
            for name, fields in {
                "open_findings": ["id", "site"],
                "open_findings_of_kind": ["kind", "id"],
            }.items()
        ]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return reverse("finding", args=[self.pk])

    @property
    def label(self) -> str:
        return LABELS[self.kind]

    @property
    def gravity(self) -> str:
        return gravity_of(self.kind)


class FindingNote(models.Model):
    """A manager's decision. It changes no status and closes nothing."""

    finding = models.ForeignKey(Finding, models.CASCADE, related_name="notes")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField()
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["at"]

    def __str__(self) -> str:
        return self.text
