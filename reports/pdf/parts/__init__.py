"""Sections that several reports share.

Each has plain values, free of units, and a function that sets them in the reader's units. An
issued record keeps those values, which is how a later change to it is noticed.
"""
