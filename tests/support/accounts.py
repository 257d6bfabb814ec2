"""Passwords, links and sign-ins, for Django's test client and for real servers."""

import base64
import hmac
import re
import time
from urllib.parse import urlsplit

from django.test import Client
from django.urls import reverse

PASSWORD = "grease the raceway"
NEW_PASSWORD = {"password1": "tighten every bolt", "password2": "tighten every bolt"}


def with_password(user):
    user.set_password(PASSWORD)
    user.save()
    return user


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


def sign_in(client, email, password=PASSWORD, **extra):
    return client.post(reverse("account_login"), {"login": email, "password": password}, **extra)


def app_code(key):
    """RFC 6238, as an authenticator app works it out."""
    step = int(time.time() // 30).to_bytes(8)
    digest = hmac.digest(base64.b32decode(key), step, "sha1")
    start = digest[-1] & 15
    return f"{(int.from_bytes(digest[start : start + 4]) & 0x7FFFFFFF) % 10**6:06}"


def is_signed_in(client):
    return client.get(reverse("profile")).status_code == 200


def link_in(text):
    return re.search(r"https?://\S+/accounts/(?:password/link|first-run)/\w+/", text)[0]


def path_in(text):
    return urlsplit(link_in(text)).path


def submit(session, url, fields, action=None):
    """Fills the form at `url` as a browser would, with a `requests` session."""
    token = re.search(r'csrfmiddlewaretoken" value="(\w+)"', session.get(url).text)[1]
    origin = "{0.scheme}://{0.netloc}".format(urlsplit(url))
    data = fields | {"csrfmiddlewaretoken": token}
    return session.post(action or url, data, headers={"Origin": origin})
