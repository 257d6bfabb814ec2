"""Sizes an XLSX file before it is loaded, and finds the cells that show other than they hold."""

import io
import re
import warnings
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from html import unescape
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils import column_index_from_string

from catalog.units import find_unit, plain_number
from inspections.sheets.shown import Extras, check_extent

UNCALCULATED = "#FORMULA (open the workbook and save it, so that it is calculated)"
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^<>]*(?<!/)><(?!/)')
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})\d+"[^<>]*(?<!/)><(?!/)')
_NO_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def scan_xlsx(archive: ZipFile, data: bytes) -> dict[str, Extras]:
    has_errors = has_bare_formulas = False
    rows = cells = 0
    for name in archive.namelist():
        if not re.search(r"worksheets/[^/]+\.xml$", name):
            continue
        height, width = 0, 1
        for chunk in _chunks(archive, name):
            far = {column_index_from_string(c.decode()) for c in set(_FAR_CELL.findall(chunk))}
            last = _FILLED_CELL.findall(chunk[-20_000:]) or _FILLED_CELL.findall(chunk)
            width = max(width, *far, *(column_index_from_string(c.decode()) for c, _ in last), 1)
            height = max(height, *(int(row) for _, row in last), 0)
            check_extent(rows + height, width, cells + height * width)
            has_errors |= b' t="e"' in chunk
            has_bare_formulas |= _has_bare_formula(chunk)
        rows, cells = rows + height, cells + height * width
    extras: dict[str, Extras] = {}
    if has_errors or has_bare_formulas or _has_telling_formats(archive):
        formulas = (
            {at for at, cell in _cells(data, False) if cell.data_type == "f"}
            if has_bare_formulas
            else set()
        )
        for at, cell in _cells(data, True):
            bare = at in formulas and cell.value is None and cell.data_type == "n"
            if text := UNCALCULATED if bare else _shown(cell):
                extras.setdefault(at[0], Extras()).shown[at[1:]] = text
    return extras


def _chunks(archive: ZipFile, name: str) -> Iterator[bytes]:
    with archive.open(name) as part:
        overlap = b""
        while chunk := part.read(4_000_000):
            yield overlap + chunk
            overlap = chunk[-500:]


def _has_bare_formula(chunk: bytes) -> bool:
    """A formula whose result is the empty text has been calculated, and says t="str"."""
    return any(
        b't="str"' not in chunk[chunk.rfind(b"<c ", 0, found.start()) : found.start()]
        for found in _NO_RESULT.finditer(chunk)
    )


def _has_telling_formats(archive: ZipFile) -> bool:
    if "xl/styles.xml" not in archive.namelist():
        return False
    styles = archive.read("xl/styles.xml").decode(errors="replace")
    used = "".join(re.findall(r"<cellXfs.*?</cellXfs>", styles, re.DOTALL))
    codes = re.findall(r'formatCode="([^"]*)"', styles)
    is_percent = re.search(r'numFmtId="(9|10)"', used)
    return bool(is_percent) or any(_format(unescape(code)) != (0, "") for code in codes)


@lru_cache(maxsize=256)
def _format(code: str) -> tuple[int, str]:
    """The digits that a number format pads to, and the unit that it appends."""
    code = code.split(";")[0]
    if re.fullmatch(r"00+", code):
        return len(code), ""
    suffix = re.fullmatch(r"(?:General|[#0,.]+)(.+)", code)
    unit = find_unit(re.sub(r'"([^"]*)"|\\(.)', r"\1\2", suffix[1])) if suffix else None
    if unit == "%" and not code.endswith(("0%", "0 %", "0\\ %")):
        unit = "percent"  # a quoted sign, which does not scale the number
    return 0, unit or ""


def _cells(data: bytes, results: bool) -> Iterator[tuple[tuple[str, int, int], Any]]:
    with warnings.catch_warnings(action="ignore"):  # about features that openpyxl would not save
        workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=results)
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()
            for row, cells in enumerate(sheet.iter_rows()):
                for column, cell in enumerate(cells):
                    yield (sheet.title, row, column), cell


def _shown(cell: Any) -> str:
    if cell.data_type == "e":
        return str(cell.value)
    if type(cell.value) not in (int, float):
        return ""
    digits, unit = _format(cell.number_format)
    number = Decimal(f"{cell.value:.15g}")
    if unit:
        return f"{plain_number(number * 100 if unit == '%' else number)} {unit}"
    return plain_number(number).zfill(digits) if digits else ""
