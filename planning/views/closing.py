"""Records the ticked tasks of the work list as done."""

from collections.abc import Iterator, Sequence
from typing import Any
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from fleet.faults import Fault, invalid
from fleet.models import Role, User
from fleet.models.site import MAX_NAME
from fleet.web.access import person, require_role_anywhere
from fleet.web.form_fields import HoursField, PastDayField
from fleet.web.forms_and_paging import form_page
from inspections import kinds
from inspections.forms.hours_question import as_typed_field, hours_question
from inspections.forms.unsaved import is_from_page, typed_in
from inspections.recording import MAX_NOTE_LENGTH, ConflictError, Draft, unsaved_record
from planning.closing import close_tasks, needs_own_form
from planning.mending.deeds import counted
from planning.models import Task
from planning.views.work import ticked_tasks


class ClosingForm(forms.Form):
    batch = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    date = PastDayField(label="Date of the work")
    inspector = forms.CharField(label="Done by", required=False, max_length=MAX_NAME)
    note = forms.CharField(required=False, max_length=MAX_NOTE_LENGTH)

    def __init__(self, tasks: Sequence[Task], data: Any) -> None:
        days = (task.site.today() for task in tasks)
        super().__init__(data, initial={"date": min(days, default=None)})
        self.machines = [task.ring.machine for task in tasks if task.ring.is_fitted]
        for machine in filter(None, self.machines):
            self.fields[f"hours_{machine.pk}"] = HoursField(
                label=f"Hour meter of {machine}", required=False, max_length=24
            )
        self._put_in_order()

    def hours_questions(self, user: User) -> Iterator[Fault]:
        """Each machine that is asked about gets a box to tick, under its hours."""
        day = self.cleaned_data.get("date")
        for machine in dict.fromkeys(filter(None, self.machines)):
            name = f"hours_{machine.pk}"
            tick, hours = f"{name}_as_typed", self.cleaned_data.get(name)
            question = ""
            if day and hours is not None and not self.data.get(tick):
                draft = Draft(kind=kinds.HOURS, machine=machine, date=day, hours=hours)
                question = hours_question(unsaved_record(draft, user))
            if question or self.data.get(tick):
                self.fields[tick] = as_typed_field(f"The hours of {machine} are right as typed")
            if question:
                yield Fault(name, f"{question} Change it, or confirm.")
        self._put_in_order()

    def _put_in_order(self) -> None:
        meters = (f"hours_{machine.pk}" for machine in self.machines if machine)
        self.order_fields(["date", *(name + end for name in meters for end in ("", "_as_typed"))])


@require_POST
def close_ticked(request: HttpRequest) -> HttpResponse:
    """The list's button leads to the form, and the form's records the work."""
    require_role_anywhere(request, Role.CREW)
    user, back = person(request), f"{reverse('work')}?{request.GET.urlencode()}"
    found = Task.objects.visible_to(user, Role.CREW).filter(pk__in=ticked_tasks(request))
    ticked = list(
        found.select_related("site", "ring__machine").order_by("ring__condition__sort_name", "pk")
    )
    is_filled_in = "batch" in request.POST and is_from_page(request.POST)
    gone = len(set(ticked_tasks(request))) - len(ticked) if is_filled_in else 0
    if not ticked:
        unsaved = _left_the_list(gone, typed_in(request.POST))
        messages.error(request, unsaved if gone else "Tick the tasks that were done.")
        return redirect(back)
    tasks = [task for task in ticked if not needs_own_form(task)]
    form = ClosingForm(tasks, request.POST if "batch" in request.POST and tasks else None)

    def check() -> Iterator[Fault]:
        yield from form.hours_questions(user)
        if gone:
            yield Fault("", _left_the_list(gone, typed_in(request.POST, besides=form.fields)))

    def save() -> str:
        values = form.cleaned_data
        hours = {m.pk: values[f"hours_{m.pk}"] for m in form.machines if m}
        batch, day, by, note = (values[name] for name in ("batch", "date", "inspector", "note"))
        try:
            close_tasks(tasks, batch, day, dict(hours.items()), by, note, user)
        except ConflictError:
            raise invalid(
                "batch", "This was recorded already. Correct it in the history."
            ) from None
        messages.success(request, f"Recorded as done: {counted(len(tasks), 'task')}.")
        return back

    left = [task for task in ticked if needs_own_form(task)]
    return form_page(
        request,
        form,
        save,
        "planning/closing.html",
        check=check,
        title="Record work as done",
        tasks=tasks,
        left=left,
        back=back,
    )


def _left_the_list(count: int, typed: str) -> str:
    return (
        f"Nothing was saved: {counted(count, 'task')} left the list after you opened the page, "
        "as when a ring is merged or removed." + (f" You had typed: {typed}" if typed else "")
    )
