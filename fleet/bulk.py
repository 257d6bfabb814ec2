"""Plain SQL, for many rows or for queries that the ORM takes longer to build than to run."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

from django.db import connection, models


def in_chunks[T](items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def marks(values: Collection[object]) -> str:
    """For `IN (...)`."""
    return ", ".join(["%s"] * len(values)) or "NULL"


def fetch_rows(sql: str, values: Sequence[Any]) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(sql, values)
        return list(cursor.fetchall()) if cursor.description else []


def rows_with[M: models.Model](
    model: type[M], column: str, values: Collection[Any], also: str = ""
) -> list[M]:
    """Those with one of these plain values, by key. `also` is a further condition, in SQL."""
    select, order, converters = _reading(model)
    where = f"{column} IN ({marks(values)})" + (f" AND {also}" if also else "")
    names = [field.attname for field in model._meta.concrete_fields]
    found = []
    for row in map(list, fetch_rows(f"{select} WHERE {where} {order}", list(values))):
        for index, convert, expression in converters:
            row[index] = convert(row[index], expression, connection)
        found.append(model.from_db(connection.alias, names, row))
    return found


@cache
def _reading(model: type[models.Model]) -> tuple[str, str, list[tuple[int, Any, Any]]]:
    """What `raw()` would work out afresh for every query."""
    about, quote = model._meta, connection.ops.quote_name
    columns = [field.get_col(about.db_table) for field in about.concrete_fields]
    converters = [
        (index, convert, column)
        for index, column in enumerate(columns)
        for convert in connection.ops.get_db_converters(column)
        + column.get_db_converters(connection)
    ]
    listed = ", ".join(quote(str(field.column)) for field in about.concrete_fields)
    return f"SELECT {listed} FROM {about.db_table}", f"ORDER BY {about.pk.column}", converters


def lock_rows(model: type[models.Model], keys: Sequence[Any]) -> None:
    """Until the transaction ends, in order of key. SQLite's writers take turns by themselves."""
    if connection.features.has_select_for_update:
        where = f"id IN ({marks(keys)}) ORDER BY id"
        fetch_rows(f"SELECT 1 FROM {model._meta.db_table} WHERE {where} FOR NO KEY UPDATE", keys)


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
