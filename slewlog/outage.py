"""Tells a full disk or a lost database from a bug, and says so in one line."""

import errno
import sys

from django.db import DatabaseError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

RETRY_SECONDS = 30
_FULL = "The server's disk is full"
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_SQLITE_CAUSES = {
    "SQLITE_FULL": _FULL,
    "SQLITE_IOERR": "The server's disk is full or failing",
    "SQLITE_READONLY": "The database cannot be written",
    "SQLITE_CANTOPEN": "The database cannot be opened",
    "SQLITE_BUSY": "The database is busy",
    "SQLITE_CORRUPT": "The database is damaged",
    "SQLITE_NOTADB": "The database is damaged",
}
_POSTGRESQL_DISK_FULL = "53100"


def cause_of(error: BaseException | None) -> str | None:
    """Fit for anyone's eyes. None for an error that is no outage."""
    if isinstance(error, OSError):
        return _FULL if error.errno in _NO_ROOM else None
    origin = error.__cause__ if isinstance(error, DatabaseError) else error
    if name := getattr(origin, "sqlite_errorname", None):
        return _SQLITE_CAUSES.get("_".join(name.split("_")[:2]))
    if getattr(origin, "sqlstate", None) == _POSTGRESQL_DISK_FULL:
        return _FULL
    if isinstance(error, OperationalError | InterfaceError):
        return "The database is not available"
    return None


def for_operator(error: BaseException) -> str | None:
    """With what the system or the driver said. None for a bug, which needs its traceback."""
    if cause := cause_of(error):
        return f"{cause}: {first_line(error)}"
    return first_line(error) if isinstance(error, OSError) and error.errno else None


def first_line(error: BaseException) -> str:
    return " ".join(str(error).partition("\n")[0].split())


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`. It reads nothing from the database."""
    cause = cause_of(sys.exception())
    if cause is None:
        return defaults.server_error(request)
    response: HttpResponse
    if "text/html" in request.headers.get("Accept", ""):
        response = HttpResponse(render_to_string("500.html", {"cause": cause}), status=503)
    else:
        response = JsonResponse({"detail": f"{cause}. Try again later."}, status=503)
    response["Retry-After"] = RETRY_SECONDS
    return response
