"""CSV and TSV files."""

import csv
import io
import re
from itertools import islice

import numpy as np
import pandas as pd

from sheets.faults import refusal
from sheets.formats.encoding import to_utf8
from sheets.formats.grid import Book, Ints
from sheets.mapping.headings import find_field
from sheets.options import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Options

SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}
# An apostrophe keeps a spreadsheet from running text as a formula. Exports add it.
FORMULA_START = re.compile(r"'*[=+\-@]")
_SAMPLE_ROWS = 200


def read_delimited(data: bytes, options: Options, book: Book) -> None:
    data, encoding = to_utf8(data, options.encoding)
    if not data.strip():
        raise refusal("The file is empty.")
    if data.lstrip()[:1] == b"<" and re.search(rb"(?i)<(html|table|\?xml)", data[:2000]):
        raise refusal("This is a web page or XML, not a sheet. Open it and save it as XLSX or CSV.")
    height = max(data.count(b"\n"), data.count(b"\r"))
    if height > MAX_ROWS + 1:
        raise refusal(f"The file has {height:,} rows; the limit is {MAX_ROWS:,}. Split it.")
    sample = data[:100_000].decode(errors="ignore")
    book.separator = max(SEPARATORS, key=lambda separator: _fit(sample, separator))
    book.report.read_as["Format"] = f"{SEPARATORS[book.separator]}-separated text"
    book.report.read_as["Encoding"] = encoding
    if encoding == "cp1252" and not options.encoding:
        book.report.notice("Read as Windows-1252. If names look wrong, choose another encoding.")
    width = max(len(row) for row in _rows(sample, book.separator))
    frame = _parse(data, book.separator, max(width, 2), height)
    columns = [_column(frame[name], book.separator, width) for name in frame]
    book.add("", columns)


def _rows(sample: str, separator: str) -> list[list[str]]:
    rows = csv.reader(io.StringIO(sample, newline=None), delimiter=separator, skipinitialspace=True)
    return list(islice(rows, _SAMPLE_ROWS))


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """Known headings tell the separator better than counts do, which decimal commas spoil."""
    rows = [row[:MAX_COLUMNS] for row in _rows(sample, separator) if len(row) > 1]
    return sum(bool(find_field(cell)) for row in rows for cell in row), len(rows)


def _parse(data: bytes, separator: str, width: int, height: int) -> pd.DataFrame:
    while width <= MAX_COLUMNS and width * height <= MAX_CELLS:
        try:
            # A first line of the full width lets every later one be shorter.
            return pd.read_csv(
                io.BytesIO(separator.join("x" * width).encode() + b"\n" + data),
                sep=separator,
                header=None,
                dtype="category",
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            ).iloc[1:]
        except pd.errors.ParserError as error:
            if longer := re.search(r"saw (\d+)", str(error)):
                width = max(int(longer[1]), width + width // 4)
            elif unclosed := re.search(r"inside string starting at row (\d+)", str(error)):
                cause = "A quotation mark opens here and never closes."
                raise refusal(cause, row=int(unclosed[1])) from None
            else:
                raise refusal(f"The file cannot be read as CSV: {error}") from None
    raise refusal(f"The limit is {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells. Split the file.")


def _column(series: "pd.Series[str]", separator: str, width: int) -> tuple[list[str], Ints]:  # noqa: UP037
    codes = series.cat.codes.to_numpy()
    texts = [text.strip() for text in series.cat.categories.tolist()]
    for code, text in enumerate(series.cat.categories.tolist()):
        if "\n" in text and _swallows_rows(text, separator, width):
            cause = "A stray quotation mark joins this row to the next. Remove it."
            raise refusal(cause, row=int(np.argmax(codes == code)) + 1)
        if text[:1] == "'" and FORMULA_START.match(text):
            texts[code] = texts[code][1:]
    return texts, codes


def _swallows_rows(text: str, separator: str, width: int) -> bool:
    """Whether a line within the cell has a row's separators, which prose follows with a space."""
    bare = re.compile(rf"{re.escape(separator)}(?! [^\W\d])")
    return any(len(bare.findall(line)) >= max(width - 2, 3) for line in text.split("\n")[1:])
