"""Opens the data folder for a command, a server or a worker."""

import os


def set_up_django(demo: bool = False) -> None:
    """Reads the settings, and leaves the database alone."""
    if demo:
        os.environ["SLEWLOG_DEMO"] = "1"
    os.environ["DJANGO_SETTINGS_MODULE"] = "slewlog.settings"

    import django

    django.setup()


def open_database(demo: bool = False, may_upgrade: bool = True) -> None:
    """Makes or upgrades it. Of processes that start together, one does so and the others wait."""
    set_up_django(demo)
    from slewlog.backup.files import finish_restore
    from slewlog.upgrades import locks, steps, versions

    with locks.upgrade_lock():
        steps.refuse_newer_database()
        finish_restore(versions.stored("restore_id"))
        if may_upgrade or not versions.stored("release"):
            steps.upgrade()
