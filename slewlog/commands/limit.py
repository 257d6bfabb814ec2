"""`slewlog limit MODEL`, for a ring or a machine: needs no set-up."""

import argparse

from catalog.limits import METHODS, TILT, Form, Limit
from catalog.machines.lookup import find_type, near_types
from catalog.machines.machine_type import MachineType
from catalog.machines.manuals import ManualLimit
from catalog.ring_models.lookup import find_model, near_models
from fleet.faults import invalid
from fleet.machine_types.particulars import unknown_type
from fleet.rings.setup import Setup, check_description
from planning.judging.ring_json import Json, limit_json, number
from slewlog.commands.common.output import add_json_option, print_json, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", nargs="+", metavar="MODEL", help="a ring's, or a machine's with its make"
    )
    parser.add_argument(
        "--method", type=str.lower, choices=METHODS, help="default: all, or tilt with --json"
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    setup = _setup(" ".join(args.model))
    spec = setup.spec
    if args.json:
        method = args.method or TILT
        limit = setup.limits[method]
        cell = {key: getattr(limit, key, None) for key in ("table", "row", "column")}
        print_json(
            {
                "model": spec.model,
                "machine_type": setup.machine_type or None,
                "maker": spec.maker,
                "design": spec.design,
                "track_mm": number(spec.track_mm),
                "element_mm": number(spec.element_mm),
                "element_inferred": spec.element_inferred,
                "method": method,
                **limit_json(limit),
                **cell,
                **(_type_json(setup.shipped_type) if setup.shipped_type else {}),
            }
        )
        return 0
    if setup.shipped_type and args.method in (None, TILT):
        _print_type(setup, setup.shipped_type)
        return 0
    sizes = [
        f"{name} {number(size_mm, 2)} mm"
        for name, size_mm in (("track", spec.track_mm), ("elements", spec.element_mm))
        if size_mm is not None
    ]
    print(
        ", ".join(
            filter(None, (setup.machine_type or f"{spec.maker} {spec.model}", spec.design, *sizes))
        ),
        end="\n\n",
    )
    rows: list[tuple[object, ...]] = []
    notes: dict[str, None] = {}
    for method in [args.method] if args.method else METHODS:
        limit = setup.limits[method]
        if isinstance(limit, Limit):
            rows.append((method, limit.printed, number(limit.value), limit.basis, limit.source))
        else:
            rows.append((method, "none", None, None, None))
        notes |= dict.fromkeys(limit_json(limit)["notes"])
    print_table(("Method", "Limit", "In mm", "Basis", "Source"), rows)
    if notes:
        print("", *notes, sep="\n")
    return 0


def _setup(name: str) -> Setup:
    if find_model(name) is None and find_type(name):
        return check_description({"machine_model": name})
    if find_model(name) is None and near_types(name) and not near_models(name):
        raise invalid("model", unknown_type(name))
    return check_description({"model": name})


def _type_json(shipped: MachineType) -> Json:
    test = shipped.test
    return {
        "test": test
        and {
            "name": test.name,
            "setup": test.setup,
            "positions": test.positions,
            "points": test.points,
            "repeats": test.repeats,
            "returns_to_zero": test.returns_to_zero,
        },
        "manuals": [
            {
                "id": manual.id,
                "document": manual.document,
                "printed": manual.limit and manual.limit.printed,
                "urls": manual.urls,
            }
            for manual in shipped.manuals
        ],
    }


def _print_type(setup: Setup, shipped: MachineType) -> None:
    print(f"{shipped.name}, {shipped.kind}", end="\n\n")
    rows = [(_in_words(manual.limit), manual.document) for manual in shipped.manuals]
    print_table(("Replace the ring when", "Per"), rows)
    print("", *limit_json(setup.limits[TILT])["notes"], *shipped.manual.notes, sep="\n")
    if test := shipped.test:
        print(f"\n{test.name}. {test.setup}")
        print(f"First position: {test.positions[0]}\nSecond position: {test.positions[1]}")
        repeats = f"; {test.repeats} readings at each" if test.repeats > 1 else ""
        print(f"Points: {', '.join(test.points)}{repeats}")
        if test.returns_to_zero:
            print("Back in the first position, the dial must return to zero.")


def _in_words(limit: ManualLimit | None) -> str:
    if limit is None:
        return "no limit known"
    what = {Form.TOTAL: "total play", Form.INCREASE: "the increase", Form.MULTIPLE: "play"}
    other = f" ({limit.also_printed})" if limit.also_printed else ""
    return f"{what[limit.form]} is {'at' if limit.replace_at else 'over'} {limit.printed}{other}"
