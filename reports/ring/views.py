from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet.models import Ring
from fleet.rings.from_database import RING_RELATIONS, setup_of
from fleet.rings.setup import SIDES
from fleet.web.access import get_visible, person
from fleet.web.forms_and_paging import page_of
from inspections import kinds
from inspections.models import Record
from planning.forecasting.ring_forecast import Outlook
from planning.models import Condition
from planning.replacement.tracking import rings_on_order
from planning.schedule.due import NEVER, OVERDUE
from planning.stored_assessments import assess_stored
from planning.templatetags.work import open_tasks
from planning.views.headline import causes_in
from reports.ring.findings import bolts_in_full, left_by_earlier_rings, own_findings
from reports.ring.grease_chart import SUBSTANCES, grease_figure
from reports.ring.next_step import next_step
from reports.ring.polar_charts import bolt_figure, round_figure
from reports.ring.timeline import CHOICES, timeline
from reports.ring.wear_chart import wear_figure
from reports.ring.wear_methods import shown_methods

RECORDS_A_PAGE = 12
TABS = {
    "wear": "Wear",
    "work": "Work due",
    "bolts": "Bolts and grease",
    "history": "History",
    "documents": "Documents",
    "details": "Details",
}


@require_safe
def ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    """From the stored condition. The charts need the whole history, so they load afterwards."""
    user = person(request)
    relations = [f"ring__{name}" for name in RING_RELATIONS]
    condition = get_visible(request, Condition.objects.select_related(*relations), pk)
    setup = setup_of(condition.ring)
    recorded = set(Record.objects.valid().filter(ring=pk).values_list("kind", flat=True).distinct())
    show = request.GET.get("show", "")
    today, own_lead = condition.ring.site.today(), setup.lead_time_days
    findings = own_findings(condition, user)
    tasks = list(open_tasks(condition.ring))
    context = {
        "tabs": TABS,
        "tab": _tab(request),
        "next_step": next_step(condition, findings, tasks, user),
        "late_tasks": sum(task.state == OVERDUE for task in tasks),
        "ring": condition.ring,
        "condition": condition,
        "summary": condition.summary,
        "working": condition.working,
        "methods": shown_methods(condition.working["methods"], user.units),
        "setup": setup,
        "circles": [(side, setup.circle(side), setup.tightening[side]) for side in SIDES],
        "is_on_order": bool(rings_on_order([pk])),
        "is_time_to_order": (condition.order_by or NEVER) <= today,
        "is_meter_stale": (condition.meter_stale_on or NEVER) <= today,
        "lead_days": setup.policy.lead_time_days if own_lead is None else own_lead,
        "causes": causes_in(condition.summary),
        "findings": findings,
        "unnamed_bolts": bolts_in_full(condition),
        "doubt_findings": [each.finding for each in findings if each.doubts],
        "left_behind": left_by_earlier_rings(condition.ring, user),
        "has_bolt_checks": kinds.BOLTS in recorded,
        "has_grease_samples": kinds.GREASE_SAMPLE in recorded,
        "page": page_of(request, timeline(user, condition, show), RECORDS_A_PAGE),
        "show": show if show in CHOICES else "",
        "show_choices": CHOICES,
    }
    return render(request, "reports/ring/ring.html", context)


def _tab(request: HttpRequest) -> str:
    """`show` and `page` belong to the history, and lead there by themselves."""
    if request.GET.get("tab") in TABS:
        return request.GET["tab"]
    return "history" if request.GET.keys() & {"show", "page"} else "wear"


@require_safe
def figures(request: HttpRequest, pk: UUID) -> JsonResponse:
    found = assess_stored(get_visible(request, Ring.objects.select_related(*RING_RELATIONS), pk))
    setup, units = found.setup, person(request).units
    outlook = found.outlook if isinstance(found.outlook, Outlook) else None
    drawn = {}
    for wear in found.verdict.methods:
        drawn[f"wear-{wear.method}"] = wear_figure(wear, outlook, setup.policy, units)
        drawn[f"round-{wear.method}"] = round_figure(wear, units)
    for side in SIDES:
        drawn[f"bolts-{side}"] = bolt_figure(side, setup.circle(side).count, found.bolts.checks)
    for substance in SUBSTANCES:
        drawn[f"grease-{substance}"] = grease_figure(substance, found.life.entries, setup.policy)
    return JsonResponse(drawn)
