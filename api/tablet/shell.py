"""Serves the app itself. It holds no fleet data, so it needs no sign-in.

Every file's address holds a hash of them all, so a tablet never mixes two versions.
"""

import hashlib
import json
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from django.contrib.auth.decorators import login_not_required
from django.contrib.staticfiles import finders
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.http import require_safe

_TEMPLATE = "api/tablet/app.html"
_APP_FILE = re.compile(r"/tablet/app/(\w+)/(.+)")
_WORKER = "worker.js"
_ON_DEMAND = "extras/"
_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".png": "image/png",
    ".svg": "image/svg+xml",
}
_BRAND, _PAGE = "#17496e", "#f4f6f8"


class App(NamedTuple):
    files: dict[str, bytes]
    version: str


def app_of(files: dict[str, bytes]) -> App:
    digest = hashlib.sha256(render_to_string(_TEMPLATE).encode())
    for name, content in sorted(files.items()):
        digest.update(name.encode() + content)
    return App(files, digest.hexdigest()[:12])


@cache
def installed_app() -> App:
    folder = Path(str(finders.find("tablet/main.js"))).parent
    paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.*")}
    paths |= {
        "tokens.css": folder.parent / "css/tokens.css",
        "icon.svg": folder.parent / "icon.svg",
    }
    return app_of(
        {name: path.read_bytes() for name, path in paths.items() if path.suffix in _TYPES}
    )


@login_not_required
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    app = installed_app()
    scripts = sorted(name for name in app.files if name.endswith(".js") and name != _WORKER)
    context = {
        "folder": f"app/{app.version}/",
        "modules": [name for name in scripts if not name.startswith(_ON_DEMAND)],
        "styles": sorted(name for name in app.files if name.startswith("css/")),
        "urls": {
            "api": reverse("api-records").removesuffix("records/"),
            "signIn": reverse("account_login"),
            "signOut": reverse("account_logout"),
            "office": reverse("dashboard"),
            "extras": [f"app/{app.version}/{n}" for n in scripts if n.startswith(_ON_DEMAND)],
        },
    }
    return _versioned(render_to_string(_TEMPLATE, context), "text/html", "no-cache")


@login_not_required
@require_safe
def app_file(request: HttpRequest, version: str, name: str) -> HttpResponse:
    app = installed_app()
    if version != app.version or name not in app.files:
        raise Http404
    content_type = _TYPES[PurePosixPath(name).suffix]
    return _versioned(app.files[name], content_type, "public, max-age=31536000, immutable")


class AppFiles:
    """Answers for `app_file` before a session is read.

    So some seventy files cost no query, and do not vary by cookie: that would make the worker
    fetch them all again after a sign-in.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.method in ("GET", "HEAD") and (found := _APP_FILE.fullmatch(request.path_info)):
            with suppress(Http404):
                return app_file(request, *found.groups())
        return self.get_response(request)


@login_not_required
@require_safe
def worker(request: HttpRequest) -> HttpResponse:
    app = installed_app()
    files = ["./", *(f"app/{app.version}/{name}" for name in app.files if name != _WORKER)]
    release = json.dumps({"version": app.version, "files": sorted(files)})
    script = f"const RELEASE = {release};\n{app.files[_WORKER].decode()}"
    return _versioned(script, "text/javascript", "no-cache")


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    folder = f"app/{installed_app().version}/"
    icons = [
        {"src": f"{folder}icons/{px}.png", "sizes": f"{px}x{px}", "type": "image/png"}
        for px in (192, 512)
    ]
    about = {"name": "Slewlog", "start_url": "./", "scope": "./", "display": "standalone"}
    look = {"theme_color": _BRAND, "background_color": _PAGE, "icons": icons}
    return JsonResponse(about | look, content_type="application/manifest+json")


def _versioned(content: str | bytes, content_type: str, cache_control: str) -> HttpResponse:
    """The worker keeps only answers with its own version: never a proxy's sign-in page."""
    if content_type.startswith("text/"):
        content_type += "; charset=utf-8"
    headers = {"Cache-Control": cache_control, "X-Slewlog-App": installed_app().version}
    return HttpResponse(content, content_type=content_type, headers=headers)
