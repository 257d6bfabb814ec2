"""Strict TLS clients, and Slewlog's own server inside the test's process."""

import ssl
import threading
from contextlib import contextmanager, suppress

from waitress import wasyncore

from slewlog.server import listen


def trusting(pem):
    """That authority alone, by the strict rules that are Python's default."""
    return ssl.create_default_context(cadata=pem.decode())


def handshake(client, server, host):
    """In memory. Gives the server's certificate, or raises what the client finds wrong."""
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    near = client.wrap_bio(down, up, server_hostname=host)
    for end in (near, server.wrap_bio(up, down, server_side=True)):
        with suppress(ssl.SSLWantReadError):
            end.do_handshake()
    near.do_handshake()
    return near.getpeercert()


@contextmanager
def listening(certificate, threads=1):
    server = listen("127.0.0.1", 0, threads, certificate)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield server
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
        thread.join()
