"""How a column's value is spelled in a backup: so that both databases take it as it stands."""

import datetime
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.db import models

Speller = Callable[[Any], Any]

# Both drivers give these as JSON can hold them. JSON itself comes as text, and stays text.
_PLAIN = {
    *("AutoField", "BigAutoField", "SmallAutoField"),
    *("IntegerField", "BigIntegerField", "SmallIntegerField"),
    *("PositiveIntegerField", "PositiveBigIntegerField", "PositiveSmallIntegerField"),
    *("CharField", "TextField", "SlugField", "FileField", "JSONField"),
    *("BooleanField", "FloatField"),
}


def _moment(value: datetime.datetime) -> str:
    """In UTC, which SQLite leaves unsaid."""
    return str(value.astimezone(datetime.UTC).replace(tzinfo=None) if value.tzinfo else value)


_SPELLERS: dict[str, Speller] = {
    "DateField": str,
    "TimeField": str,
    "DateTimeField": _moment,
    "UUIDField": lambda value: value if isinstance(value, str) else value.hex,
}


def speller(field: models.Field[Any, Any]) -> Speller | None:
    """None where the value needs no change. Raises KeyError for a type that is not provided for."""
    while isinstance(field, models.ForeignKey):
        field = field.target_field
    if isinstance(field, models.DecimalField):
        places = field.decimal_places
        return lambda value: f"{Decimal(str(value)):.{places}f}"
    kind = field.get_internal_type()
    return None if kind in _PLAIN else _SPELLERS[kind]
