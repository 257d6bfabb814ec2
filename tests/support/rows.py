"""A fleet that many tests start from is built once. After that, its rows and files are copied."""

import copy
from functools import wraps
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

_REFILLED_BY_DJANGO = ("auth", "contenttypes")


def built_once(build):
    """For a function whose work depends only on its arguments, the day and what is stored already.

    When any differs from an earlier call, it runs again. Each caller gets a result of its own.
    """
    builds = []

    @wraps(build)
    def build_or_copy(*arguments):
        start = arguments, timezone.now().date(), _every_row()
        for earlier_start, rows, files, result in builds:
            if earlier_start == start:
                _store(rows, files)
                return copy.deepcopy(result)
        root, old_files = Path(settings.MEDIA_ROOT), _every_file()
        result = build(*arguments)
        files = {path.relative_to(root): path.read_bytes() for path in _every_file() - old_files}
        builds.append((start, _every_row(), files, copy.deepcopy(result)))
        return result

    return build_or_copy


def _every_file():
    return {path for path in Path(settings.MEDIA_ROOT).rglob("*") if path.is_file()}


def _every_row():
    rows, quote = {}, connection.ops.quote_name
    with connection.cursor() as cursor:
        for model in apps.get_models(include_auto_created=True):
            meta = model._meta
            if meta.app_label not in _REFILLED_BY_DJANGO and not meta.proxy:
                columns = [quote(f.column) for f in meta.local_concrete_fields if not f.generated]
                table, columns = quote(meta.db_table), ", ".join(columns)
                rows[table, columns] = cursor.execute(f"SELECT {columns} FROM {table}").fetchall()
    return rows


def _store(rows, files):
    with transaction.atomic(), connection.cursor() as cursor:
        for (table, columns), values in rows.items():
            cursor.execute(f"DELETE FROM {table}")
            if values:
                marks = ", ".join(["%s"] * len(values[0]))
                cursor.executemany(f"INSERT INTO {table} ({columns}) VALUES ({marks})", values)
    for name, content in files.items():
        path = Path(settings.MEDIA_ROOT, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
