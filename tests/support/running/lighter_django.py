"""Spares each worker and each test client the work that Django's test tools would repeat."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from django.db import connection
from django.test import utils
from whitenoise.middleware import WhiteNoiseMiddleware

from tests.support import homes

_render_and_tell = utils.instrumented_test_render
_find_files = WhiteNoiseMiddleware.add_files_from_finders
_files_by_prefix = {}


def _tell_of_outermost(template, context):
    """`response.context` has what a view passed, without a copy for every include and field."""
    if context.template is template and not str(template.name).startswith("django/forms/"):
        return _render_and_tell(template, context)
    return template.nodelist.render(context)


def _find_files_once(middleware):
    """Every client loads the middleware anew."""
    if middleware.static_prefix not in _files_by_prefix:
        _find_files(middleware)
        _files_by_prefix[middleware.static_prefix] = middleware.files
    middleware.files = dict(_files_by_prefix[middleware.static_prefix])


utils.instrumented_test_render = _tell_of_outermost
WhiteNoiseMiddleware.add_files_from_finders = _find_files_once


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_modify_db_settings, tmp_path_factory):
    """On SQLite a worker keeps a copy of the database that this run has migrated."""
    if connection.vendor != "sqlite":
        return False
    home = homes.migrated(tmp_path_factory.mktemp("migrated"))
    copy = shutil.move(home / "slewlog.sqlite3", connection.settings_dict["TEST"]["NAME"])
    with closing(sqlite3.connect(copy)) as database, database:
        database.execute("DELETE FROM fleet_installation")  # a start stores it, not a migration
    return True
