"""`slewlog assess FILE`: judges a sheet. It needs no set-up and stores nothing."""

import argparse
import datetime

from sheets.faults import Report, refusal
from sheets.mapping.mapping import NO_SAVED
from sheets.reader import read_sheet
from sheets.resolving.register import Register
from sheets.resolving.resolve import resolve
from sheets.verdicts import judge_sheet
from slewlog.bootstrap import open_database
from slewlog.commands.common.output import add_json_option, add_on_option, print_fleet
from slewlog.commands.common.sheet_input import (
    TerminalProgress,
    add_sheet_options,
    mapping_of,
    read_file,
    run_reported,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_sheet_options(parser)
    add_on_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    saved = None
    if args.mapping not in ("", NO_SAVED):  # only then is the data folder opened
        open_database()
        from sheets.storing.saved_mappings import saved_mappings

        saved = saved_mappings(None)

    def assess(report: Report) -> None:
        progress = TerminalProgress()
        sheet = read_sheet(read_file(args.file), mapping_of(args), report, progress, saved)
        history = resolve(sheet, Register())
        report.raise_faults()
        if not history.register.rings:
            raise refusal(
                "The sheet describes no ring, so there is nothing to judge. "
                "Import it, if its machines are stored."
            )
        today = datetime.datetime.now().astimezone().date()
        print_fleet(judge_sheet(history, args.on, today, progress), args.json)

    return run_reported(assess)
