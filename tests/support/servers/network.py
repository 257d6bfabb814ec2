"""The real application behind a loopback network that a test can break."""

import json
import socket
import threading
from contextlib import suppress
from io import BytesIO
from queue import Empty, SimpleQueue
from socketserver import ThreadingMixIn
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer

from django.core.handlers.wsgi import WSGIHandler
from django.db import connections

from tests.support.running.roomy_stack import roomy

PORTAL = b"<!doctype html><title>Guest Wi-Fi</title><form>Please sign in</form>"
_PAGES = {
    "500": ("500 Internal Server Error", "text/html", b"<h1>Server error</h1>"),
    "502": ("502 Bad Gateway", "text/html", b"<h1>Bad gateway</h1>"),
    "413": ("413 Content Too Large", "text/html", b"<h1>Too large</h1>"),
    "portal": ("200 OK", "text/html", PORTAL),
    "other id": ("200 OK", "application/json", json.dumps({"id": "0" * 32}).encode()),
}
FAULTS = (*_PAGES, "request lost", "reply lost", "reply cut", "stored, then 502", "sent twice")


class _Server(ThreadingMixIn, WSGIServer):
    request_queue_size = 128

    def handle_error(self, request, client_address):
        """Broken connections are the point."""


class _Handler(WSGIRequestHandler):
    timeout = 5  # Chromium opens connections that it may never use

    def get_environ(self):
        return super().get_environ() | {"test.socket": self.connection}

    def log_message(self, *_):
        pass


class Network:
    """`fault(path)` is asked about each POST to the API, and names one of `FAULTS` or None.

    It may also block, to hold a request back. `posts` lists (path, fault, real status).
    """

    def __init__(self):
        self.is_down = False
        self.prefix = ""
        self.fault = lambda path: None
        self.posts = []
        self.sizes = []  # (path, bytes of the answer)
        self._django = WSGIHandler()
        self._idle_connections = SimpleQueue()
        self.port = 0
        self.open()

    def open(self):
        """After `close`, on the same port."""
        self._server = _Server(("127.0.0.1", self.port), _Handler)
        self._server.set_app(self._answer)
        self.port = self._server.server_port
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()
        while not self._idle_connections.empty():
            self._idle_connections.get().close()

    def fail_next(self, *faults):
        waiting = list(faults)
        self.fault = lambda path: waiting.pop(0) if waiting else None

    def statuses(self):
        return [status for _, _, status in self.posts]

    def _answer(self, environ, start_response):
        body = environ["wsgi.input"].read(int(environ.get("CONTENT_LENGTH") or 0))
        path = environ["PATH_INFO"].removeprefix(self.prefix)
        if self.prefix and path == environ["PATH_INFO"]:
            start_response("404 Not Found", [])
            return []
        environ |= {"PATH_INFO": path, "SCRIPT_NAME": self.prefix}
        is_post = environ["REQUEST_METHOD"] == "POST" and path.startswith("/api/")
        fault = "request lost" if self.is_down else self.fault(path) if is_post else None
        status, headers, content = None, [], b""
        if fault not in (*_PAGES, "request lost"):
            for _ in range(2 if fault == "sent twice" else 1):
                status, headers, content = self._run(environ | {"wsgi.input": BytesIO(body)})
        if is_post:
            self.posts.append((path, fault, status and int(status[:3])))
        if page := _PAGES.get("502" if fault == "stored, then 502" else fault):
            status, headers, content = page[0], [("Content-Type", page[1])], page[2]
        if fault in ("request lost", "reply lost"):
            environ["test.socket"].shutdown(socket.SHUT_RDWR)
            raise ConnectionAbortedError
        self.sizes.append((path, len(content)))
        start_response(status, headers)
        return [content[: len(content) // 2] if fault == "reply cut" else content]

    @roomy
    def _run(self, environ):
        started = []
        connections["default"] = connection = self._take_connection()
        response = self._django(environ, lambda *start: started.extend(start))
        content = b"".join(response)
        response.close()
        self._idle_connections.put(connection)
        return *started, content

    def _take_connection(self):
        """Each request has a thread of its own, but connections last, as a real server's do."""
        with suppress(Empty):
            return self._idle_connections.get_nowait()
        connection = connections.create_connection("default")
        connection.settings_dict = connection.settings_dict | {"CONN_MAX_AGE": None}
        connection.inc_thread_sharing()
        return connection
