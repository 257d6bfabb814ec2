"""`slewlog duty MODEL`: needs no set-up."""

import argparse

from catalog.duty import EntryError, check_duty, read_load_case
from catalog.duty.entries import ENTRIES, RING_ENTRIES
from catalog.duty.factors import factors
from catalog.duty.loads import ENTRY_NAMES
from catalog.duty.report import duty_json, working_text
from catalog.spec import MAKERS
from fleet.faults import invalid
from fleet.rings.setup import check_description
from slewlog.commands.common.output import add_json_option, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = " ".join(f"{m}'s applications: {', '.join(factors(m))}." for m in MAKERS)
    parser.add_argument("model", nargs="+", metavar="MODEL", help="in any case or spacing")
    add_json_option(parser)
    loads = parser.add_argument_group("loads, each with its unit")
    loads.add_argument("--axial", metavar="FORCE", help='such as "61000 lbf", "270 kN" or "27 t"')
    loads.add_argument("--moment", help='such as "276000 ft-lb" or "160 kNm"')
    loads.add_argument("--radial", metavar="FORCE")
    loads.add_argument("--radial-height", metavar="LENGTH", help="adds the radial load's moment")
    loads.add_argument(
        "--weight",
        action="append",
        default=[],
        help='in place of --axial and --moment: "12 t @ 8 m", a counterweight "20 t @ -3 m"',
    )
    loads.add_argument("--application", metavar="NAME", help="the kind of machine; see below")
    ring = parser.add_argument_group("for a ring that is not in the catalogue")
    for name, label in RING_ENTRIES.items():
        ring.add_argument(_option(name), metavar="VALUE", help=label)
    more = parser.add_argument_group("further values")
    for entry in ENTRIES:
        text = entry.label + (f" ({', '.join(entry.makers)})" if entry.makers else "")
        if entry.choices:
            more.add_argument(
                _option(entry.name), metavar="VALUE", help=f"{text}: {', '.join(entry.choices)}"
            )
        elif entry.dimension is None:
            more.add_argument(_option(entry.name), action="store_const", const="yes", help=text)
        else:
            text += "" if "" in entry.dimension.sizes else f", as {entry.dimension.example}"
            more.add_argument(_option(entry.name), metavar="VALUE", help=text)


def run(args: argparse.Namespace) -> int:
    given = vars(args) | {"weights": ";".join(args.weight)}
    description = {name: given[name] or "" for name in RING_ENTRIES}
    spec = check_description(description | {"model": " ".join(args.model)}).spec
    try:
        case = read_load_case({name: given[name] or "" for name in ENTRY_NAMES})
    except EntryError as error:
        raise invalid(_option(error.entry.replace("weights", "weight")), error.cause) from None
    work = check_duty(spec, case)
    if args.json:
        print_json(duty_json(spec, case, work))
    else:
        print(f"{spec.maker} {spec.model}".strip(), working_text(case, work), sep="\n")
    return 0


def _option(name: str) -> str:
    return "--" + name.replace("_", "-")
