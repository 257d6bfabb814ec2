"""The steps of an upgrade. Whoever calls them holds `upgrade_lock`."""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from fleet.faults import invalid
from planning.rebuilding import upgrade_queue
from planning.rebuilding.outdating import outdate_conditions
from slewlog import __version__
from slewlog.disk import replacing
from slewlog.upgrades import versions
from slewlog.upgrades.locks import is_embedded
from slewlog.upgrades.migrating import migrate


def refuse_newer_database() -> None:
    if reason := versions.why_database_is_newer():
        advice = "Install the newer release, or restore a backup from before the upgrade."
        raise invalid("database", f"It {reason}. Nothing was changed. {advice}")


def upgrade() -> None:
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    applied, release = len(executor.loader.applied_migrations), versions.stored("release")
    # A database that names no release is new, or its making was cut short.
    if release and (plan or release != __version__):
        print(f"Upgrading the database from Slewlog {release} to {__version__}.", file=sys.stderr)
        if is_embedded():
            # Named by its state, so that an upgrade which keeps failing does not fill the disk.
            copy = _copy_embedded(f"before-upgrade-{release}-{applied}.sqlite3")
            print(f"The old one is kept as {copy}", file=sys.stderr)
    if plan:
        migrate()
    refresh_conditions()


def refresh_conditions() -> None:
    """Outdates them if other rules made them. A large fleet's are rebuilt in the background."""
    digest = versions.rules_digest()
    if versions.stored("release") != __version__:
        versions.store(release=__version__)
    if versions.stored("rules_digest") != digest:
        with transaction.atomic():
            outdate_conditions()
            versions.store(rules_digest=digest)
    upgrade_queue.join()
    if upgrade_queue.under_way():
        left = f"{upgrade_queue.waiting().count():,} rings are still to be rechecked."
        print(left, "The server or the Celery workers do that as they run.", file=sys.stderr)


def backups_folder() -> Path:
    folder = Path(settings.SLEWLOG_HOME, "backups")
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def _copy_embedded(name: str) -> Path:
    """A plain copy, which the old release can open whatever becomes of the backup format."""
    path = backups_folder() / name
    with replacing(path) as draft, closing(sqlite3.connect(draft)) as copy:
        connection.connection.backup(copy)
    return path
