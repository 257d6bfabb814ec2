"""Brings a database that an earlier release wrote up to date, and refuses a later one's."""
