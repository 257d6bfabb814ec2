"""Slewlog's quick way of migrating leaves the tables and rows that Django's own command does."""

import json

import pytest

from tests.stored.make import SECRET_KEY
from tests.support.command import ROOT
from tests.support.servers.databases import POSTGRESQL_URL
from tests.support.servers.serving import installation
from tests.support.stored import copy_home

pytestmark = pytest.mark.processes
RELEASES = sorted(path.parent.name for path in ROOT.glob("tests/stored/*/slewlog.sqlite3"))
WAYS = {
    "ours": "from slewlog.upgrades.migrating import migrate; migrate()",
    "djangos": "from django.core.management import call_command as do; do('migrate', verbosity=0)",
}
CONTENTS = """
import json
from django.db import connection
# These hold the time, ids in no set order, or a secret that is sealed differently each time.
VARYING = ("django_migrations", "django_content_type", "auth_permission", "mfa_authenticator")
look, found = connection.introspection, {}
with connection.cursor() as cursor:
    for name in look.table_names():
        rows = sorted(map(repr, cursor.execute(f"SELECT * FROM {name}").fetchall()))
        found[name] = {
            "columns": look.get_table_description(cursor, name),
            "constraints": look.get_constraints(cursor, name),
            "rows": len(rows) if name in VARYING else rows,
        }
print(json.dumps(found))
"""


@pytest.mark.parametrize("start", ["nothing"] if POSTGRESQL_URL else RELEASES)
def test_both_leave_the_same(tmp_path, start):
    left = {}
    for way, code in WAYS.items():
        with installation(tmp_path / way, is_migrated=False, SLEWLOG_SECRET_KEY=SECRET_KEY) as here:
            if start != "nothing":
                copy_home(ROOT / "tests/stored" / start, here.home)
            left[way] = json.loads(here.python(code + CONTENTS))
    assert "inspections_record" in left["ours"]
    assert left["ours"] == left["djangos"]
