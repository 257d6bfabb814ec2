"""Stores what `inspections.sheets` has read, and takes it back."""
