"""Backups: one file with every table and every stored file. docs/backup.md has the format."""
