"""`slewlog user add`."""

import argparse

from slewlog.bootstrap import open_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    add = actions.add_parser("add", help="add a person, or give one another role")
    add.add_argument("email", metavar="EMAIL")
    add.add_argument("--role", required=True, choices=("crew", "manager", "viewer", "admin"))
    add.add_argument(
        "--site",
        action="append",
        default=[],
        metavar="NAME",
        help="may be repeated; a new site is added; without it the role holds at every site",
    )
    add.add_argument("--token", action="store_true", help="print an API token as the last line")


def run(args: argparse.Namespace) -> int:
    open_database()
    from django.db import transaction

    from fleet.accounts.people import add_person
    from fleet.accounts.tokens import issue_token
    from fleet.models import Role
    from fleet.sites import site_named

    with transaction.atomic():
        sites = [site_named(name) for name in args.site]
        user = add_person(args.email, Role[args.role.upper()], sites)
        token = issue_token(user, "Command line") if args.token else None
    print(f"{user.email} is {args.role} at {', '.join(map(str, sites)) or 'every site'}.")
    if token:
        print(token)
    return 0
