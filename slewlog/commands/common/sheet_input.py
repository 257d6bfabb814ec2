"""What `assess` and `import` share: options, reading the file, and telling how it was read."""

import argparse
import sys
import time
from collections.abc import Callable
from pathlib import Path

from catalog.units import find_unit
from fleet.gc_pause import collector_paused
from sheets.faults import Report, SheetError, refusal
from sheets.mapping.headings import find_kind
from sheets.mapping.mapping import NO_SAVED, READ, SKIP, Mapping
from sheets.mapping.meanings import find_meaning
from sheets.options import MAX_FILE_BYTES
from sheets.reader import check_size

QUIET_SECONDS = 2
MOST_NOTICES = 30


def add_sheet_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, XLSX, XLS or ODS; - reads input")
    group = parser.add_argument_group("where the file itself does not settle it")
    order = group.add_mutually_exclusive_group()
    for flag, is_day_first, example in (
        ("--day-first", True, "3 April"),
        ("--month-first", False, "4 March"),
    ):
        order.add_argument(
            flag,
            dest="day_first",
            action="store_const",
            const=is_day_first,
            help=f"03/04/2024 is {example}",
        )
    marks = {"point": ".", "dot": ".", "comma": ",", ".": ".", ",": ","}
    group.add_argument("--decimal", type=_one(marks.get, "point or comma"), metavar="point|comma")
    group.add_argument(
        "--unit",
        type=_one(find_unit, "a unit such as mm, in or thou"),
        help="of readings that state none",
    )
    group.add_argument(
        "--kind", type=_one(find_kind, "a kind such as tilt"), help="of readings that state none"
    )
    group.add_argument("--site", default="", help="of rows that state none")
    group.add_argument("--encoding", default="", help="such as cp1250")
    group.add_argument("--fill-down", action="store_true", help="a blank means the cell above")
    group.add_argument("--new-points", action="store_true", help="take points that the base lacks")
    group.add_argument(
        "--sheet", action="append", default=[], help="read only this; may be repeated"
    )
    for flag, read, metavar, purpose in (
        ("--column", _meant, "HEADING=MEANING", "machine, date ..., reading, dial, base or ignore"),
        ("--label", _meant, "LABEL=MEANING", "the same for a label above a table or form"),
        ("--value", _value, "FIELD:CELL=MEANING", "what a cell stands for, or ignore for its rows"),
        ("--skip-sheet", str, "SHEET", "leave this out"),
        ("--hidden-sheet", str, "SHEET", "read this, though it is hidden"),
    ):
        purpose += "; may be repeated"
        group.add_argument(
            flag, action="append", default=[], type=read, metavar=metavar, help=purpose
        )
    for flag in ("--hidden-rows", "--hidden-columns", "--struck-rows"):
        group.add_argument(flag, choices=(READ, SKIP), default="")
    group.add_argument(
        "--mapping", default="", metavar="NAME", help=f"a saved mapping, or {NO_SAVED} to use none"
    )


def mapping_of(args: argparse.Namespace) -> Mapping:
    return Mapping(
        day_first=args.day_first,
        decimal=args.decimal or "",
        unit=args.unit or "",
        kind=args.kind or "",
        site=args.site,
        encoding=args.encoding,
        fill_down=args.fill_down,
        new_points=args.new_points,
        sheets=tuple(args.sheet),
        columns=dict(args.column),
        labels=dict(args.label),
        values=dict(args.value),
        skip_sheets=tuple(args.skip_sheet),
        hidden_sheets=tuple(args.hidden_sheet),
        hidden_rows=args.hidden_rows,
        struck_rows=args.struck_rows,
        hidden_columns=args.hidden_columns,
        saved=args.mapping,
    )


def read_file(name: str) -> bytes:
    try:
        if name == "-":
            return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        check_size(Path(name).stat().st_size)
        with Path(name).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise refusal(f"Cannot read {name}: {error.strerror}.") from None


def run_reported(work: Callable[[Report], None]) -> int:
    """Runs the work, then prints its notices and faults to standard error."""
    report = Report()
    try:
        with collector_paused():
            work(report)
    except SheetError as error:
        _print_notices(report)
        for fault in error.faults:
            _say(f"slewlog: {fault._replace(choices=())}")
            for answer in fault.choices:
                _say(f"    {answer.label}: {answer.option}")
        if error.unlisted:
            _say(f"slewlog: ... and {error.unlisted:,} more.")
        return 2
    _print_notices(report)
    return 0


class TerminalProgress:
    """Says nothing for a short job. On a terminal it rewrites one line; elsewhere it adds few."""

    def __init__(self) -> None:
        self.next_at = time.monotonic() + QUIET_SECONDS

    def __call__(self, stage: str, done: int, total: int) -> None:
        if (now := time.monotonic()) >= self.next_at:
            is_terminal = sys.stderr.isatty()
            self.next_at = now + (0.2 if is_terminal else QUIET_SECONDS)
            line = f"{stage}: {done:,} of {total:,}" if total else f"{stage}..."
            print(
                f"{line:60}" if is_terminal else line,
                end="\r" if is_terminal else "\n",
                file=sys.stderr,
            )


def _print_notices(report: Report) -> None:
    if report.ignored:
        _say(f"Ignored columns: {', '.join(report.ignored)}")
    for notice in report.notices[:MOST_NOTICES]:
        _say(f"Note: {notice}")
    if len(report.notices) > MOST_NOTICES:
        _say(f"... and {len(report.notices) - MOST_NOTICES:,} more notes.")


def _say(line: str) -> None:
    print("".join(char if char.isprintable() else "?" for char in line), file=sys.stderr)


def _one(find: Callable[[str], str | None], expected: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if found := find(text.lower()):
            return found
        raise argparse.ArgumentTypeError(f"{text!r} is not {expected}")

    return read


def _meant(text: str) -> tuple[str, str]:
    heading, _, meaning = text.rpartition("=")
    if not heading or not find_meaning(meaning):
        raise argparse.ArgumentTypeError(f"{text!r} is not a heading and a field, as 'Rig=machine'")
    return heading, find_meaning(meaning)


def _value(text: str) -> tuple[str, str]:
    cell, _, meaning = text.rpartition("=")
    if ":" not in cell or not meaning.strip():
        raise argparse.ArgumentTypeError(f"{text!r} is not written as 'kind:Rocker=tilt'")
    return cell, meaning.strip()
