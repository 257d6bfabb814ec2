"""The REST API for rings and records. It lives here because it answers with verdicts."""
