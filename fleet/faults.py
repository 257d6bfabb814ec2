"""Bad input, with the field it is in."""

from collections.abc import Iterable
from typing import NamedTuple


class Fault(NamedTuple):
    field: str
    message: str
    point: str = ""  # which reading, when the field is "readings"

    def __str__(self) -> str:
        return f"{self.point}: {self.message}" if self.point else self.message


class InvalidInputError(ValueError):
    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__("; ".join(f"{fault.field}: {fault}" for fault in self.faults))


def invalid(field: str, message: str) -> InvalidInputError:
    return InvalidInputError([Fault(field, message)])
