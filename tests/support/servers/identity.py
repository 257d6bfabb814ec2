"""A mock OpenID Connect provider on loopback."""

import base64
import hashlib
import json
import threading
import time
import uuid
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

KEY = jwt.Key.load(rsa.generate_private_key(65537, 2048), "RS256")


class Provider(BaseHTTPRequestHandler):
    """Signs in whoever `server.claims` describes, without asking."""

    def do_GET(self):
        url, issuer = urlsplit(self.path), self.server.issuer
        if self.server.is_down:
            self.send_error(503)
        elif url.path.endswith("/authorization"):
            self.server.asked = asked = dict(parse_qsl(url.query))
            answer = urlencode({"code": "the-code", "state": asked["state"]})
            self.send_response(302)
            self.send_header("Location", f"{asked['redirect_uri']}?{answer}")
            self.end_headers()
        elif url.path.endswith("/userinfo"):
            self.answer({"sub": "7", **self.server.claims})
        else:
            ends = ("authorization", "token", "userinfo")
            addresses = {f"{end}_endpoint": f"{issuer}/{end}" for end in ends}
            self.answer({"issuer": issuer, "jwks_uri": f"{issuer}/keys", **addresses})

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest())
        expected = ("the-code", "the-secret", self.server.asked["code_challenge"])
        if (form["code"], form["client_secret"], proof.decode().rstrip("=")) != expected:
            return self.send_error(400)
        claims = {"iss": self.server.issuer, "aud": "slewlog", "sub": "7", "jti": uuid.uuid4().hex}
        claims |= {"exp": int(time.time()) + 300, **self.server.claims}
        return self.answer({"access_token": "a", "id_token": jwt.encode(claims, KEY, "RS256")})

    def answer(self, value):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(value).encode())


@contextmanager
def identity_provider(path=""):
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as server:
        server.issuer, server.is_down = f"http://127.0.0.1:{server.server_port}{path}", False
        server.variables = {
            "SLEWLOG_OIDC_URL": server.issuer,
            "SLEWLOG_OIDC_CLIENT_ID": "slewlog",
            "SLEWLOG_OIDC_CLIENT_SECRET": "the-secret",
            "NO_PROXY": "127.0.0.1",
        }
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
