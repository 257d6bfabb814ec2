from datetime import date

import pytest

from catalog.preservation import Store, preservation


@pytest.mark.parametrize(
    ("maker", "store", "months", "basis"),
    [
        ("Rotek", Store.ROOFED, 6, "printed"),
        ("Rotek", Store.CONTROLLED, 12, "printed"),
        ("SKF", Store.ROOFED, 6, "borrowed"),
        ("PSL", Store.CONTROLLED, 12, "printed"),
        ("Kaydon", Store.CONTROLLED, 12, "borrowed"),
    ],
)
def test_months_by_maker_and_store(maker, store, months, basis):
    found = preservation(maker, store)
    assert (found.months, found.basis) == (months, basis)


def test_months_clamp():
    assert preservation("Rotek", Store.ROOFED).runs_out(date(2026, 8, 31)) == date(2027, 2, 28)
