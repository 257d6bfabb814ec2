from planning.models.condition import Condition, Task
from planning.models.finding import Finding, FindingNote
from planning.models.load_case import MachineLoadCase
from planning.models.order import Order

__all__ = ["Condition", "Finding", "FindingNote", "MachineLoadCase", "Order", "Task"]
