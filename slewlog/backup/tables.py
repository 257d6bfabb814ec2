"""Copies any model's table out of and into either database, a batch of rows at a time.

It goes past the models' own code, which would stamp new times and refuse old records.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from django.db import Error, connection, models

from fleet.bulk import insert_rows
from slewlog.backup.archive import Table, damaged
from slewlog.backup.values import speller
from slewlog.upgrades.locks import is_embedded

Model = type[models.Model]

ROWS_AT_ONCE = 1000
_MOST_ROW_BYTES = 256 * 1024 * 1024


@contextmanager
def snapshot() -> Iterator[None]:
    """Everything read inside is of one moment, and no writer waits (as it would for `atomic`)."""
    with connection.cursor() as cursor:
        isolation = "DEFERRED" if is_embedded() else "ISOLATION LEVEL REPEATABLE READ READ ONLY"
        cursor.execute(f"BEGIN {isolation}")
        try:
            yield
        finally:
            with suppress(Error):  # the fault that ended it may have ended the transaction too
                cursor.execute("ROLLBACK")


def dump(model: Model, out: IO[bytes]) -> Table:
    fields = model._meta.local_concrete_fields
    spellers = [(at, spell) for at, field in enumerate(fields) if (spell := speller(field))]
    columns, count = _columns(model), 0
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT {_listed(columns)} FROM {_name(model)}")
        while rows := list(map(list, cursor.fetchmany(ROWS_AT_ONCE))):
            for at, spell in spellers:
                for row in rows:
                    if row[at] is not None:
                        row[at] = spell(row[at])
            out.write("".join(f"{json.dumps(row)}\n" for row in rows).encode())
            count += len(rows)
    return Table(columns, count, _last_id(model))


def load(model: Model, table: Table, lines: IO[bytes]) -> None:
    if sorted(table.columns) != sorted(_columns(model)):
        raise damaged(f"the columns of {model._meta.db_table} are not those of its release")
    rows = _rows(model._meta.db_table, table, lines)
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {_name(model)}")  # what a migration may have put there
        if is_embedded():
            insert_rows(model, table.columns, rows)
        else:
            statement = f"COPY {_name(model)} ({_listed(table.columns)}) FROM STDIN"
            with connection.wrap_database_errors, cursor.copy(statement) as copy:
                for row in rows:
                    copy.write_row(row)
    _set_last_id(model, table.last_id)


def _rows(name: str, table: Table, lines: IO[bytes]) -> Iterator[list[Any]]:
    count = 0
    while line := lines.readline(_MOST_ROW_BYTES):
        count += 1
        try:
            row = json.loads(line)
        except ValueError:
            row = None
        if not isinstance(row, list) or len(row) != len(table.columns):
            raise damaged(f"row {count} of {name} cannot be read")
        yield row
    if count != table.rows:
        raise damaged(f"{name} has {count} rows in place of {table.rows}")


def _last_id(model: Model) -> int:
    key = model._meta.auto_field
    if key is None:
        return 0
    with connection.cursor() as cursor:
        if is_embedded():
            query = "SELECT max(seq) FROM sqlite_sequence WHERE name = %s"
            cursor.execute(query, [model._meta.db_table])
        else:
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, [_name(model), key.column])
        return int(cursor.fetchone()[0] or 0)


def _set_last_id(model: Model, last_id: int) -> None:
    """So that no id is given out twice: links in old mail must not lead to something else."""
    key = model._meta.auto_field
    if key is None:
        return
    last_id = max(last_id, model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0)
    if not last_id:
        return
    with connection.cursor() as cursor:
        if is_embedded():
            name = model._meta.db_table
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [name])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [name, last_id])
        else:
            query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(query, [_name(model), key.column, last_id])


def _columns(model: Model) -> list[str]:
    return [str(field.column) for field in model._meta.local_concrete_fields]


def _name(model: Model) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _listed(columns: list[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, columns))
