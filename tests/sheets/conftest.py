import io
from pathlib import Path

import pytest
from openpyxl import Workbook

from inspections.sheets.faults import Report, SheetError
from inspections.sheets.options import Options
from inspections.sheets.reader import read_sheet


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[1] / "examples"


@pytest.fixture(scope="session")
def read():
    def read(data, **options):
        report = Report()
        sheet = read_sheet(
            data.encode() if isinstance(data, str) else data, Options(**options), report
        )
        report.raise_faults()
        return sheet

    return read


@pytest.fixture(scope="session")
def readings(read):
    """Each record as (machine, date, kind, unit, readings), in order."""

    def readings(data, **options):
        records = read(data, **options).records
        found = [(r.machine, str(r.date), r.kind, r.unit, r.readings) for r in records if r.kind]
        return sorted(found, key=lambda record: record[:3])

    return readings


@pytest.fixture(scope="session")
def faults(read):
    def faults(data, **options):
        with pytest.raises(SheetError) as caught:
            read(data, **options)
        return str(caught.value)

    return faults


@pytest.fixture(scope="session")
def xlsx():
    def xlsx(sheets, change=lambda workbook: None):
        workbook = Workbook()
        workbook.remove(workbook.active)
        for name, rows in sheets.items():
            sheet = workbook.create_sheet(name)
            for row in rows:
                sheet.append(row)
        change(workbook)
        saved = io.BytesIO()
        workbook.save(saved)
        return saved.getvalue()

    return xlsx
