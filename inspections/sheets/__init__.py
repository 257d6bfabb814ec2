"""Reads spreadsheets into plain values. Nothing here touches the database; see `reader`."""
