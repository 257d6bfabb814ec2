"""Writes what Django's templates for widgets write, without a template for each option."""

from collections.abc import Mapping
from html import escape
from typing import Any

from django import template
from django.template.base import render_value_in_context
from django.utils.safestring import SafeData, SafeString

register = template.Library()


@register.filter
def attributes(named: Mapping[str, object]) -> SafeString:
    return SafeString(
        "".join(
            f" {_escaped(name)}" if value is True else f' {_escaped(name)}="{_escaped(value)}"'
            for name, value in named.items()
            if value is not False
        )
    )


@register.simple_tag(takes_context=True)
def options(context: template.Context, choices: list[dict[str, Any]]) -> SafeString:
    lines = []
    for choice in choices:
        label = choice["label"]
        text = escape(label) if type(label) is str else render_value_in_context(label, context)
        start = f'<option value="{_escaped(choice["value"])}"{attributes(choice["attrs"])}>'
        lines.append(f"\n  {start}{text}</option>\n")
    return SafeString("".join(lines))


def _escaped(value: object) -> str:
    return str(value) if isinstance(value, SafeData) else escape(str(value))
