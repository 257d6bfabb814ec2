from planning.models.condition import Condition, Task
from planning.models.finding import Finding, FindingNote

__all__ = ["Condition", "Finding", "FindingNote", "Task"]
