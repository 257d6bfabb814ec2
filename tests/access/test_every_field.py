"""Every field that can be typed in, on every page, with text that no database can carry."""

import re

import pytest
from django.db import connection

from fleet.models import Role
from tests.access.routes import ROUTES, paths_of
from tests.access.visiting import Visitor, fields_naming
from tests.support import build
from tests.support.accounts import with_password

pytestmark = pytest.mark.slow
_FORM = re.compile(r'<form(?: [^>]*method="(post)")?(.*?)</form>', re.S)
_TYPED_IN = re.compile(r'<(?:textarea|input type="(?:text|search|email|url)")[^>]* name="([^"]+)"')


def fields_of(page):
    forms = _FORM.findall(page)
    return sorted({(method, name) for method, form in forms for name in _TYPED_IN.findall(form)})


def test_no_field_of_any_form_fails_or_stores_it(home):
    """A browser can send a NUL. Bytes that are no UTF-8 are mended when the form is decoded."""
    visitor, usual = Visitor(with_password(build.person(Role.ADMIN))), fields_naming(home)
    failed, tried = [], 0

    def no_nul(execute, sql, values, many, context):
        assert "\\x00" not in repr(values), sql  # as PostgreSQL refuses it
        return execute(sql, values, many, context)

    with connection.execute_wrapper(no_nul):
        for path in (paths_of(name, home)[0] for name in ROUTES if not name.endswith("pdf")):
            for method, field in fields_of(visitor.get(path).text):
                ask = visitor.post if method else visitor.get
                tried += 1
                if ask(path, (usual if method else {}) | {field: "a\0b"}).status >= 500:
                    failed.append((path, field))
    assert (failed, tried > 100) == ([], True)
