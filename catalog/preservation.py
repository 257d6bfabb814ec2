"""How long the maker's rust protection lasts on a ring in store."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from dateutil.relativedelta import relativedelta

from catalog.spec import PSL, ROTEK, SKF


class Store(StrEnum):
    ROOFED = "roofed"
    CONTROLLED = "controlled"  # enclosed, at a steady temperature, at most 60% humidity


@dataclass(frozen=True, slots=True)
class Preservation:
    months: int
    basis: str
    source: str

    def runs_out(self, preserved_on: date) -> date:
        return preserved_on + relativedelta(months=self.months)


def preservation(maker: str, store: Store) -> Preservation:
    """Only Rotek gives a time for a store that is merely roofed; the others borrow it."""
    if store == Store.ROOFED:
        return Preservation(6, "printed" if maker == ROTEK else "borrowed", "Rotek, roofed store")
    if maker in (ROTEK, SKF, PSL):
        return Preservation(12, "printed", f"{maker}, temperature-controlled store")
    return Preservation(12, "borrowed", "Rotek, temperature-controlled store")
