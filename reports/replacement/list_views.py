"""Every replacement under way, and every spare in store."""

from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fleet.models import Role
from fleet.web.access import person
from fleet.web.forms_and_paging import page_of
from planning.models import Task
from planning.replacement.tracking import flagged_without_order, followed, open_orders, unordered
from planning.schedule.tasks import PRESERVE
from reports.replacement.candidates import spares_in_store


def replacements(request: HttpRequest) -> HttpResponse:
    """Both lists turn their pages together."""
    flagged = page_of(request, flagged_without_order(person(request)))
    orders = page_of(request, open_orders(person(request)))
    context = {
        "flagged": [unordered(condition) for condition in flagged.rows],
        "ordered": [followed(order) for order in orders.rows],
        "page": flagged if flagged.has_next else orders,
    }
    return render(request, "reports/replacement/list.html", context)


def spares(request: HttpRequest) -> HttpResponse:
    preserving = Task.objects.filter(task=PRESERVE)
    runs_out = Subquery(preserving.filter(ring=OuterRef("pk")).values("due_on"))
    page = page_of(request, spares_in_store(person(request)).order_by(runs_out, "pk"))
    tasks = {t.ring_id: t for t in preserving.filter(ring__in=page.rows).select_related("site")}
    orders = {o.new_ring_id: o for o in open_orders(person(request)).filter(new_ring__in=page.rows)}
    rows = [(spare, tasks.get(spare.pk), orders.get(spare.pk)) for spare in page.rows]
    context = {"rows": rows, "page": page, "may_add": person(request).site_ids(Role.MANAGER) != []}
    return render(request, "reports/replacement/spares.html", context)
