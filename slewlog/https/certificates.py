"""The certificate that the server shows: one from its own authority, or the operator's."""

import ssl
from abc import ABC, abstractmethod
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization

from fleet.faults import invalid
from fleet.web.hosts import as_address
from slewlog.https.authority import START_AFRESH, Authority, write_privately

_RENEW_WITHIN = timedelta(days=90)
_WARN_WITHIN = timedelta(days=14)


class Certificate(ABC):
    """Each new connection takes `context`, so a change needs no restart."""

    context: ssl.SSLContext
    leaf: x509.Certificate

    @property
    def hosts(self) -> list[str]:
        return _hosts_in(self.leaf)

    @abstractmethod
    def refresh(self, needed: str, wanted: list[str]) -> str:
        """Brings it up to date, and gives any warning. After a fault it is as it was."""


class OwnCertificate(Certificate):
    def __init__(self, authority: Authority, path: Path) -> None:
        self.authority, self.path = authority, path

    def refresh(self, needed: str, wanted: list[str]) -> str:
        self._check(needed)
        hosts = [host for host in dict.fromkeys([needed, *wanted]) if self.authority.permits(host)]
        if hasattr(self, "leaf") and self._will_do(self.leaf, hosts):
            return ""
        if not self._is_stored(hosts):
            write_privately(self.path, self.authority.issue(hosts))
        self.context = _context(self.path, self.path)
        self.leaf = x509.load_pem_x509_certificate(self.path.read_bytes())
        return ""

    def _check(self, host: str) -> None:
        if dates := _fault_in_dates(self.authority.certificate):
            advice = f"Set this computer's clock, or if that is right, {START_AFRESH}."
            raise invalid("--https", f"Slewlog's authority {dates}. {advice}")
        if self.authority.permits(host):
            return
        ways = "Use one of those, or give a certificate of your own with --certificate"
        raise invalid(
            "--https",
            f"Slewlog's authority cannot vouch for {host}. Tablets trust it only for private "
            f"addresses and for {', '.join(self.authority.names)}. "
            f"{ways}{'' if as_address(host) else f', or {START_AFRESH}'}.",
        )

    def _is_stored(self, hosts: list[str]) -> bool:
        try:
            leaf = x509.load_pem_x509_certificate(self.path.read_bytes())
            leaf.verify_directly_issued_by(self.authority.certificate)
            _context(self.path, self.path)
        except OSError, ValueError, InvalidSignature:
            return False
        return self._will_do(leaf, hosts)

    @staticmethod
    def _will_do(leaf: x509.Certificate, hosts: list[str]) -> bool:
        now = datetime.now(UTC)
        is_fresh = leaf.not_valid_before_utc <= now < leaf.not_valid_after_utc - _RENEW_WITHIN
        return is_fresh and set(hosts) <= set(_hosts_in(leaf))


class GivenCertificate(Certificate):
    def __init__(self, path: Path, key_path: Path) -> None:
        self.path, self.key_path = path, key_path
        self._loaded = (b"", b"")
        self._load(needed="")

    def refresh(self, needed: str, wanted: list[str]) -> str:
        self._load(needed)
        ends = self.leaf.not_valid_after_utc
        if ends - datetime.now(UTC) > _WARN_WITHIN:
            return ""
        return f"The certificate expires on {ends:%Y-%m-%d}. Put its successor in {self.path}."

    def covers(self, host: str) -> bool:
        return _covers(self.leaf, host)

    def _load(self, needed: str) -> None:
        files = _read(self.path, "--certificate"), _read(self.key_path, "--key")
        try:
            leaf = x509.load_pem_x509_certificate(files[0])
        except ValueError:
            form = 'It must be PEM, with "BEGIN CERTIFICATE"; convert a .pfx or DER file first.'
            raise invalid("--certificate", f"{self.path} holds no certificate. {form}") from None
        if fault := _fault_in_dates(leaf) or _fault_in_names(leaf, needed):
            raise invalid("--certificate", f"{self.path} {fault}.")
        if files == self._loaded:
            return
        self._check_key(files[1], leaf)
        try:
            self.context = _context(self.path, self.key_path)
        except OSError as error:
            raise invalid("--certificate", f"{self.path} cannot be used: {error}") from None
        self.leaf, self._loaded = leaf, files

    def _check_key(self, pem: bytes, leaf: x509.Certificate) -> None:
        try:
            key = serialization.load_pem_private_key(pem, None)
        except TypeError:
            advice = "Give a copy without one, which only Slewlog's user can read."
            raise invalid("--key", f"{self.key_path} has a password. {advice}") from None
        except ValueError, UnsupportedAlgorithm:
            advice = "Give the key's PEM file with --key."
            raise invalid("--key", f"{self.key_path} holds no private key. {advice}") from None
        if key.public_key() != leaf.public_key():
            fault = f"{self.key_path} is not the key of the first certificate in {self.path}."
            raise invalid("--key", fault)


def _context(path: Path, key_path: Path) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    context.options |= ssl.OP_NO_RENEGOTIATION
    context.load_cert_chain(path, key_path, password="")  # or it may ask at the terminal
    return context


def _read(path: Path, flag: str) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise invalid(flag, f"Cannot read {path}: {error.strerror}.") from None


def _hosts_in(leaf: x509.Certificate) -> list[str]:
    try:
        names = leaf.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        return []
    found = [*names.get_values_for_type(x509.DNSName), *names.get_values_for_type(x509.IPAddress)]
    return [str(host).lower() for host in found]


def _covers(leaf: x509.Certificate, host: str) -> bool:
    return not {host, f"*.{host.partition('.')[2]}"}.isdisjoint(_hosts_in(leaf))


def _fault_in_dates(certificate: x509.Certificate) -> str:
    now = datetime.now(UTC)
    if now > certificate.not_valid_after_utc:
        return f"expired on {certificate.not_valid_after_utc:%Y-%m-%d}"
    if now < certificate.not_valid_before_utc:
        return f"is not valid until {certificate.not_valid_before_utc:%Y-%m-%d %H:%M} UTC"
    return ""


def _fault_in_names(leaf: x509.Certificate, needed: str) -> str:
    if not (hosts := _hosts_in(leaf)):
        return "has no subject alternative name, so browsers refuse it"
    if needed and not _covers(leaf, needed):
        advice = "Set SLEWLOG_BASE_URL to an address that it is for"
        return f"is for {', '.join(hosts)}, not {needed}. {advice}"
    return ""
