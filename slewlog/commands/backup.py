"""`slewlog backup FILE`: everything in one file, while the server goes on."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from fleet.faults import invalid
from slewlog.bootstrap import open_database

if TYPE_CHECKING:
    from slewlog.backup.archive import Manifest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a ZIP archive; an earlier backup is replaced")


def run(args: argparse.Namespace) -> int:
    open_database(may_upgrade=False)
    from slewlog.backup.saving import check_target, write_backup

    path = args.file.resolve()
    try:
        check_target(path)
        manifest = write_backup(path, warn)
    except PermissionError as error:
        place = path.parent if str(error.filename).endswith(".part") else error.filename
        raise invalid("file", f"No permission for {place}. No backup was written.") from None
    print(f"Backed up {contents(manifest)} to {args.file}")
    return 0


def contents(manifest: "Manifest") -> str:  # noqa: UP037
    from reminders.letters import counted

    rings, records = manifest.rows_in("fleet_ring"), manifest.rows_in("inspections_record")
    return (
        f"{counted(rings, 'ring')}, {counted(records, 'record')} "
        f"and {counted(manifest.files, 'file')}"
    )


def warn(text: str) -> None:
    print(f"slewlog: warning: {text}", file=sys.stderr)
