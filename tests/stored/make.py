"""Writes a small fleet as this release stores it: `python -m tests.stored.make [FOLDER]`.

Run it once for each release. What earlier releases wrote stays, for later ones to open.
"""

import os
import sqlite3
import sys
import tempfile
import uuid
from contextlib import closing
from decimal import Decimal
from io import BytesIO
from pathlib import Path

from PIL import Image

from slewlog import __version__
from slewlog.bootstrap import open_database

MANAGER, CREW = "manager@example.org", "crew@example.org"
TOKEN = "0123456789abcdef" * 2 + "01234567"  # the manager's
APP_KEY = "JBSWY3DPEHPK3PXP"  # the manager's second step
PHOTO = uuid.UUID("00000000-0000-4000-8000-000000000001")
# Neither in alphabetical order nor by length, which are the orders that a database might impose.
BASE = {"fwd": "0.20", "10": "0.20", "2": "0.20"}
NOTE = 'Kran "Süd" \\N\ttab\nline 2 起重机 🏗'
LAST_TOKEN_ID = 41


def fill():
    """TC-1 has worn 0.90 mm by a corrected record, TC-2 1.50 mm, and TC-3 has only its base."""
    from allauth.mfa.totp.internal.auth import TOTP

    from fleet.accounts.tokens import digest_of
    from fleet.models import Role, Token
    from inspections.models import Attachment
    from inspections.tablet.attaching import attach
    from reports.pdf.inspection.issuing import issue
    from tests.support import build
    from tests.support.accounts import client_of, with_password
    from tests.support.inspecting import correct

    site = build.site("North", "Europe/London")
    manager = with_password(build.person(Role.MANAGER, site, email=MANAGER))
    crew = with_password(build.person(Role.CREW, site, email=CREW))
    Token.objects.create(user=manager, name="Stored", digest=digest_of(TOKEN))
    Token.objects.create(pk=LAST_TOKEN_ID, user=crew, name="Gone", digest="-").delete()
    TOTP.activate(manager, APP_KEY)
    client_of(crew)

    first, second, _ = rings = [build.ring(site, f"TC-{n}") for n in (1, 2, 3)]
    for ring in rings:
        build.record(ring, "tilt", "2024-03-01", 0, BASE, by=crew)
    first.cost = Decimal("9999999999.99")
    first.save()
    first.tasks.update(assignee=crew)
    visit, day = uuid.uuid4(), build.day("2025-03-01")
    misread = build.record(first, "tilt", day, "2000.25", BASE | {"fwd": "0.11"}, visit=visit)
    correct(misread, {"fwd": "1.10"}, by=manager, note=NOTE)
    build.record(second, "tilt", day, 2000, BASE | {"10": "1.70"}, by=crew)

    picture = BytesIO()
    Image.new("RGB", (120, 80), "red").save(picture, "JPEG")
    attach(Attachment(id=PHOTO, ring=first, visit=visit, kind="photo"), picture.getvalue())
    issue(first, day, manager)


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name in [name for name in os.environ if name.startswith("SLEWLOG_")]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as home:
        os.environ["SLEWLOG_HOME"] = home
        open_database()
        from django.db import connection

        from slewlog.backup.saving import write_backup

        fill()
        write_backup(folder / "backup.zip", sys.exit)
        connection.close()
        (folder / "slewlog.sqlite3").unlink(missing_ok=True)
        with closing(sqlite3.connect(Path(home, "slewlog.sqlite3"))) as database:
            # Small pages, since most tables are nearly empty.
            database.executescript("PRAGMA journal_mode=DELETE; PRAGMA page_size=1024")
            database.execute("VACUUM INTO ?", [str(folder / "slewlog.sqlite3")])
    print(f"Wrote slewlog.sqlite3 and backup.zip to {folder}")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / __version__)
