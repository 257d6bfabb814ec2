"""Was a new ring put in as its maker asks?

A commissioning record has a length `unit` and these readings, all as text:

| reading          | holds                                                                   |
|------------------|-------------------------------------------------------------------------|
| `flatness`       | out-of-flatness of the worse of the two seats                           |
| `soft-zone`      | `yes` or `no`: the unhardened zone sits where the maker wants it        |
| `new-bolts`      | `yes` or `no`                                                           |
| `bolts-stage-1`  | `yes` or `no`: all bolts tightened crosswise to 40-50%                  |
| `bolts-stage-2`  | `yes` or `no`: all bolts tightened crosswise to the prescribed value    |
| `turns-freely`   | `yes` or `no`: a full turn shows no tight spot                          |
| `backlash`       | at the marked teeth (geared rings)                                      |
| `module`         | the gear's module, always in mm; only where the catalogue lacks it      |
| `raceway-greased`| `yes` or `no`                                                           |
| `gear-greased`   | `yes` or `no` (geared rings)                                            |
| `clearance`      | the largest reading of the base tilt measurement (SKF's ball rings)     |

The first lubrication and the base measurement are also sent as records of their own kinds:
those, not this record, start the schedule and the wear history.
"""

from catalog.commissioning.checks import Check, commissioning_limits
from catalog.commissioning.judge import (
    LENGTHS,
    Judgement,
    Result,
    judge_commissioning,
    parse_readings,
)

__all__ = [
    "LENGTHS",
    "Check",
    "Judgement",
    "Result",
    "commissioning_limits",
    "judge_commissioning",
    "parse_readings",
]
