"""Shares the files out so that the workers finish together."""

import gc
import os
import sys
from contextlib import suppress

import pytest
from _pytest import runner

from tests.support.running.roomy_stack import roomy

_LONGEST_FIRST = ("slow", "processes", "browser")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, since a test of real servers spends much time waiting."""
    return (os.process_cpu_count() or 1) + 1


def pytest_configure():
    """Browsers wake their threads all the time, and each waking would interrupt a worker."""
    if sys.platform == "linux":
        with suppress(OSError):  # a container may forbid it
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))  # children inherit it


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Long files first. The rest keep pytest-django's order, which ends with the pure tests."""
    rank = {}
    for marker in _LONGEST_FIRST:
        for item in items:
            if item.get_closest_marker(marker):
                rank.setdefault(item.path, len(rank))
    items.sort(key=lambda item: rank.get(item.path, len(rank)))


def pytest_collection_finish():
    gc.freeze()  # what has been imported stays to the end


@roomy
def pytest_runtest_protocol(item, nextitem):
    return runner.pytest_runtest_protocol(item, nextitem)
