"""XLSX, XLS and ODS files."""

import datetime as dt
import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

import numpy as np
from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from sheets.faults import SheetError, refusal
from sheets.formats.grid import Book, Ints, Native
from sheets.formats.ods import scan_ods
from sheets.formats.workbook_extras import Extras, check_totals
from sheets.formats.xls import is_encrypted, scan_xls
from sheets.formats.xlsx import scan_xlsx
from sheets.options import MAX_CELLS, MAX_UNPACKED_BYTES, Options

ZIP_START = b"PK\x03\x04"
XLS_START = b"\xd0\xcf\x11\xe0"
_ODS = "ODS workbook"
_MANIFEST = "META-INF/manifest.xml"
_PASSWORD = "The workbook has a password. Open it and save a copy without one."


def read_workbook(data: bytes, options: Options, book: Book) -> None:
    with _damage_reported():
        book.report.read_as["Format"], extras = _scan(data)
        is_ods, waste = book.report.read_as["Format"] == _ODS, 0
        for name, found in extras.items():
            if name in (options.sheets or extras):
                found.extent.check(name, waste)
                waste += found.extent.waste
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {s.name: s for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet}
        book.report.sheet_names = list(sheets)
        if absent := set(options.sheets) - set(sheets):
            raise refusal(f"There is no sheet {min(absent)!r}. There are: {', '.join(sheets)}.")
        rows = cells = 0
        for name in dict.fromkeys(options.sheets or sheets):
            sheet = workbook.get_sheet_by_name(name, load_merged_cells=not is_ods)
            found = extras.get(name, Extras())
            if not is_ods:  # calamine gives no merged cells of ODS, so the scan has found those
                found.merged = sheet.merged_cell_ranges
            # An error or a formula without a result may lie past the last cell that calamine has.
            if corners := [*found.shown, *filter(None, [sheet.end])]:
                height, width = (max(along) + 1 for along in zip(*corners, strict=True))
                rows, cells = rows + height, cells + height * width
                check_totals(rows, cells)
                found.marks.hidden |= sheets[name].visible != SheetVisibleEnum.Visible
                book.add(name, _columns(sheet, height, width, found), found.marks)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except SheetError, KeyboardInterrupt, SystemExit:
        raise
    except PasswordError:
        raise refusal(_PASSWORD) from None
    except BaseException as error:  # calamine's panics are not Exceptions
        raise refusal(f"The file is damaged, or is not a workbook ({error}).") from error


def _scan(data: bytes) -> tuple[str, dict[str, Extras]]:
    if data.startswith(XLS_START):
        if is_encrypted(data):
            raise refusal(_PASSWORD)
        return "XLS workbook", scan_xls(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        if size > MAX_UNPACKED_BYTES:
            raise refusal(
                f"The workbook unpacks to {size // 10**6:,} MB; the limit is "
                f"{MAX_UNPACKED_BYTES // 10**6:,} MB. Split it, or save it as CSV."
            )
        names = {name.lower() for name in archive.namelist()}
        if "meta-inf/manifest.xml" in names and b"encryption-data" in archive.read(_MANIFEST):
            raise refusal(_PASSWORD)
        if "content.xml" in names:
            return _ODS, scan_ods(archive)
        if "xl/workbook.bin" in names:
            raise refusal("This is a binary workbook (XLSB). Open it and save it as XLSX.")
        if "xl/workbook.xml" not in names:
            raise refusal("This archive is not a workbook. Save it as CSV, XLSX, XLS or ODS.")
        return "XLSX workbook", scan_xlsx(archive)


def _columns(
    sheet: CalamineSheet, height: int, width: int, extras: Extras
) -> list[tuple[list[str], Ints]]:
    known: list[dict[object, int]] = [{"": 0} for _ in range(width)]
    codes = np.zeros((width, height), dtype=np.int32)
    last = sheet.end
    rows, top = sheet.iter_rows(), 0
    while last and (batch := list(islice(rows, 1 + 200_000 // width))):
        # Calamine leaves out the empty columns on the left.
        for at, values in enumerate(zip(*batch, strict=True), last[1] + 1 - len(batch[0])):
            if values.count("") == len(values):
                continue
            seen = known[at]
            codes[at, top : top + len(batch)] = [
                seen.setdefault(str(value) if type(value) is bool else value, len(seen))
                for value in values
            ]
        top += len(batch)
    for (row, at), text in extras.shown.items():
        codes[at, row] = known[at].setdefault(_Shown(text), len(known[at]))
    texts = [[_text(value) for value in seen] for seen in known]
    _fill_merged(codes, texts, extras.merged)
    return list(zip(texts, codes, strict=True))


class _Shown(str):
    __slots__ = ()


def _fill_merged(
    codes: Ints, texts: list[list[str]], merged: list[tuple[tuple[int, int], tuple[int, int]]]
) -> None:
    """Fills downwards only: across, a merged cell is a title, or a heading over a group."""
    budget = MAX_CELLS
    for (top, left), (bottom, _) in merged:
        if left < len(texts) and top < codes.shape[1] and budget > 0:
            codes[left, top : bottom + 1] = codes[left, top]
            budget -= bottom - top


def _text(value: object) -> str:
    if isinstance(value, _Shown):
        return Native(value)
    if isinstance(value, float):
        # Spreadsheets show 15 digits; past them, 0.1 + 0.2 is not 0.3.
        return Native(np.format_float_positional(float(f"{value:.15g}"), trim="-"))
    if isinstance(value, dt.timedelta):  # an hour meter kept as [h]:mm
        return _text(round(value.total_seconds() / 3600, 2))
    if isinstance(value, int | dt.date | dt.time):
        return Native(value)
    return str(value).replace("\0", "").strip()
