"""Our templates for widgets are only faster than Django's."""

import datetime

import pytest
from django import forms
from django.forms.renderers import DjangoTemplates, TemplatesSetting
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy

from fleet.models import Role
from fleet.web.form_fields import SuggestingInput

ODD = """<a href='x'>"&é"""
ATTRIBUTES = {"required": True, "disabled": False, "min": 0, "max": 1, "title": ODD, "step": None}
ATTRIBUTES |= {"data-safe": SafeString("&amp;"), "data-lazy": gettext_lazy(ODD), ODD: (1, 2)}
CHOICES = [
    (None, "Choose"),
    (ODD, ODD),
    (Role.CREW, Role.CREW),
    (ODD, [(1234.5, datetime.date(2024, 3, 1)), (SafeString("&lt;"), SafeString("<b>"))]),
    ("Empty group", []),
    (True, gettext_lazy(ODD)),
]


@pytest.mark.parametrize("value", [None, "", ODD, Role.CREW, [ODD, 1234.5]])
@pytest.mark.parametrize(
    "widget",
    [
        *(kind(choices=CHOICES) for kind in (forms.Select, forms.SelectMultiple)),
        *(kind(choices=CHOICES) for kind in (forms.RadioSelect, forms.CheckboxSelectMultiple)),
        *(kind() for kind in (forms.Select, forms.TextInput, forms.CheckboxInput)),
    ],
    ids=lambda widget: type(widget).__name__,
)
def test_they_write_the_same(widget, value):
    ours, djangos = (
        widget.render(ODD, value, ATTRIBUTES, renderer())
        for renderer in (TemplatesSetting, DjangoTemplates)
    )
    assert ours == djangos


def test_a_suggestion_is_escaped():
    box = SuggestingInput()
    box.suggestions = ['"><b>']
    assert '<option value="&quot;&gt;&lt;b&gt;"></datalist>' in box.render("model", "")
