"""Runs each test in a frame so large that those below it fit into its block of memory.

CPython keeps frames in blocks of 16 kB, and maps and unmaps one whenever a call crosses the edge.
At the depth of a view or a template, that took a fifteenth of the time.
"""

from _pytest import runner

_SLOTS = 2**16  # 512 kB, in a block of twice that


def pytest_runtest_protocol(item, nextitem):
    return runner.pytest_runtest_protocol(item, nextitem)


pytest_runtest_protocol.__code__ = pytest_runtest_protocol.__code__.replace(co_stacksize=_SLOTS)
