from django.db import models

from fleet.models import Machine, SiteScoped
from fleet.models.site import MAX_NAME


class MachineLoadCase(models.Model):
    """It belongs to a place on a machine, and so outlives the ring that is fitted there."""

    site_paths = ("machine__site",)

    machine = models.ForeignKey(Machine, models.CASCADE, related_name="load_cases")
    place = models.CharField(max_length=MAX_NAME, blank=True)
    name = models.CharField(max_length=MAX_NAME)
    entries = models.JSONField()  # as typed; see catalog.duty.entries
    read_for = models.TextField()  # the model whose diagrams and drawing the entries come from

    objects = SiteScoped["MachineLoadCase"].as_manager()

    def __str__(self) -> str:
        return self.name
