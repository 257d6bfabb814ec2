"""Which mail server to use: that of SLEWLOG_EMAIL_URL, or else the one set up on the page."""

import ipaddress
from dataclasses import dataclass, field
from email.utils import parseaddr
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from fleet.faults import invalid
from fleet.models import MailAccount

Security = MailAccount.Security
_SCHEMES = {
    "smtp": (Security.PLAIN, 25),
    "smtp+tls": (Security.STARTTLS, 587),
    "smtps": (Security.TLS, 465),
    "smtp+ssl": (Security.TLS, 465),
}


@dataclass(frozen=True)
class MailServer:
    host: str
    port: int
    security: str
    sender: str
    username: str
    password: str = field(repr=False)  # or, with a tenant, the client secret
    tenant: str = ""
    client_id: str = ""

    def __post_init__(self) -> None:
        # A password never crosses a network in the clear.
        if self.password and self.security == Security.PLAIN and not is_this_machine(self.host):
            object.__setattr__(self, "security", Security.STARTTLS.value)

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


def mail_server() -> MailServer | None:
    """None while there is none. Read anew each time, so a change needs no restart."""
    if settings.SLEWLOG_EMAIL_URL:
        return _from_url(settings.SLEWLOG_EMAIL_URL)
    account = None if settings.SLEWLOG_DEMO else MailAccount.objects.first()
    if account is None:
        return None
    return MailServer(
        account.host,
        account.port,
        account.security,
        f"Slewlog <{account.sender}>",
        account.username,
        account.secret,
        account.tenant,
        account.client_id,
    )


def is_this_machine(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _from_url(text: str) -> MailServer:
    """A fault never quotes the URL, which may hold a password."""
    try:
        url = urlsplit(text.strip())
        security, usual_port = _SCHEMES[url.scheme]
        host, port = url.hostname, url.port or usual_port
        if not host or url.path.strip("/") or url.query or url.fragment:
            raise ValueError
    except KeyError, ValueError:
        raise invalid(
            "SLEWLOG_EMAIL_URL",
            "Write it as smtp://host:port, smtp+tls://user:password@host:port or smtps://..., "
            "with any / ? # in the password percent-encoded.",
        ) from None
    username, password = unquote(url.username or ""), unquote(url.password or "")
    return MailServer(host, port, security.value, _sender(username), username, password)


def _sender(username: str) -> str:
    if chosen := str(settings.DEFAULT_FROM_EMAIL):
        if not (chosen.isprintable() and _is_address(parseaddr(chosen)[1])):
            raise invalid("SLEWLOG_EMAIL_FROM", f"{chosen!r} is not an email address.")
        return chosen
    # Most providers accept mail only from the address that signed in.
    guesses = (username, f"slewlog@{urlsplit(settings.SLEWLOG_BASE_URL).hostname}")
    return f"Slewlog <{next(filter(_is_address, guesses), 'slewlog@localhost')}>"


def _is_address(text: str) -> bool:
    try:
        validate_email(text)
    except ValidationError:
        return False
    return True
