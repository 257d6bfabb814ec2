"""A Python that has loaded Slewlog and dropped its settings, and forks when `forking.py` asks.

It reads one JSON request a line, answers each with one line, and ends when its input does.
"""

import atexit
import gc
import json
import os
import runpy
import sys
import tempfile
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import django.conf
from django.conf import settings
from django.db import connections
from django.utils.functional import empty

# Those that are imported only when they are needed.
LIBRARIES = """
    allauth.account.auth_backends celery.app.task celery.bin.celery celery.worker csp.middleware
    django.contrib.auth.views django.test pillow_heif time_machine waitress whitenoise.middleware
"""
# These act on the settings as they are imported, and Celery has to find the tasks for itself.
LEFT_TO_THE_CHILD = ("__main__", "slewlog.celery", "slewlog.server", "slewlog.wsgi", ".tasks")


def load():
    os.environ["DJANGO_SETTINGS_MODULE"] = "slewlog.settings"
    django.setup()
    root = Path(os.environ["PYTHONPATH"])
    packages = ["catalog", "slewlog", *settings.INSTALLED_APPS]
    for path in sorted(path for name in packages for path in root.glob(f"{name}/**/*.py")):
        name = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        if not name.endswith(LEFT_TO_THE_CHILD):
            import_module(name)
    for name in LIBRARIES.split():
        with suppress(ModuleNotFoundError):
            import_module(name)


def drop_settings():
    """A child reads its own, and fails if the loaded code has seen another value of any."""
    seen = {name: value for name, value in vars(settings).items() if name.isupper()}
    del seen["DATABASES"], connections["default"], connections.settings
    connections._settings = None

    class Checked(django.conf.Settings):
        def __init__(self, module):
            super().__init__(module)
            if stale := [name for name in seen if getattr(self, name) != seen[name]]:
                raise RuntimeError(f"Read on import, so this process cannot be a fork: {stale}")

    django.conf.Settings, settings._wrapped = Checked, empty
    del sys.modules["slewlog.settings"], sys.modules["slewlog.config.security"]


def serve():
    """Returns only in a child, with its request."""
    with os.fdopen(os.dup(0)) as requests, os.fdopen(os.dup(1), "w") as answers:
        for request in map(json.loads, requests):
            if "poll" in request:
                pid, status = os.waitpid(request["poll"], os.WNOHANG)
                answer = os.waitstatus_to_exitcode(status) if pid else None
                print(json.dumps(answer), file=answers, flush=True)
            elif os.fork() == 0:
                os.setsid()
                print(os.getpid(), file=answers, flush=True)
                return request
    raise SystemExit


def become(arguments, environment, folder, output, errors):
    """As `python -P` would run it."""
    for target, path in enumerate((os.devnull, output, errors)):
        opened = os.open(path, os.O_RDWR | os.O_APPEND)
        os.dup2(opened, target)
        os.close(opened)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:1] = environment["PYTHONPATH"].split(os.pathsep)
    option, target, *sys.argv[1:] = arguments
    if option == "-m":
        runpy.run_module(target, run_name="__main__", alter_sys=True)
    else:
        exec(target, {"__name__": "__main__"})


def leave(status):
    """As Python does, but for taking the modules apart, which would copy all the shared memory."""
    threading._shutdown()
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)


if __name__ == "__main__":
    gc.disable()
    with tempfile.TemporaryDirectory() as os.environ["SLEWLOG_HOME"]:
        load()
    drop_settings()
    gc.freeze()
    gc.enable()
    request = serve()
    try:
        become(**request)
    except SystemExit as end:
        if not isinstance(end.code, int):
            raise
        leave(end.code)
    leave(0)
