"""Access tokens for Exchange Online, by OAuth's client credentials grant."""

import datetime
import http.client
import json
import re
import urllib.error
import urllib.request
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode

from django.utils import timezone

from reminders.sending.mail_server import MailServer

AUTHORITY = "https://login.microsoftonline.com"
SCOPE = "https://outlook.office365.com/.default"
_TIMEOUT_SECONDS = 30
_RENEW_BEFORE = datetime.timedelta(minutes=5)
_MOST_BYTES = 100_000
_NO_TENANT = "Microsoft knows no such tenant. Check the directory (tenant) ID."
_MEANINGS = {
    "7000215": "The client secret is wrong. Copy its Value, not its Secret ID.",
    "7000222": "The client secret has expired. Make a new one in Entra, and enter it in Slewlog.",
    "700016": "The tenant has no such app. Check the application (client) ID and the tenant ID.",
    "7000112": "The app is disabled in Entra.",
    "90002": _NO_TENANT,
    "900023": _NO_TENANT,
    "500011": "The tenant has no Exchange Online.",
    "53003": "A Conditional Access policy blocks the app.",
}


class NoTokenError(OSError):
    """Its text is for the admin."""


class _Token(NamedTuple):
    server: MailServer
    value: str
    renew_at: datetime.datetime


_kept: _Token | None = None  # in this process only, so it is never stored


def access_token(server: MailServer) -> str:
    global _kept
    token = _kept
    if token is None or token.server != server or timezone.now() >= token.renew_at:
        token = _kept = _new_token(server)
    return token.value


def forget_token() -> None:
    """One that was refused may date from before the admin gave consent."""
    global _kept
    _kept = None


def _new_token(server: MailServer) -> _Token:
    answer = _ask(server)
    try:
        life = datetime.timedelta(seconds=int(answer["expires_in"]))
        return _Token(server, str(answer["access_token"]), timezone.now() + life - _RENEW_BEFORE)
    except KeyError, TypeError, ValueError, OverflowError:
        raise NoTokenError(_refusal(answer)) from None


def _ask(server: MailServer) -> dict[str, Any]:
    form = {
        "grant_type": "client_credentials",
        "client_id": server.client_id,
        "client_secret": server.password,
        "scope": SCOPE,
    }
    url = f"{AUTHORITY}/{quote(server.tenant, safe='')}/oauth2/v2.0/token"
    try:
        try:
            # urllib never sends a body on to where it is redirected.
            response = urllib.request.urlopen(url, urlencode(form).encode(), _TIMEOUT_SECONDS)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            answer = json.loads(response.read(_MOST_BYTES))
    except (OSError, http.client.HTTPException) as error:
        cause = getattr(error, "reason", error)
        raise NoTokenError(f"No answer from Microsoft's sign-in at {AUTHORITY}: {cause}") from error
    except ValueError:
        return {}
    return answer if isinstance(answer, dict) else {}


def _refusal(answer: dict[str, Any]) -> str:
    said = str(answer.get("error_description") or answer.get("error") or "")
    if not said:
        return "Microsoft's sign-in gave no token. A proxy or firewall may be in the way."
    code = re.match(r"AADSTS(\d+)", said)
    if code and code[1] in _MEANINGS:
        return f"{_MEANINGS[code[1]]} ({code[0]})"
    return f"Microsoft refused the sign-in: {said.partition('Trace ID')[0].strip()}"
