from inspections.models.record import Record
from inspections.models.sheet_import import SheetImport

__all__ = ["Record", "SheetImport"]
