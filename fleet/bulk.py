"""Writes many rows without building a model instance for each."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models

T = TypeVar("T")


def in_chunks(items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def insert_rows(
    model: type[models.Model],
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    replace_on: Sequence[str] = (),
) -> None:
    """Values must be plain: UUIDs as hex, dates as ISO text, decimals and JSON as text.

    With `replace_on`, a row whose values in those unique columns exist is updated.
    """
    quote = connection.ops.quote_name
    start = f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, columns))}) VALUES "
    end = ""
    if replace_on:
        others = (quote(column) for column in columns if column not in replace_on)
        end = f" ON CONFLICT ({', '.join(map(quote, replace_on))}) DO UPDATE SET " + ", ".join(
            f"{column} = excluded.{column}" for column in others
        )
    with connection.cursor() as cursor:
        for chunk in in_chunks(rows, 5000):
            cursor.executemany(f"{start}({', '.join(['%s'] * len(columns))}){end}", chunk)
