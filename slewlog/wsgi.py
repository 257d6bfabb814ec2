"""The entry point for a WSGI server other than `slewlog serve`."""

from django.core.wsgi import get_wsgi_application
from django.db import connections

from slewlog.bootstrap import open_database

open_database()
connections.close_all()  # the server may fork
application = get_wsgi_application()
