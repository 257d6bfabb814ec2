"""The first screen, the fleet list and the insights."""
