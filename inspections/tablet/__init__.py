"""The tablet app's files, and what it sends besides records: pictures and late edits."""
