"""What the product's pages share: handling a form, and paging a list."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib.messages.storage import default_storage
from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from fleet.faults import Fault, InvalidInputError
from fleet.kinder import CONFIRM, UnconfirmedError, deliberately
from fleet.web.access import person
from fleet.web.once import TOKEN
from fleet.web.stale_forms import is_editing, reconcile

PAGE_SIZE = 50
MOST_KINDER_SHOWN = 100


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Callable[[], str],
    template: str = "form.html",
    about: Sequence[object] = (),
    check: Callable[[], Iterable[Fault]] = tuple,
    settles_doubts: bool = False,
    **context: Any,
) -> HttpResponse:
    """Calls `save` for a valid form, all or nothing, and goes to the address that it returns.

    Otherwise the form is shown, with what was typed and each fault beside its field.
    `form.html` takes `title`, `intro`, `submit` and `back`.

    `about` is what the reader decides on: nothing is saved if it has changed since the page was
    opened. A view that changes what is stored is marked `@edits`. `check` finds more faults in
    those fields that are sound, so that all are given at once.

    A save whose settings make a ring look better is shown back first, by `parts/kinder.html`, which
    `form.html` includes. See `fleet.kinder.deliberately` for `settles_doubts`.
    """
    # A title names what the form acts on, and a colleague may rename what is being edited.
    title = "" if is_editing(request) else context.get("title", "")
    carried = reconcile(request, form, *about or [title])
    if form.is_bound:
        form.is_valid()
        show_faults(form, InvalidInputError(check()))
    if form.is_bound and form.is_valid():
        try:
            with _saving(request, settles_doubts):
                return redirect(save())
        except InvalidInputError as error:
            show_faults(form, error)
        except UnconfirmedError as error:
            vars(request)["_messages"] = default_storage(request)  # `save` has said that it saved
            context |= {"kinder": error, "kinder_rows": error.rows[:MOST_KINDER_SHOWN]}
    return render(request, template, {"form": form, "page_carries": carried, **context})


def button_page(request: HttpRequest, act: Callable[[], str], **context: Any) -> HttpResponse:
    """For a lone button that changes a setting. It has a page only when it must be confirmed."""
    return form_page(request, forms.Form(request.POST), act, **context)


def _saving(request: HttpRequest, settles_doubts: bool) -> AbstractContextManager[None]:
    if TOKEN not in request.POST:  # a script, which cannot be asked
        return transaction.atomic()
    return deliberately(person(request), request.POST.get(CONFIRM), settles_doubts)


def show_faults(form: forms.BaseForm, error: InvalidInputError) -> None:
    """A form may say in `fields_by_point` which of its fields holds which reading."""
    by_point: dict[str, str] = getattr(form, "fields_by_point", {})
    for fault in error.faults:
        name = by_point.get(fault.point, fault.field) if fault.field == "readings" else fault.field
        if name in form.fields and not form[name].is_hidden:
            form.add_error(name, str(fault))
        else:
            form.add_error(None, str(fault))


def valid_filters(form: forms.BaseForm) -> dict[str, Any]:
    """A filter that cannot be read is left out, and shows its fault in the form."""
    form.full_clean()
    return {name: value for name, value in form.cleaned_data.items() if value not in (None, "")}


@dataclass
class Page[M: Model]:
    """For `parts/pages.html`. It never counts the rows, which is slow in a large fleet."""

    rows: list[M]
    number: int
    has_next: bool

    @property
    def has_previous(self) -> bool:
        return self.number > 1

    @property
    def has_other_pages(self) -> bool:
        return self.has_previous or self.has_next

    @property
    def previous_page_number(self) -> int:
        return self.number - 1

    @property
    def next_page_number(self) -> int:
        return self.number + 1


def page_of[M: Model](request: HttpRequest, rows: QuerySet[M], size: int = PAGE_SIZE) -> Page[M]:
    asked = request.GET.get("page", "")
    number = max(int(asked), 1) if asked.isdecimal() and len(asked) < 8 else 1
    found = list(rows[(number - 1) * size : number * size + 1])
    return Page(found[:size], number, len(found) > size)
