"""`slewlog status`: judges the stored records afresh, as `assess` judges a sheet's."""

import argparse

from slewlog.bootstrap import open_database
from slewlog.commands.common.output import add_json_option, add_on_option, print_fleet


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="the simulated fleet")
    add_on_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    open_database(demo=args.demo)
    from planning.stored_assessments import fleet_status
    from slewlog.demo.load import ensure_demo_fleet

    if args.demo:
        ensure_demo_fleet()
    print_fleet(fleet_status(args.on), args.json)
    return 0
