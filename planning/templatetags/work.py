"""A ring's open work, for its page and the work list."""

from typing import Any

from django import template
from django.urls import reverse

from catalog import intervals
from fleet.models import Ring
from inspections import kinds
from planning.models import Finding, Task
from planning.schedule.tasks import CHECK_LUBRICATOR, PRESERVE

register = template.Library()

_KIND_THAT_DOES = {
    intervals.LUBRICATE_RACEWAY: kinds.LUBRICATION,
    intervals.LUBRICATE_GEAR: kinds.LUBRICATION,
    CHECK_LUBRICATOR: kinds.LUBRICATION,
    intervals.CHECK_BOLTS: kinds.BOLTS,
    intervals.REPLACE_BOLTS: kinds.BOLTS_REPLACED,
    intervals.INSPECT_SEALS: kinds.SEAL,
    PRESERVE: kinds.PRESERVED,
}


@register.simple_tag
def open_work(ring: Ring) -> dict[str, Any]:
    return {
        "findings": Finding.objects.filter(ring=ring, closed_at=None).by_urgency(),
        "tasks": ring.tasks.select_related("site", "assignee").order_by("planned_on", "task"),
    }


@register.filter
def record_url(task: Task) -> str:
    """The form that gets the task done."""
    if task.task == intervals.MEASURE_WEAR:
        return reverse("ring-measure", args=[task.ring_id])
    return reverse("record-add", args=[task.ring_id, _KIND_THAT_DOES.get(task.task, kinds.TASK)])
