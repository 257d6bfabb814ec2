"""Lets a named tuple gain fields, while a script unpacks as many as an earlier release had."""

from collections.abc import Callable
from itertools import islice
from typing import Any


def unpacks_to[T: tuple[Any, ...]](count: int) -> Callable[[type[T]], type[T]]:
    """As with `os.stat_result`, later fields are reached by name. `_asdict` gives them all."""

    def limit(cls: Any) -> Any:
        every, fields = tuple.__iter__, cls._fields

        def replace(self: Any, **changes: Any) -> Any:
            changed = tuple.__new__(cls, map(changes.pop, fields, every(self), strict=True))
            if changes:
                raise TypeError(f"{cls.__name__} has no field {', '.join(changes)}.")
            return changed

        cls.__iter__ = lambda self: islice(every(self), count)
        # The standard ones iterate, and would lose the later fields.
        cls.__getnewargs__ = lambda self: tuple(every(self))
        cls._asdict = lambda self: dict(zip(fields, every(self), strict=True))
        cls._make = classmethod(lambda _, values: cls(*values))
        cls._replace = cls.__replace__ = replace
        return cls

    return limit
