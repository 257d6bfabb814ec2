"""`slewlog user`: adds people, lists them, and lets a locked-out person back in."""

import argparse
import os

from fleet.faults import invalid
from slewlog.bootstrap import open_database
from slewlog.commands.common.output import print_table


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
    reset = actions.add_parser("reset", help="print a link that sets a new password")
    reset.add_argument("email", metavar="EMAIL")
    reset.add_argument("--two-step-off", action="store_true", help="for a lost authenticator app")
    listing = actions.add_parser("list", help="everyone, with their roles")
    for action, function in ((add, _add), (reset, _reset), (listing, _list)):
        action.add_argument("--demo", action="store_true", help="in the simulated fleet")
        action.set_defaults(action=function)


def run(args: argparse.Namespace) -> int:
    open_database(demo=args.demo)
    from django.db import transaction

    with transaction.atomic():
        lines = args.action(args)
    for line in lines:
        print(line)
    return 0


def _add(args: argparse.Namespace) -> list[str]:
    from fleet.accounts.passwords import password_url
    from fleet.accounts.people import add_person
    from fleet.accounts.tokens import issue_token
    from fleet.audit import audit
    from fleet.models import Role
    from fleet.sites import site_named

    sites = [site_named(name) for name in args.site]
    user = add_person(args.email, Role[args.role.upper()], sites)
    if not user.is_active:
        raise invalid("email", f"{user.email} is deactivated. `slewlog user reset` undoes that.")
    lines = [f"{user.email} is {args.role} at {', '.join(map(str, sites)) or 'every site'}."]
    if not user.has_usable_password():
        lines += _link_lines(password_url(user))
    if args.token:
        audit(None, None, "API token made", user.email)
        lines += ["Their API token, shown only now:", issue_token(user, "Command line")]
    return lines


def _reset(args: argparse.Namespace) -> list[str]:
    from fleet.accounts import people
    from fleet.accounts.passwords import password_url
    from fleet.audit import audit
    from fleet.models import User

    email = args.email.strip().lower()
    user = User.objects.filter(email=email).first() if email.isprintable() else None
    if user is None:
        raise invalid("email", f"Nobody has the address {email!r}. See `slewlog user list`.")
    lines = [] if user.is_active else [f"{user.email} is active again."]
    people.reactivate(user, None)
    if args.two_step_off:
        people.remove_second_step(user, None)
        lines.append("Two-step sign-in is off.")
    elif people.has_second_step(user):
        lines.append("They still need their authenticator app. If it is lost, add --two-step-off.")
    audit(None, None, "Password link made", user.email)
    return lines + _link_lines(password_url(user))


def _list(args: argparse.Namespace) -> list[str]:
    from fleet.models import User

    rows = [
        (
            user.email,
            user.name,
            user.standing,
            "; ".join(held.role_and_site for held in user.memberships.all()),
        )
        for user in User.objects.prefetch_related("memberships__site")
    ]
    print_table(("Email", "Name", "Account", "Roles"), rows)
    return []


def _link_lines(url: str) -> list[str]:
    from django.conf import settings

    from fleet.accounts.passwords import INVITATION_LIFE
    from slewlog.config.served import last_served

    lines = [f"This link sets their password, once, within {INVITATION_LIFE.days} days:", url]
    if not (os.environ.get("SLEWLOG_BASE_URL") or last_served(settings.SLEWLOG_HOME).url):
        lines.insert(0, "SLEWLOG_BASE_URL is not set: change the link's host and port if need be.")
    return lines
