"""How large a request may be. A view that takes files says so with `accepts_up_to`."""

from collections.abc import Callable
from typing import Any

MEGABYTE = 1024 * 1024
DEFAULT_BYTES = 5 * MEGABYTE


def accepts_up_to[View: Callable[..., Any]](megabytes: int) -> Callable[[View], View]:
    def mark(view: View) -> View:
        vars(view)["max_request_bytes"] = megabytes * MEGABYTE
        return view

    return mark


def max_request_bytes(view: Callable[..., Any]) -> int:
    limit: int = getattr(view, "max_request_bytes", DEFAULT_BYTES)
    return limit
