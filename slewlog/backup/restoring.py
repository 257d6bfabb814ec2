"""Puts a backup in the place of all that is stored, or changes nothing."""

import shutil
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZipFile

from django.db import DatabaseError, DataError, IntegrityError, connection, transaction
from django.utils import timezone

from fleet.faults import invalid
from reminders.sending.tidying import after_restore
from slewlog.backup import archive, files, gap, identity, replacing, saving, tables
from slewlog.outage import first_line
from slewlog.upgrades import locks, migrating, steps, versions


@dataclass
class Restored:
    manifest: archive.Manifest
    kept: Path | None = None  # the copy of what was overwritten
    held_messages: int = 0
    known_as: str = ""  # to the tablets, when the backup was taken


@contextmanager
def checked(path: Path) -> Iterator[tuple[ZipFile, archive.Manifest]]:
    """It needs no database."""
    with archive.reading(path) as (source, manifest):
        if reason := versions.why_newer(manifest.release, manifest.migrations):
            raise archive.too_new(reason)
        yield source, manifest


def restore(path: Path, force: bool, warn: Callable[[str], None]) -> Restored:
    with checked(path) as (source, manifest), locks.upgrade_lock():
        restored = Restored(manifest, known_as=identity.served_in(source).known_as)
        is_readable = _is_readable()
        if is_readable:
            files.finish_restore(versions.stored("restore_id"))
        is_taken = not is_readable or saving.holds_data() or not files.are_all_in(source)
        if is_taken and not force:
            advice = "Add --force to replace it; a copy of it is then kept."
            raise invalid("database", f"It already holds data. Nothing was changed. {advice}")
        if locks.is_in_use():
            advice = "Stop every server and worker first."
            raise invalid("database", f"It is in use. Nothing was changed. {advice}")
        if is_taken:
            restored.kept = _keep_copy(is_readable, warn)
        restore_id = uuid.uuid4().hex
        with replacing.empty_database():
            try:
                _load(source, manifest)
                _migrate(None)
                restored.held_messages = after_restore()
                steps.refresh_conditions()  # now, so that what new rules find is not held back
                versions.store(restore_id=restore_id)
                files.unpack(source, restore_id)
            except BaseException:
                files.discard_unpacked(restore_id)
                raise
        try:
            gap.open_gap(manifest.taken_at)
        except OSError as error:
            warn(f"Managers cannot be warned of the restore on their pages: {error}")
        files.finish_restore(restore_id)
    return restored


def _is_readable() -> bool:
    """An embedded database may be damaged or newer: these are the reasons to restore."""
    if not locks.is_embedded():
        if reason := versions.why_database_is_newer():
            advice = "Restore into a new, empty database."
            raise invalid("database", f"It {reason}. Nothing was changed. {advice}")
        return True
    try:
        with connection.cursor() as cursor:
            is_sound = cursor.execute("PRAGMA quick_check(1)").fetchone()[0] == "ok"
        return bool(is_sound) and versions.why_database_is_newer() is None
    except DatabaseError:
        return False


def _keep_copy(is_readable: bool, warn: Callable[[str], None]) -> Path:
    name = f"before-restore-{timezone.now():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:4]}"
    if is_readable:
        path = steps.backups_folder() / f"{name}.zip"
        saving.write_backup(path, warn)
        return path
    folder = steps.backups_folder() / name
    folder.mkdir()
    for part in replacing.parts_of(locks.database_file()):
        shutil.copy2(part, folder)
    if files.root().exists():
        shutil.copytree(files.root(), folder / files.root().name)
    return folder


def _migrate(targets: list[versions.Migration] | None) -> None:
    """To the latest if `targets` is None."""

    def after_each(action: str, *_: object) -> None:
        # In one transaction, PostgreSQL alters no table whose rows still wait to be checked.
        if action == "apply_success" and not locks.is_embedded():
            connection.check_constraints()

    migrating.migrate(targets, after_each)


def _load(source: ZipFile, manifest: archive.Manifest) -> None:
    """Into the tables as they were when the backup was taken."""
    _migrate(manifest.migrations)
    found = {model._meta.db_table: model for model in versions.models_in_database()}
    optional = {name for name in found if found[name]._meta.label_lower in saving.LEFT_OUT}
    if odd := sorted((set(found) ^ set(manifest.tables)) - optional):
        raise archive.damaged(f"its tables are not those of its release ({odd[0]})")
    try:
        with connection.constraint_checks_disabled(), transaction.atomic():
            for name, table in manifest.tables.items():
                with source.open(archive.table_member(name)) as lines:
                    tables.load(found[name], table, lines)
            connection.check_constraints()
    except (DataError, IntegrityError) as error:
        cause = f"The database refuses its rows: {first_line(error).rstrip('.')}."
        place = getattr(getattr(error.__cause__, "diag", None), "context", None) or ""
        where = f" ({place.partition(':')[0]})" if place else ""
        raise invalid("backup", f"{cause}{where} Nothing was changed.") from None
