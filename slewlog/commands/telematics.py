"""`slewlog telematics`: feeds of hours. It needs no server and no broker."""

import argparse

from slewlog.bootstrap import open_database
from slewlog.commands.common.output import print_table

_SIGN_IN = {
    "--token": "a bearer token",
    "--user": "a user name, for Basic sign-in",
    "--password": "its password",
    "--client-id": "for OAuth client credentials",
    "--client-secret": "its secret",
    "--token-url": "where OAuth tokens are issued",
    "--scope": "the OAuth scope, if the vendor asks for one",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION", dest="action")
    add = actions.add_parser(
        "add",
        help="add an ISO 15143-3 feed",
        epilog="Give - as the token, password or secret to have it read from standard input.",
    )
    add.add_argument("name", metavar="NAME")
    add.add_argument("url", metavar="URL", help="the first page of the fleet snapshot")
    for flag, purpose in _SIGN_IN.items():
        add.add_argument(flag, help=purpose)
    add.add_argument("--replace", action="store_true", help="change that feed, and keep its links")
    pull = actions.add_parser("pull", help="read every feed now, or one")
    pull.add_argument("name", metavar="NAME", nargs="?")
    remove = actions.add_parser("remove", help="remove a feed; its readings stay")
    remove.add_argument("name", metavar="NAME")
    for action in (add, pull, remove):
        action.add_argument("--site", metavar="NAME", help="the one site that the feed is for")
    actions.add_parser("list", help="the feeds, and how they are doing")


def run(args: argparse.Namespace) -> int:
    open_database()
    from telematics import command

    if args.action == "list":
        print_table(command.HEADINGS, command.rows())
        return 0
    return {"add": command.add, "pull": command.pull, "remove": command.remove}[args.action](args)
