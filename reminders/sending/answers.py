"""What a mail server's answer means: whether to try again, and how to say it to a manager."""

import re
import smtplib
import socket
import ssl
from dataclasses import dataclass

# RFC 3463 and 7505: no such mailbox or system, bad syntax, moved, and a domain that takes no mail.
_BAD_ADDRESS = ("5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10")
_SAYS_NO_SUCH_ADDRESS = re.compile(
    r"no such (user|mailbox|recipient|address|person)"
    r"|(unknown|invalid) (user|mailbox|recipient)"
    r"|(user|mailbox|recipient) (unknown|not found|does not exist)"
)
_NO_SUCH_ADDRESS = "There is no such address."
# The first that matches the answer, in lower case.
_MEANINGS = (
    (
        r"smtpclientauthentication is disabled",
        "Authenticated SMTP is switched off for this mailbox or tenant in Microsoft 365.",
    ),
    (
        r"basic authentication|5\.7\.139",
        "Microsoft does not take this password. Choose Microsoft 365 under Mail server.",
    ),
    (
        r"^535 5\.7\.3 ",
        "Microsoft 365 does not let this sign-in use the mailbox. Check the app's SMTP.SendAsApp "
        "permission and admin consent, New-ServicePrincipal (with the Object ID from Enterprise "
        "applications) and Add-MailboxPermission.",
    ),
    (r"application-specific password", "Gmail needs an app password, not the account's own."),
    (r"^53[45] ", "The user name or password was not accepted."),
    (r"starttls", "The server wants encryption. Choose STARTTLS."),
    (r"^530 |authentication required", "The server wants a user name and password."),
    (
        r"[45]\.4\.5 |submissionquota|daily|(sending|rate|relay) (limit|quota)",
        "The sending account has reached its limit for now.",
    ),
    (r"sendasdenied|5\.7\.60 |5\.1\.[78] |sender", "The server does not accept the sender."),
    (r"[45]\.2\.2 |mailbox (is )?full|quota", "A mailbox is full."),
    (r"5\.3\.4 |5\.2\.3 ", "The mail is too large for the server."),
    (r"relay", "The server will not pass on mail from this computer."),
    (r"^5\d\d 5\.7\.|spam", "The server's rules turned the mail down."),
    (r"^4", "The server cannot take it just now."),
)


@dataclass(frozen=True)
class Answer:
    code: int
    text: str

    @classmethod
    def of(cls, code: int, reply: bytes | str) -> Answer:
        return cls(code, reply.decode(errors="replace") if isinstance(reply, bytes) else reply)

    def __str__(self) -> str:
        return f"{self.meaning} The mail server answered {self.code} {self.text}".strip()

    @property
    def is_bad_address(self) -> bool:
        """Of an answer to RCPT or DATA. When in doubt it is not: another try costs little."""
        # Postfix gives its verdict on the sender only once it has the recipient.
        if self.code < 500 or re.search(r"\bsender\b(?![@.+-]\w)", self.text.lower()):
            return False
        status = re.match(r"#?(\d\.\d+\.\d+)", self.text)
        if status and status[1] not in ("5.0.0", "5.1.0"):
            return status[1] in _BAD_ADDRESS
        return bool(_SAYS_NO_SUCH_ADDRESS.search(self.text.lower()))

    @property
    def is_about_size(self) -> bool:
        return self.code == 552 or self.text.startswith(("5.3.4", "5.2.3"))

    @property
    def meaning(self) -> str:
        if self.is_bad_address:
            return _NO_SUCH_ADDRESS
        said = f"{self.code} {self.text} ".lower()
        return next((words for pattern, words in _MEANINGS if re.search(pattern, said)), "")


def in_words(error: Exception) -> str:
    """Why no mail could be offered to the server."""
    if isinstance(error, smtplib.SMTPResponseException):
        if error.smtp_code < 0:  # and what it did say is not ours to show
            return "What answers at that port is not a mail server."
        return str(Answer.of(error.smtp_code, error.smtp_error))
    causes: tuple[tuple[type[Exception], str], ...] = (
        (socket.gaierror, "No server of that name was found."),
        (ConnectionRefusedError, "Nothing answers at that port."),
        (ssl.SSLCertVerificationError, "Its certificate is not trusted, or is for another name."),
        (ssl.SSLError, "Encryption failed. Check that the port and the encryption go together."),
        (smtplib.SMTPNotSupportedError, "It does not offer this encryption or sign-in."),
        (TimeoutError, "It did not answer. A firewall may block the port."),
        (smtplib.SMTPServerDisconnected, "It hung up or fell silent. Check port and encryption."),
    )
    return next(
        (f"{words} ({error})" for kind, words in causes if isinstance(error, kind)), str(error)
    )
