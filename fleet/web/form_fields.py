"""Form fields that read what people type."""

import datetime
from decimal import Decimal
from html import escape
from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString

from catalog.units import parse_hours
from fleet.models import Membership, Role, Site, User


class DayField(forms.DateField):
    """The browser's date picker, which sends no date that can be read two ways."""

    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def __init__(self, **options: Any) -> None:
        super().__init__(input_formats=["%Y-%m-%d"], **options)


class PastDayField(DayField):
    """Refuses, with the form's other faults, a day that has not come at any site."""

    def validate(self, value: datetime.date | None) -> None:
        super().validate(value)
        if value and value > timezone.now().date() + datetime.timedelta(1):
            raise forms.ValidationError(f"{value} is in the future.")


class HoursField(forms.CharField):
    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})

    def clean(self, value: Any) -> Decimal | None:
        text = super().clean(value)
        try:
            return parse_hours(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class SiteField(forms.ModelChoiceField[Site]):
    """Offers no site until `offer` has been told whose form it is."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("empty_label", "Choose")
        super().__init__(Site.objects.none(), **options)

    @staticmethod
    def offer(form: forms.BaseForm, user: User, role: Role = Role.VIEWER) -> None:
        field = form.fields["site"]
        assert isinstance(field, SiteField)
        field.queryset = sites = Site.objects.visible_to(user, role)
        if field.required and sites.count() == 1:
            field.empty_label = None


class PersonField(forms.ModelChoiceField[User]):
    """Those who can be given work."""

    def __init__(self, **options: Any) -> None:
        super().__init__(User.objects.none(), **options)

    @staticmethod
    def offer(form: forms.BaseForm, name: str, site_ids: list[int] | None) -> None:
        members = Membership.objects.filter(role__gte=Role.CREW)
        if site_ids is not None:
            members = members.filter(Q(site__in=site_ids) | Q(site=None))
        field = form.fields[name]
        assert isinstance(field, PersonField)
        field.queryset = User.objects.filter(is_active=True, pk__in=members.values("user"))


class SuggestingInput(forms.TextInput):
    """A text box that offers `suggestions` and takes anything."""

    def __init__(self) -> None:
        super().__init__({"autocomplete": "off"})
        self.suggestions: list[str] = []

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        list_id = f"{name}-suggestions"
        box = super().render(name, value, {**(attrs or {}), "list": list_id}, renderer)
        # Not `format_html_join`, which takes milliseconds for the catalogue's models.
        options = SafeString("".join(f'<option value="{escape(s)}">' for s in self.suggestions))
        return format_html('{}<datalist id="{}">{}</datalist>', box, list_id, options)


def choices(*values: str, blank: str | None = None) -> list[tuple[str, str]]:
    named = [(value, value.replace("-", " ").capitalize()) for value in map(str, values)]
    return named if blank is None else [("", blank), *named]
