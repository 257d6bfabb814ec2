"""A form is saved against what its page showed, which may be hours old.

The page carries a digest of each field as it was filled in, and one of what it was about. A post
without them, as a script makes, is taken as it comes.
"""

import hashlib
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, Concatenate
from urllib.parse import parse_qsl, urlencode

from django import forms
from django.db import connection, transaction
from django.forms.boundfield import BoundField
from django.http import HttpRequest, HttpResponse, QueryDict

SHOWN, ABOUT = "page_showed", "page_about"
CHANGED = "This changed after you opened the page. Nothing was saved: check it, and try again."
_EDITING = "slewlog.editing"
_EDIT_LOCK = 0x736C6564

Values = dict[str, list[str]]  # by field, as a browser sends them


def edits[**P](
    view: Callable[Concatenate[HttpRequest, P], HttpResponse],
) -> Callable[Concatenate[HttpRequest, P], HttpResponse]:
    """For a view whose form is filled in with what is stored: it keeps a colleague's changes.

    Such posts take turns, so that nothing changes between the view's reading and its saving.
    """

    @wraps(view)
    def in_turn(request: HttpRequest, /, *args: P.args, **options: P.kwargs) -> HttpResponse:
        request.META[_EDITING] = True
        if request.method != "POST":
            return view(request, *args, **options)
        with transaction.atomic():
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_EDIT_LOCK])
            return view(request, *args, **options)

    return in_turn


def makes_new(request: HttpRequest) -> None:
    """For an `@edits` view that has found nothing stored: its form holds only suggestions."""
    request.META.pop(_EDITING, None)


def is_editing(request: HttpRequest) -> bool:
    return _EDITING in request.META


def digest(*facts: object) -> str:
    return hashlib.sha256(ascii([str(fact) for fact in facts]).encode()).hexdigest()[:12]


def is_still_about(request: HttpRequest, *facts: object) -> bool:
    """Whether the page showed these facts, given to `{% about %}` or to `form_page`."""
    return request.POST.get(ABOUT) in (None, digest(*facts))


def reconcile(request: HttpRequest, form: forms.BaseForm, *facts: object) -> dict[str, str]:
    """Brings a posted form up to date, or gives it errors. Returns what its page is to carry.

    A form may list in `joined_fields` the groups of fields that only make sense together.
    """
    fields = [field for field in form if _is_watched(field, is_editing(request))]
    stored = {field.name: _as_sent(field, field.initial) for field in fields}
    if form.is_bound:
        _merge(request, form, stored)
        if not is_still_about(request, *facts):
            form.add_error(None, CHANGED)
    shown = urlencode({name: digest(*values) for name, values in stored.items()})
    return {SHOWN: shown, ABOUT: digest(*facts)}


def _is_watched(field: BoundField, is_edit: bool) -> bool:
    if field.is_hidden or isinstance(field.field.widget, forms.PasswordInput | forms.FileInput):
        return False
    # A new thing's day and time come from the clock, not from a colleague.
    return is_edit or not isinstance(field.field, forms.DateField | forms.TimeField)


def _merge(request: HttpRequest, form: forms.BaseForm, stored: Values) -> None:
    shown = dict(parse_qsl(request.POST.get(SHOWN, "")))
    sent = {name: _as_sent(form[name], form[name].data) for name in stored if name in shown}
    theirs = {name for name in sent if digest(*stored[name]) != shown[name]}
    if not theirs:
        return
    mine = {name for name in sent if digest(*sent[name]) != shown[name]}
    differing = {name for name in sent if sent[name] != stored[name]}
    # What a form for a new thing suggested was read and agreed to, so it is never swapped unseen.
    disputed = theirs & differing & mine if is_editing(request) else (theirs & differing) - mine
    groups: Iterable[Iterable[str]] = getattr(form, "joined_fields", ())
    for group in map(set, groups):
        if group & theirs and group & mine & differing:
            disputed |= group & differing
    if is_editing(request):
        data = QueryDict(mutable=True)
        data.update(form.data)
        for name in theirs - disputed:
            data.setlist(form[name].html_name, stored[name])
        form.data = data
        form.__dict__.pop("changed_data", None)  # a cached property
    form.full_clean()
    for name in (name for name in stored if name in disputed):
        form.add_error(name, f"This is {_in_words(form[name], stored[name])} now.")
    if disputed:
        form.add_error(
            None,
            "Someone changed the marked fields after you opened this page. Nothing was saved, and "
            "what you typed is kept. Take their values, or save again to use yours.",
        )


def _as_sent(field: BoundField, value: Any) -> list[str]:
    widget = field.field.widget
    if isinstance(widget, forms.CheckboxInput):
        return ["on"] if value else []
    shown: Any = widget.format_value(field.field.prepare_value(value))
    texts = (str(each or "") for each in (shown if isinstance(shown, list) else [shown]))
    return sorted(filter(None, (text.replace("\r\n", "\n").strip() for text in texts)))


def _in_words(field: BoundField, values: list[str]) -> str:
    if isinstance(field.field.widget, forms.CheckboxInput):
        return "ticked" if values else "not ticked"
    names = {str(key): str(name) for key, name in getattr(field.field, "choices", ())}
    words = ", ".join(names.get(value, value) for value in values or [""])
    return f"“{words}”" if words else "empty"
