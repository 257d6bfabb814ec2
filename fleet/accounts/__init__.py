"""People: signing in, roles and tokens."""
