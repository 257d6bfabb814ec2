"""Finds a ring's description from its designation."""

from functools import lru_cache

from catalog.designations import decode, plain_spelling
from catalog.spec import RingSpec


def model_key(text: str) -> str:
    """The same for every spelling of one designation."""
    spec = decode(text)
    return plain_spelling(spec.model if spec else text).replace(" ", "")


@lru_cache(maxsize=4096)
def find_model(text: str) -> RingSpec | None:
    return decode(text)


def near_models(text: str, count: int = 3) -> list[str]:
    return []
