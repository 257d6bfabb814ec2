"""Django's settings, from the `SLEWLOG_*` environment variables."""

import os
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import django_stubs_ext

from slewlog.config.database import database_settings
from slewlog.config.home import data_folder, is_demo, secret_key, takes_daily_backups
from slewlog.config.security import *  # noqa: F403
from slewlog.config.security import FORCE_SCRIPT_NAME, SIGN_IN_APPS

django_stubs_ext.monkeypatch()

SLEWLOG_DEMO = is_demo()
SLEWLOG_HOME = data_folder()


def _service(name: str) -> str:
    """The demo never touches the real database, broker or mail server."""
    return "" if SLEWLOG_DEMO else os.environ.get(name, "")


SLEWLOG_DATABASE_URL = _service("SLEWLOG_DATABASE_URL")
SLEWLOG_BROKER_URL = _service("SLEWLOG_BROKER_URL")
SLEWLOG_EMAIL_URL = _service("SLEWLOG_EMAIL_URL")
SLEWLOG_DAILY_BACKUP = takes_daily_backups()

_package = Path(__file__).parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
_assets = _package if (_package / "templates").is_dir() else _package.parent

DEBUG = False
SECRET_KEY = os.environ.get("SLEWLOG_SECRET_KEY") or secret_key(SLEWLOG_HOME)
# Hosts share the first. The data folder's own still opens stored secrets when the first changes.
SLEWLOG_VAULT_KEYS = list(dict.fromkeys([SECRET_KEY, secret_key(SLEWLOG_HOME)]))
SLEWLOG_OLD_SECRET_KEYS = [key for key in [os.environ.get("SLEWLOG_OLD_SECRET_KEY")] if key]

INSTALLED_APPS = [
    "fleet",
    "inspections",
    "planning",
    "reminders",
    "sheets",
    "telematics",
    "reports",
    "api",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    *SIGN_IN_APPS,
]
MIDDLEWARE = [
    "slewlog.https.plain.PlainHttp",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "api.tablet.shell.AppFiles",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "fleet.accounts.middleware.RequestLimits",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "planning.middleware.CatchUp",
    "fleet.web.once.ActOnce",
    "planning.mending.old_links.FollowMerges",
]
ROOT_URLCONF = "slewlog.urls"
WSGI_APPLICATION = "slewlog.wsgi.application"

DATABASES = {"default": database_settings(SLEWLOG_DATABASE_URL, SLEWLOG_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "slewlog.template_context.installation",
            ],
            "builtins": [
                "django.templatetags.static",
                "fleet.templatetags.display",
                "fleet.templatetags.form_tokens",
            ],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"

_plotly = find_spec("plotly")
STATICFILES_DIRS: list[Any] = [_assets / "static"]
if _plotly and _plotly.origin:
    STATICFILES_DIRS.append(("plotly", Path(_plotly.origin).parent / "package_data"))
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = SLEWLOG_HOME / "files"
STORAGES = {
    "default": {"BACKEND": "slewlog.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

AUTH_USER_MODEL = "fleet.User"

EMAIL_BACKEND = "reminders.sending.outbox.OutboxBackend"
DEFAULT_FROM_EMAIL = os.environ.get("SLEWLOG_EMAIL_FROM", "")
SLEWLOG_WEBHOOK_ALLOW = _service("SLEWLOG_WEBHOOK_ALLOW")

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "fleet.accounts.tokens.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["api.json_parser.BoundedJSONParser"],
    "DEFAULT_PAGINATION_CLASS": "api.paging_and_errors.Pages",
    "DEFAULT_SCHEMA_CLASS": "api.refusals.WithRefusals",
    "EXCEPTION_HANDLER": "api.paging_and_errors.exception_handler",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Slewlog",
    "VERSION": "1",
    "DESCRIPTION": "Send `Authorization: Token …` with a token from your profile.",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "AUTHENTICATION_WHITELIST": ["fleet.accounts.tokens.TokenAuthentication"],
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {"PictureKind": "inspections.models.Attachment.Kind"},
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVERS": [{"url": FORCE_SCRIPT_NAME}] if FORCE_SCRIPT_NAME else [],
}

USE_TZ = True
TIME_ZONE = "UTC"
USE_I18N = False
LANGUAGE_CODE = "en-gb"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
