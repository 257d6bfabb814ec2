"""Frames so large that all those below them fit into the same block of memory.

CPython keeps frames in blocks of 16 kB, and maps and unmaps one whenever a call crosses the edge.
At the depth of a view or a template, that takes a fifteenth of the time.
"""

_SLOTS = 2**16  # 512 kB, in a block of twice that


def roomy(function):
    function.__code__ = function.__code__.replace(co_stacksize=_SLOTS)
    return function
