"""`slewlog imports`: lists the sheets that were stored, or voids one."""

import argparse

from fleet.faults import invalid
from slewlog.bootstrap import open_database
from slewlog.commands.common.output import print_table
from slewlog.commands.common.sheet_input import TerminalProgress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--void", type=int, metavar="NUMBER", help="void all of this import")
    parser.add_argument("--reason", default="", help="why it is voided")


def run(args: argparse.Namespace) -> int:
    open_database()
    from fleet.kinder import tried
    from inspections.models import SheetImport
    from sheets.storing.voiding import void_import

    if args.void is None:
        rows = (
            (
                i.pk,
                i.created_at.date(),
                i.file_name,
                i.user,
                i.summary,
                i.voided_at and i.voided_at.date(),
            )
            for i in SheetImport.objects.select_related("user").defer("added").order_by("pk")
        )
        print_table(("Number", "Date", "File", "By", "Added", "Voided"), rows)
        return 0
    stored = SheetImport.objects.filter(pk=args.void).first()
    if stored is None:
        raise invalid("--void", f"There is no import {args.void}.")
    with tried() as trial:
        count = void_import(stored, args.reason, None, TerminalProgress())
    print(f"Records voided: {count:,}.")
    for ring, before, after, _ in trial.kinder.values():
        print(f"Without its settings, {ring} goes from {before.verdict} to {after.verdict}.")
    return 0
