"""Does a ring carry its loads? Each maker's own method, with every step shown."""

from catalog.duty.loads import EntryError, LoadCase, for_another_model, read_load_case
from catalog.duty.methods import check_duty
from catalog.duty.working import Verdict, Working, worst

__all__ = [
    "EntryError",
    "LoadCase",
    "Verdict",
    "Working",
    "check_duty",
    "for_another_model",
    "read_load_case",
    "worst",
]
