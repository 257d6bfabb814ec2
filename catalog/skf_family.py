"""Which of SKF's three families a designation belongs to."""

import re


def skf_family(model: str) -> str | None:
    """`light`, `medium` or `customized`, as SKF's tables head their columns."""
    match = re.fullmatch(r"RKS([0-9]+)", re.sub(r"[\s.\-]", "", model.upper()))
    return {6: "light", 9: "medium", 12: "customized"}.get(len(match[1])) if match else None
