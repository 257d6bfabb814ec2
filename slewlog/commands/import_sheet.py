"""`slewlog import FILE`: stores a sheet, all or nothing."""

import argparse
from pathlib import Path

from sheets.faults import Report
from sheets.reader import read_sheet
from slewlog.bootstrap import open_database
from slewlog.commands.common.output import print_fleet
from slewlog.commands.common.sheet_input import (
    TerminalProgress,
    add_sheet_options,
    mapping_of,
    read_file,
    run_reported,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_sheet_options(parser)
    parser.add_argument(
        "--dry-run", action="store_true", help="show what would be added, and the verdicts"
    )
    parser.add_argument(
        "--save-mapping", metavar="NAME", help="keep how this sheet was read, for the next like it"
    )


def run(args: argparse.Namespace) -> int:
    open_database()
    from fleet.models import Site
    from sheets.storing.checking import check_import, counts_of
    from sheets.storing.saved_mappings import (
        check_name,
        mapping_to_keep,
        save_mapping,
        saved_mappings,
    )
    from sheets.storing.saving import store_sheet
    from sheets.verdicts import judge_sheet

    name = None if args.save_mapping is None else check_name(args.save_mapping, None)
    saved = saved_mappings(None)

    def work(report: Report) -> None:
        progress = TerminalProgress()
        sheet = read_sheet(read_file(args.file), mapping_of(args), report, progress, saved)
        if args.dry_run:
            history = check_import(sheet, None)
            counts = counts_of(history)
            print_fleet(judge_sheet(history, None, Site().today(), progress), as_json=False)
            print(f"\nWould add {counts}. Nothing was stored.")
        else:
            counts, stored = store_sheet(sheet, Path(args.file).name, None, progress)
            print(f"Added {counts}." + (f" This is import {stored.pk}." if stored else ""))
        if counts.already_stored:
            print(f"Records that were stored already: {counts.already_stored:,}.")
        if name:
            save_mapping(name, mapping_to_keep(report), None)
            print(f"Saved the mapping {name!r}.")

    return run_reported(work)
