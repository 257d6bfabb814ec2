"""The real settings in a throw-away data folder. SLEWLOG_TEST_DATABASE_URL picks PostgreSQL."""

import atexit
import gc
import os
import shutil
import sys
import tempfile

# Without bytecode, each worker and each process that a test starts would compile the source again.
sys.dont_write_bytecode = False
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# At Python's usual pace, a tenth of the run goes into searching the libraries for garbage.
gc.set_threshold(5_000, 100)

for name in [name for name in os.environ if name.startswith("SLEWLOG_")]:
    if not name.startswith("SLEWLOG_TEST_"):
        del os.environ[name]
os.environ["SLEWLOG_HOME"] = _home = tempfile.mkdtemp(prefix="slewlog-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
# Workers inherit it, so there is one for the whole run.
os.environ.setdefault("SLEWLOG_TEST_RUN_FOLDER", _home)
if _url := os.environ.get("SLEWLOG_TEST_DATABASE_URL"):
    os.environ["SLEWLOG_DATABASE_URL"] = _url
# Playwright's event loop would otherwise make Django refuse queries from a test.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
os.environ["PLAYWRIGHT_DISABLE_SERVICE_WORKER_NETWORK"] = "1"  # no test watches its requests

from slewlog.settings import *  # noqa: E402, F403
from slewlog.settings import DATABASES  # noqa: E402

os.environ.pop("SLEWLOG_DATABASE_URL", None)
_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0
# A file, so that the threads of a live server each have a connection of their own.
_database["TEST"] = {"NAME": f"test_slewlog_{os.getpid()}" if _url else f"{_home}/test.sqlite3"}
if not _url:
    _database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
    # Savepoints, each with a name of its own, would push the queries out of the usual 128.
    _database["OPTIONS"]["cached_statements"] = 5000
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Every test is the same stranger, at 127.0.0.1.
SLEWLOG_STRANGER_RATE_LIMIT = 0
