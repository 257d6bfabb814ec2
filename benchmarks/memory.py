"""How much memory this process has needed."""

import re
import resource
from pathlib import Path


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if not status.exists():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 10**6  # macOS counts bytes
    # On Linux, getrusage would also count what the parent held when it started this process.
    return int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0]) * 1024 / 10**6
