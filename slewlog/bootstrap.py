"""Opens the data folder for a command: sets Django up and migrates."""

import os


def open_database(demo: bool = False) -> None:
    if demo:
        os.environ["SLEWLOG_DEMO"] = "1"
    os.environ["DJANGO_SETTINGS_MODULE"] = "slewlog.settings"

    import django
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    django.setup()
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0, interactive=False)
