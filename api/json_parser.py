"""Reads a request's JSON, to a depth that does not depend on the system's stack."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser

MAX_NESTING = 1000


class BoundedJSONParser(JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        with suppress(RecursionError):
            value = super().parse(*args, **kwargs)
            if not _is_too_deep(value):
                return value
        raise ParseError(f"The JSON is nested too deeply. The limit is {MAX_NESTING:,} levels.")


def _is_too_deep(value: Any) -> bool:
    level = [value]
    for _ in range(MAX_NESTING + 1):
        nested = [each for each in level if isinstance(each, dict | list)]
        if not nested:
            return False
        level = [part for each in nested for part in _parts(each)]
    return True


def _parts(nested: dict[str, Any] | list[Any]) -> Iterable[Any]:
    return nested.values() if isinstance(nested, dict) else nested
