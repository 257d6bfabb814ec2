"""Filters and tags that every template has: `{{ mm|mm:user.units }}`, `{% badge overall %}`."""

from functools import lru_cache
from typing import Any
from uuid import UUID

from django import template
from django.urls import get_script_prefix, reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from catalog.machines.manuals import basis_word
from fleet import display
from fleet.models import Role, User

register = template.Library()
register.filter("mm", display.length)
register.filter("limit_mm", display.limit_length)
register.filter("exact_hours", display.exact_hours)
register.simple_tag(display.length)
register.simple_tag(display.limit_length)
register.filter("basis_word", basis_word)
register.filter("uuid", lambda key: UUID(key))
for _filter in (
    "size",
    "torque",
    "force",
    "hours",
    "percent",
    "wear_percent",
    "money",
    "day",
    "days_in",
):
    register.filter(_filter, getattr(display, _filter))

# A state is told by its sign and its word as well as its colour.
_SIGNS = {
    "out": "⊘",
    "critical": "✕",
    "attention": "▲",
    "replace": "✕",
    "plan": "▲",
    "unknown": "?",
    "query": "○",
    "watch": "◐",
    "ok": "✓",
    "overdue": "!",
    "due": "●",
    "soon": "○",
}


@register.simple_tag
def badge(state: str, label: str = "") -> SafeString:
    return format_html(
        '<span class="badge badge-{}"><span aria-hidden="true">{}</span> {}</span>',
        state,
        _SIGNS.get(state, ""),
        label or state,
    )


@register.filter
def address(url_name: str) -> str:
    """As `{% url %}`, for the dozens of links that every page has."""
    return _address(url_name, get_script_prefix())


@lru_cache(maxsize=256)
def _address(url_name: str, _under: str) -> str:
    return reverse(url_name)


@register.simple_tag(takes_context=True)
def current(context: Any, *url_names: str) -> SafeString:
    """Marks a navigation link while one of these pages is shown."""
    match = getattr(context.get("request"), "resolver_match", None)
    return SafeString('aria-current="page"' if match and match.url_name in url_names else "")


@register.filter
def records_at(user: User, site_id: int) -> bool:
    return user.has_role(Role.CREW, site_id)


@register.filter
def manages(user: User, site_id: int) -> bool:
    return user.has_role(Role.MANAGER, site_id)
