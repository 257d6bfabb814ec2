"""What was recorded after a restored backup is gone, so managers are warned until it is back."""

import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from fleet.audit import audit
from fleet.models.site import server_time_zone
from fleet.web.access import person, require_operator
from slewlog.disk import replacing

_WARNING = (
    "Slewlog was restored from the backup of {when}. Whatever was recorded after that is missing, "
    "so a ring may show better than it is. Sign in on each tablet: it then sends its "
    "records of the last week again, without photos. Enter the rest by hand."
)


def open_gap(taken_at: str) -> None:
    with replacing(_file()) as draft:
        draft.write_text(taken_at, encoding="utf-8")


def gap_warning() -> str:
    """Empty unless there has been a restore whose gap is still open."""
    try:
        return warning_for(_file().read_text(encoding="utf-8", errors="replace"))
    except OSError:
        return ""


def warning_for(taken_at: str) -> str:
    try:
        moment = datetime.datetime.fromisoformat(taken_at).astimezone(ZoneInfo(server_time_zone()))
    except ValueError:
        return _WARNING.format(when="an earlier day")
    return _WARNING.format(when=f"{moment.day} {moment:%b %Y, %H:%M %Z}")


@require_POST
def close_gap(request: HttpRequest) -> HttpResponse:
    require_operator(request)
    if gap_warning():
        audit(person(request), None, "Nothing missing since the restore", "Restored backup")
        _file().unlink(missing_ok=True)
    return redirect("dashboard")


def _file() -> Path:
    return Path(settings.SLEWLOG_HOME, "restored-as-of")
