"""TLS on a waitress connection. Nothing here waits, so a stalled client holds up no other.

The first byte tells TLS from plain HTTP, which `plain.py` answers on the same port.
"""

import socket
import ssl
import time
from contextlib import suppress
from typing import Any

from waitress.channel import HTTPChannel
from waitress.task import WSGITask

from slewlog.https.certificates import Certificate

_HANDSHAKE = b"\x16"
# No less than a whole record: a remainder inside OpenSSL would never wake the loop.
_READ_BYTES = 65536


class _Task(WSGITask):
    def get_environment(self) -> Any:
        environ: Any = super().get_environment()
        is_tls = isinstance(self.channel.socket, ssl.SSLSocket)
        environ["wsgi.url_scheme"] = "https" if is_tls else "http"
        return environ


class TlsChannel(HTTPChannel):
    """Workers write while the loop reads, and OpenSSL takes one at a time: hence the lock."""

    task_class = _Task
    certificate: Certificate
    socket: Any
    _is_plain = False
    _must_write = False  # the handshake did not fit in the socket's buffer

    def writable(self) -> bool:
        return self._must_write or super().writable()

    def handle_write(self) -> None:
        if self._must_write and not self.will_close:
            self.handle_read()
        else:
            super().handle_write()

    def handle_read(self) -> None:
        if self._is_plain:
            return super().handle_read()
        self._must_write = False
        try:
            with self.outbuf_lock:
                data = self._decrypted()
        except ssl.SSLWantReadError, BlockingIOError:
            return None
        except ssl.SSLWantWriteError:
            self._must_write = True
            return None
        except OSError:  # most often a browser that does not trust the authority yet
            return self.handle_close()
        if data is None:
            return super().handle_read()
        if not data:
            return self.handle_close()
        self.last_activity = time.time()
        self.received(data)
        return None

    def send(self, data: bytes, do_close: bool = True) -> int:
        if self._is_plain:
            return super().send(data, do_close)
        try:
            with self.outbuf_lock:
                return int(self.socket.send(data))
        except ssl.SSLWantReadError, ssl.SSLWantWriteError:
            return 0
        except OSError:
            if do_close:
                self.handle_close()
            return 0

    def handle_close(self) -> None:
        with self.outbuf_lock:
            if isinstance(self.socket, ssl.SSLSocket):
                # Says goodbye, without waiting for the answer.
                with suppress(OSError, ValueError):
                    self.socket.unwrap()
            super().handle_close()

    def _decrypted(self) -> bytes | None:
        """None if the client turns out to speak plain HTTP."""
        if not isinstance(self.socket, ssl.SSLSocket):
            if self.socket.recv(1, socket.MSG_PEEK) != _HANDSHAKE:
                self._is_plain = True
                return None
            self.socket = self.certificate.context.wrap_socket(
                self.socket, server_side=True, do_handshake_on_connect=False
            )
        return bytes(self.socket.recv(_READ_BYTES))
