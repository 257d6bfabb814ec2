"""The parts that need a process of their own: the server, and each side of the rebuild."""

import json
import sys
import time
import warnings
from collections.abc import Callable

import django
import pandas as pd
from django.db import connection

from benchmarks.memory import peak_megabytes


def read_readings() -> int:
    connection.ensure_connection()
    with warnings.catch_warnings(action="ignore"):  # pandas would like SQLAlchemy in between
        return len(pd.read_sql("SELECT * FROM plain_readings", connection.connection))


def main(part: str, *arguments: str) -> None:
    django.setup()
    from planning.conditions import rebuild_conditions
    from slewlog.server import listen

    if part == "serve":
        server = listen("127.0.0.1", int(arguments[0]))
        print("Serving", flush=True)
        server.run()
        return
    work: Callable[[], int] = {"read": read_readings, "rebuild": rebuild_conditions}[part]
    start = time.perf_counter()
    count = work()
    seconds = time.perf_counter() - start
    print(json.dumps({"count": count, "seconds": seconds, "megabytes": peak_megabytes()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
