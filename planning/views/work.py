"""The work list, by site, week and person."""

import datetime
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from catalog.intervals import FIRST_BOLT_CHECK, TITLES
from fleet.models import IntervalRule, Role, Site, SiteScoped, User
from fleet.sites import by_local_day
from fleet.web.access import person, require_role_anywhere
from fleet.web.form_fields import DayField, PersonField, SiteField, choices
from fleet.web.forms_and_paging import page_of, valid_filters
from planning.models import Task
from planning.models.condition import in_state, in_week
from planning.schedule.due import DUE, NEVER, OVERDUE, SOON
from planning.views.headline import headlines_of


class WorkFilter(forms.Form):
    site = SiteField(required=False, empty_label="All sites")
    state = forms.ChoiceField(choices=choices(OVERDUE, DUE, SOON, blank="Any"), required=False)
    task = forms.ChoiceField(required=False)
    person = PersonField(required=False, empty_label="Anyone")
    week = DayField(label="Week of", required=False)

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        SiteField.offer(self, user)
        PersonField.offer(self, "person", user.site_ids())
        own = IntervalRule.objects.visible_to(user).exclude(title="").values_list("task", "title")
        tasks = {task: title for task, title in TITLES.items() if task != FIRST_BOLT_CHECK}
        self.fields["task"] = forms.ChoiceField(
            choices=[("", "Any"), *(tasks | dict(own)).items()], required=False
        )


class AssignForm(forms.Form):
    assignee = PersonField(label="Give the ticked tasks to", required=False, empty_label="Nobody")


def work_list(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = WorkFilter(user, request.GET)
    tasks = _filtered(Task.objects.visible_to(user), user, valid_filters(form))
    tasks = tasks.select_related("site", "assignee", "ring__machine")
    tasks = tasks.order_by("planned_on", "ring__condition__sort_name", "pk")
    page = page_of(request, tasks, 30)
    headlines = headlines_of((task.ring for task in page.rows), user)
    weeks = [
        (title, [(task, headlines[task.ring_id]) for task in of_week])
        for title, of_week in _by_week(page.rows)
    ]
    context = {"title": "Work", "form": form, "page": page, "weeks": weeks}
    if user.is_manager:
        context["assign"] = _assign_form(user, None)
    return render(request, "planning/work.html", context)


@require_POST
def assign_tasks(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    user = person(request)
    form = _assign_form(user, request.POST)
    ticked = ticked_tasks(request)
    tasks = Task.objects.visible_to(user, Role.MANAGER).filter(pk__in=ticked)
    if not form.is_valid() or not ticked:
        messages.error(request, "Tick the tasks, and choose a person from the list.")
    else:
        assignee = form.cleaned_data["assignee"]
        count = (tasks.visible_to(assignee, Role.CREW) if assignee else tasks).update(
            assignee=assignee
        )
        messages.success(
            request, f"{count} of {len(ticked)} tasks given to {assignee or 'nobody'}."
        )
        if count < len(ticked):
            messages.warning(request, "Work goes only to crew of its site, from a manager there.")
    return redirect(f"{reverse('work')}?{request.GET.urlencode()}")


def ticked_tasks(request: HttpRequest) -> list[str]:
    return [pk for pk in request.POST.getlist("task") if pk.isdecimal() and len(pk) < 16]


def _assign_form(user: User, data: Any) -> AssignForm:
    form = AssignForm(data)
    PersonField.offer(form, "assignee", user.site_ids(Role.MANAGER))
    return form


def _monday(day: datetime.date) -> datetime.date:
    return day - datetime.timedelta(day.weekday())


def _filtered(tasks: SiteScoped[Task], user: User, wanted: dict[str, Any]) -> SiteScoped[Task]:
    fields = {"site": "site", "task": "task", "person": "assignee"}
    tasks = tasks.filter(**{fields[name]: wanted[name] for name in fields.keys() & wanted.keys()})
    sites = Site.objects.visible_to(user)
    if state := wanted.get("state"):
        tasks = tasks.filter(by_local_day(sites, lambda today: in_state(state, today)))
    if week := wanted.get("week"):
        monday = _monday(min(week, NEVER))
        tasks = tasks.filter(by_local_day(sites, lambda today: in_week(monday, today)))
    return tasks


def _by_week(tasks: list[Task]) -> Iterator[tuple[str, list[Task]]]:
    def heading(task: Task) -> str:
        today = task.site.today()
        if task.planned_on == NEVER:
            return "No date can be planned"
        if task.planned_on < today:
            return "Due before today"
        monday = _monday(task.planned_on)
        return "This week" if monday == _monday(today) else f"Week of {monday.day} {monday:%b %Y}"

    for title, group in groupby(tasks, heading):
        yield title, list(group)
