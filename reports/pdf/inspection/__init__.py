"""The inspection record: what it says, how it is set, and how it is issued."""
