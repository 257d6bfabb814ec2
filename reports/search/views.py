from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet.text import mend_text
from fleet.web.access import person
from reports.search.matches import MOST_SHOWN, find

MOST_CHARACTERS = 100


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    sought = mend_text(request.GET.get("find", "")).strip()[:MOST_CHARACTERS]
    groups = find(person(request), sought) if sought else []
    context = {"title": "Search", "sought": sought, "groups": groups, "most": MOST_SHOWN}
    return render(request, "reports/search/results.html", context)
