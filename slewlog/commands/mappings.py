"""`slewlog mappings`: lists the saved ways to read a sheet, or deletes one."""

import argparse

from slewlog.bootstrap import open_database
from slewlog.commands.common.output import print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--delete", metavar="NAME", help="forget this mapping; its imports stay")


def run(args: argparse.Namespace) -> int:
    open_database()
    from sheets.storing.saved_mappings import delete_mapping, saved_mappings

    if args.delete is None:
        rows = ((name, mapping.as_options()) for name, mapping in saved_mappings(None).items())
        print_table(("Name", "Stands for"), rows)
    else:
        delete_mapping(args.delete, None)
        print(f"Deleted the mapping {args.delete!r}.")
    return 0
